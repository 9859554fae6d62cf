// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/nonce.h"

#include "bpf/random.h"
#include "bpf/tlv.h"

#define NONCE_ELEMENT_LEN (2 + NDN_NONCE_LEN)

static long byte_move(__u32 index, void *context)
{
	struct work *w = *(struct work **)context;
	__u32 from = w->cursor + index;

	*work_at(w, from - NONCE_ELEMENT_LEN) = *work_at(w, from);
	return 0;
}

/* The link headers have been read, so the Interest grows into their place. */
NDN_GLOBAL int nonce_supply(struct work *w)
{
	const struct ndn_settings *settings = settings_at(0);
	struct packet *packet;
	__u32 value_at, len;
	__u8 *bytes;

	if (!w || !settings)
		return NDN_INTERNAL;
	packet = &w->packet;
	value_at = packet->body.at + (work_at(w, packet->body.at)[1] == TLV_TWO_BYTES ? 4 : 2);
	w->cursor = value_at;
	work_loop(w, packet->nonce_at - value_at, byte_move);
	packet->name.at -= NONCE_ELEMENT_LEN;
	packet->name.end -= NONCE_ELEMENT_LEN;
	value_at -= NONCE_ELEMENT_LEN;

	packet->nonce = work_random(w, settings, RANDOM_NONCE);
	packet->nonce_at -= NDN_NONCE_LEN;
	bytes = work_at(w, packet->nonce_at - 2);
	bytes[0] = TLV_NONCE;
	bytes[1] = NDN_NONCE_LEN;
	store32(bytes + 2, packet->nonce);

	len = packet->body.end - value_at;
	packet->body.at = value_at - header_write(work_at(w, value_at - 8) + 8, TLV_INTEREST, len);
	return range_len(packet->body) > NDN_PACKET_MAX ? NDN_OVERSIZED : NDN_OK;
}
