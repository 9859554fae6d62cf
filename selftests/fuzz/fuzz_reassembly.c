// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * NDNLP reassembly in the pipeline's host build. An input cuts Data into
 * fragments and delivers them in any order, among frames of its own making.
 * What comes out must be what was cut.
 */
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "selftests/fuzz/router.h"
#include "selftests/support/packet_text.h"

#define PARCELS 8 /* More than the ways of a set. */

/* Up to ROUTER_FACES, a step's type is the face that its value arrives by. */
enum step {
	STEP_WAIT = 32, /* The first byte, in tens of milliseconds. */
	STEP_CUT,	/* A struct cut. */
	STEP_DELIVER,	/* Pairs of bytes: a parcel, and one of its fragments. */
};

struct cut {
	uint8_t parcel, source, count;
	uint8_t size[2], piece[2]; /* Of the content, and of each piece but the last. */
	uint8_t sequence;
};

static const struct {
	enum rig_face face;
	const char *prefix;
} sources[] = { { UP, "a" },	  { LAN, "lan" },   { EAST, "east" }, { JUMBO, "jumbo" },
		{ UDP4, "udp4" }, { UDP6, "udp6" }, { APP, "app" } };

static struct parcel {
	enum rig_face face;
	uint64_t first_sequence, delivered;
	size_t count, piece, len;
	uint8_t bytes[NDN_PACKET_MAX + 256];
} parcels[PARCELS];

static unsigned int cuts;
static bool forged[ROUTER_FACES + 1]; /* The face's own frames may be part of any packet. */

static void parcel_cut(const struct cut *cut)
{
	struct parcel *parcel = &parcels[cut->parcel % PARCELS];
	const char *prefix = sources[cut->source % ARRAY_SIZE(sources)].prefix;
	struct tlv_writer w = TLV_WRITER(parcel->bytes);
	char text[64];

	snprintf(text, sizeof(text), "interest /%s/%u nonce=%u life=60000", prefix, cuts, cuts);
	rig_send(APP2, text);
	snprintf(text, sizeof(text), "data /%s/%u size=%u", prefix, cuts,
		 (cut->size[0] << 8 | cut->size[1]) % (NDN_PACKET_MAX + 64));
	packet_from_text(&w, text);
	parcel->face = sources[cut->source % ARRAY_SIZE(sources)].face;
	parcel->len = w.len;
	parcel->count = 2 + cut->count % (MIN(w.len, NDN_FRAGMENTS_MAX) - 1);
	parcel->piece =
		1 + (cut->piece[0] << 8 | cut->piece[1]) % ((w.len - 1) / (parcel->count - 1));
	/* No two parcels share a number, and the first may wrap. */
	parcel->first_sequence = 512ULL * cuts++ - cut->sequence;
	parcel->delivered = 0;
}

static void fragment_put(struct tlv_writer *w, const struct parcel *parcel, size_t index)
{
	struct link_headers link = { .has_sequence = true,
				     .sequence = parcel->first_sequence + index,
				     .frag_index = index,
				     .frag_count = parcel->count };
	size_t at = index * parcel->piece;

	message_wrap(w, &link,
		     (struct span){ parcel->bytes + at,
				    index + 1 < parcel->count ? parcel->piece : parcel->len - at });
}

static void fragment_deliver(struct parcel *parcel, size_t index)
{
	uint8_t bytes[FRAME_ROOM];
	struct tlv_writer w = TLV_WRITER(bytes);
	struct link_headers link;
	enum ndn_reason outcome;
	struct span packet;

	fragment_put(&w, parcel, index);
	outcome = fuzz_router_receive(parcel->face, tlv_written(&w));
	parcel->delivered |= 1ULL << index;
	if (forged[parcel->face] || outcome != NDN_DATA_FORWARDED)
		return;
	assert(__builtin_popcountll(parcel->delivered) == (int)parcel->count);
	for (const struct test_frame *f = rig.sent.frames; f < rig.sent.frames + rig.sent.count;
	     f++)
		if (!message_unwrap(frame_payload(f), &link, &packet) && link.frag_count <= 1)
			assert(span_equal(packet, (struct span){ parcel->bytes, parcel->len }));
}

static void step_take(const struct tlv_element *step)
{
	const uint8_t *bytes = step->value.data;
	struct cut cut = { 0 };

	if (step->type <= ROUTER_FACES) {
		forged[step->type] = true;
		fuzz_router_receive(step->type, step->value);
	} else if (step->type == STEP_WAIT && step->value.len) {
		rig_wait_ms(10 * bytes[0]);
	} else if (step->type == STEP_CUT) {
		parcel_cut(memcpy(&cut, bytes, MIN(step->value.len, sizeof(cut))));
	} else if (step->type == STEP_DELIVER) {
		for (size_t i = 0; i + 1 < MIN(step->value.len, 4 * NDN_FRAGMENTS_MAX); i += 2) {
			struct parcel *parcel = &parcels[bytes[i] % PARCELS];

			if (parcel->count)
				fragment_deliver(parcel, bytes[i + 1] % parcel->count);
		}
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct span input = { data, size };
	struct tlv_element step;

	fuzz_router_reset();
	memset(forged, 0, sizeof(forged));
	cuts = 0;
	for (int i = 0; i < PARCELS; i++)
		parcels[i].count = 0;
	while (!tlv_take(&input, &step))
		step_take(&step);
	return 0;
}

/* Each seed is run here too, to show that a parcel does come out. */
void fuzz_prepare(void)
{
	static uint8_t bytes[FUZZ_INPUT_MAX];

	fuzz_router_open();
	for (size_t source = 0; source < ARRAY_SIZE(sources); source++) {
		struct cut cut = {
			.source = source, .count = 1, .size = { source, 9 }, .piece = { 1, 0 }
		};
		struct tlv_writer w = TLV_WRITER(bytes);

		tlv_put(&w, STEP_CUT, (struct span){ (uint8_t *)&cut, sizeof(cut) });
		tlv_put(&w, STEP_DELIVER, SPAN_LITERAL("\0\2\0\0\0\0"));
		tlv_put_nni(&w, STEP_WAIT, 1);
		tlv_put(&w, STEP_DELIVER, SPAN_LITERAL("\0\1"));
		LLVMFuzzerTestOneInput(bytes, w.len);
		assert(rig.host.counters.value[NDN_DATA_FORWARDED] == 1);
		fuzz_seed(tlv_written(&w));
		for (size_t index = 0; index < parcels[0].count; index++) {
			size_t opened = tlv_open(&w, parcels[0].face, 0);

			fragment_put(&w, &parcels[0], index);
			tlv_close(&w, opened);
		}
		fuzz_seed(tlv_written(&w));
	}
}
