// SPDX-License-Identifier: GPL-2.0-or-later
/* The link headers have been read, so it is the Interest's front that moves. */
#include "bpf/splice.h"

#include "bpf/random.h"
#include "bpf/tlv.h"

#define NONCE_ELEMENT_LEN (2 + NDN_NONCE_LEN)

int splice_front(struct work *w, __u32 end, int shift);

static long byte_move(__u32 index, void *context)
{
	struct work *w = *(struct work **)context;
	__u32 from = w->shift < 0 ? w->cursor + index : w->cursor - 1 - index;

	*work_edit(w, from + w->shift) = *work_at(w, from);
	return 0;
}

/* Shifts the Interest's value up to "end", and writes its type and length ahead of that. */
NDN_GLOBAL int splice_front(struct work *w, __u32 end, int shift)
{
	struct packet *packet;
	__u32 value_at;

	if (!w)
		return NDN_INTERNAL;
	packet = &w->packet;
	value_at = packet->body.at + (work_at(w, packet->body.at)[1] == TLV_TWO_BYTES ? 4 : 2);
	w->shift = shift;
	w->cursor = shift < 0 ? value_at : end;
	work_loop(w, end - value_at, byte_move);
	packet->name.at += shift;
	packet->name.end += shift;
	value_at += shift;
	packet->body.at = value_at - header_write(work_edit(w, value_at - 8) + 8, TLV_INTEREST,
						  packet->body.end - value_at);
	return range_len(packet->body) > NDN_PACKET_MAX ? NDN_OVERSIZED : NDN_OK;
}

NDN_GLOBAL int splice_add_nonce(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	enum ndn_reason reason;
	__u8 *bytes;

	if (!w)
		return NDN_INTERNAL;
	reason = splice_front(w, w->packet.nonce_at, -NONCE_ELEMENT_LEN);
	w->packet.nonce = work_random(w, settings, RANDOM_NONCE);
	w->packet.nonce_at -= NDN_NONCE_LEN;
	bytes = work_edit(w, w->packet.nonce_at - 2);
	bytes[0] = TLV_NONCE;
	bytes[1] = NDN_NONCE_LEN;
	store32(bytes + 2, w->packet.nonce);
	return reason;
}

NDN_GLOBAL int splice_remove_hint(struct work *w)
{
	if (!w)
		return NDN_INTERNAL;
	return splice_front(w, w->hint_at, (int)(w->hint.end - w->hint_at));
}
