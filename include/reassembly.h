/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Packets of which some NDNLP fragments have come. */
#ifndef NDNXDP_REASSEMBLY_H
#define NDNXDP_REASSEMBLY_H

#include <linux/types.h>

#include "include/limits.h"

/* Last fragments go from XDP to TC in batches of eight, and their packets stay open meanwhile. */
#define NDN_PARTIAL_WAYS 8
#define NDN_PARTIAL_ROOM (NDN_FRAME_MAX + 64) /* Copies are rounded up to 64 bytes. */

struct ndn_piece {
	__u16 at, len;
};

struct ndn_partial {
	__u64 sender;
	__u64 first_sequence;
	__u64 expiry_ns;   /* 0 if the way is free. */
	__u64 pieces_held; /* A bit for each fragment. */
	__u16 face;
	__u16 count;
	__u16 used; /* Of the way's bytes, which hold the pieces in order of arrival. */
	/* Piece 0 begins with the link headers. Its Fragment element and value start here. */
	__u16 fields_len;
	__u16 body_at;
	__u8 unused[22];
	struct ndn_piece pieces[NDN_FRAGMENTS_MAX];
};

struct ndn_partial_set {
	__u32 lock;
	__u8 unused[60];
	struct ndn_partial ways[NDN_PARTIAL_WAYS];
	__u8 bytes[NDN_PARTIAL_WAYS * NDN_PARTIAL_ROOM];
};

/* For each face: the Sequence of the next fragment that it sends. */
struct ndn_sequence {
	__u64 next;
};

#endif
