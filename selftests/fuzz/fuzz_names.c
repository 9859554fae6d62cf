// SPDX-License-Identifier: GPL-2.0-or-later
/* Names as URIs and as bytes, and the applications' packet decoder. Each must survive a round trip.
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "selftests/fuzz/harness.h"
#include "selftests/support/packet_text.h"

void fuzz_prepare(void)
{
	static const char *const uris[] = {
		"/video/a%20b/v=7/seg=0",
		"ndn:/.../..../32=metadata/t=1/off=2/seq=3",
		"ndn://host/65535=%FF/8=x/",
		"/sha256digest=00112233445566778899aabbccddeeff00112233445566778899AABBCCDDEEFF",
		"/params-sha256=00112233445566778899aabbccddeeff00112233445566778899aabbccddeeff",
	};
	static const char *const packets[] = {
		"interest /a/b prefix fresh nonce=1 life=100 hops=3 token=0a0b mark=5 leader=9",
		"interest /a nonce=1 size=4",
		"nack /a/b nonce=1 reason=150",
		"data /a/seg=1 fresh=1000 size=10 nocache module=2",
	};
	uint8_t bytes[NDN_PACKET_MAX];
	struct name_buf name;

	for (size_t i = 0; i < ARRAY_SIZE(uris); i++) {
		fuzz_seed(span_of_text(uris[i]));
		if (!name_from_uri(&name, uris[i]))
			fuzz_seed(name_span(&name));
	}
	for (size_t i = 0; i < ARRAY_SIZE(packets); i++) {
		struct tlv_writer w = TLV_WRITER(bytes);

		packet_from_text(&w, packets[i]);
		fuzz_seed(tlv_written(&w));
	}
}

static void name_check(struct span name)
{
	char uri[NAME_URI_MAX], cut[9];
	struct tlv_element component;
	int count = name_count(name);
	struct name_buf again;

	name_to_uri(name, uri, sizeof(uri));
	for (const char *c = uri; *c; c++)
		assert(isascii(*c) && isprint(*c));
	assert(strlen(name_to_uri(name, cut, sizeof(cut))) < sizeof(cut));
	if (count < 0 || name.len > NDN_NAME_MAX)
		return;
	assert(!name_from_uri(&again, uri) && span_equal(name, name_span(&again)));
	while (!name_take_last(&name, &component))
		assert(count-- && name_starts_with(name_span(&again), name));
	assert(!count);
}

static void message_check(struct span wire)
{
	static uint8_t bytes[2 * FUZZ_INPUT_MAX];
	struct tlv_writer w = TLV_WRITER(bytes);
	struct message message, again;

	if (message_decode(wire, &message) || message.kind > MESSAGE_NACK)
		return;
	name_check(message.kind == MESSAGE_DATA ? message.data.name : message.interest.name);
	if (message.kind == MESSAGE_DATA)
		data_digest_valid(&message.data);
	message_wrap(&w, &message.link, message.packet);
	assert(!message_decode(tlv_written(&w), &again));
	assert(again.kind == message.kind && span_equal(again.packet, message.packet));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *uri = strndup((const char *)data, size);
	struct name_buf name;

	if (!name_from_uri(&name, uri)) {
		assert(name_count(name_span(&name)) >= 0);
		name_check(name_span(&name));
	}
	free(uri);
	name_check((struct span){ data, size });
	message_check((struct span){ data, size });
	return 0;
}
