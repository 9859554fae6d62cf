/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Cuts a packet into two NDNLP fragments, of which the second has only its last byte. */
#ifndef NDNXDP_NDN_SPLIT_H
#define NDNXDP_NDN_SPLIT_H

#include "user/ndn/tlv.h"

#define SPLIT_HEAD_MAX 256

/* A fragment is its head, and then its slice of the packet. */
struct split_piece {
	uint8_t head[SPLIT_HEAD_MAX];
	size_t head_len;
	struct span slice;
};

/*
 * Uses "sequence" and the number after it. Link headers stay with the first piece as they are.
 * Returns false for a fragment, and for what is malformed or has too many headers.
 */
bool split_packet(struct span wire, uint64_t sequence, struct split_piece pieces[2]);

#endif
