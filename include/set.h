/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A set of a 16-way table with LRU replacement. The Content Store and the SIT are made of them. */
#ifndef NDNXDP_SET_H
#define NDNXDP_SET_H

#include <linux/types.h>

#define NDN_SET_WAYS 16

/* Way w of set s is element w * sets + s, so a table can have any number of elements. */
struct ndn_set {
	__u16 tags[NDN_SET_WAYS]; /* Hash bits, or 0 for an empty way. Clearing one erases. */
	__u64 order;		  /* The ways by last use, a nibble each; see maps/set.h. */
	__u32 lock;		  /* Writers only. */
	__u32 writes;		  /* The store: numbers the writes to its slots. */
	__u16 with_cells;	  /* The store: a bit for each way whose slot holds cells. */
	__u8 turn;		  /* The next way to go, where that is first in, first out. */
	__u8 unused[13];
};
_Static_assert(sizeof(struct ndn_set) == 64, "a set is one cache line");

#endif
