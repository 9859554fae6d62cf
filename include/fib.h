/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The FIB: hash chains of immutable entries, which the agent replaces in RCU fashion. */
#ifndef NDNXDP_FIB_H
#define NDNXDP_FIB_H

#include <linux/types.h>

#include "include/limits.h"

enum ndn_route_flag {
	NDN_ROUTE_MULTICAST = 1 << 0, /* The strategy; best-route otherwise. */
	NDN_ROUTE_ORIGIN = 1 << 1,    /* This node hosts the prefix, so it does not cache it. */
};

struct ndn_route {
	__u16 faces[NDN_NEXT_HOPS_MAX]; /* Cheapest first. */
	__u8 count;
	__u8 flags;
};

struct ndn_fib_entry {
	__u64 hash;
	__u32 next;
	__u16 components;
	struct ndn_route route;
};
_Static_assert(sizeof(struct ndn_fib_entry) == 64, "layout is shared with the data path");

#endif
