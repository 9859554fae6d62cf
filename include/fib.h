/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The FIB: buckets of prefixes, and the routes that they share. A lookup in a large FIB thus
 * waits for one cache line. Routes are immutable, and the agent replaces them in RCU fashion.
 */
#ifndef NDNXDP_FIB_H
#define NDNXDP_FIB_H

#include <linux/types.h>

#include "include/hash.h"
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

struct ndn_fib_route {
	struct ndn_route route;
	__u8 components; /* Of its prefixes. */
	__u8 family;	 /* Likewise. */
	__u8 unused[12];
};
_Static_assert(sizeof(struct ndn_fib_route) == 64, "a route is one cache line");

/* Buckets are half full at most on average, so a prefix finds room within far fewer than this. */
#define NDN_FIB_PROBES 32
#define NDN_FIB_WAYS 5

struct ndn_fib_bucket {
	__u64 keys[NDN_FIB_WAYS]; /* 0 for a free way. */
	__u32 routes[NDN_FIB_WAYS];
	__u32 passed; /* How many prefixes found this bucket full, and lie in a later one. */
};
_Static_assert(sizeof(struct ndn_fib_bucket) == 64, "a bucket is one cache line");

static inline __u64 ndn_fib_key(__u64 hash)
{
	return hash | 1;
}

/*
 * Names fall into families by the start of their first component, and a lookup probes only the
 * depths of its own family's routes. So those under /localhost cost other names nothing.
 */
#define NDN_FIB_FAMILIES 64

NDN_INLINE __u32 ndn_fib_family(__u64 first_word)
{
	__u32 len = first_word >> 8 & 0xff;

	return (len < 6 ? first_bytes(first_word, 2 + len) : first_word) * HASH_GOLDEN >> 58;
}

#endif
