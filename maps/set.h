/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A set's tags, and the order in which its ways were used. */
#ifndef NDNXDP_MAPS_SET_H
#define NDNXDP_MAPS_SET_H

#include "bpf/platform.h"
#include "include/hash.h"

#define SET_NO_WAY (-1)

/* The order is stored XOR this, so that zeroed memory holds a valid one. */
#define SET_ORDER_INITIAL 0xfedcba9876543210ULL
#define SET_NIBBLES 0x1111111111111111ULL

/* The first empty one of a set's ways, else the one used longest ago. */
int set_way_to_fill(const struct ndn_set *set, __u32 ways);

static __always_inline __u16 set_tag(__u64 hash)
{
	return (__u16)hash ?: 1;
}

#define SET_TAG_ONES 0x0001000100010001ULL

/* Whether any way has this tag, or with 0 is empty. It compares four at a time. */
static __always_inline bool set_has_tag(const struct ndn_set *set, __u16 tag)
{
	__u64 wanted = tag * SET_TAG_ONES, zeros = 0;

#pragma GCC unroll 4
	for (int way = 0; way < NDN_SET_WAYS; way += 4) {
		__u64 rest = load64(&set->tags[way]) ^ wanted;

		zeros |= (rest - SET_TAG_ONES) & ~rest;
	}
	return zeros & 0x8000 * SET_TAG_ONES;
}

/* How many ways a set has, in a table of so many elements and sets. */
static __always_inline __u32 set_ways(__u32 number, __u32 elements, __u32 sets)
{
	return (elements - number + sets - 1) / sets;
}

/* The way that was used n-th last, from 0. */
static __always_inline __u32 set_way_at(const struct ndn_set *set, __u32 n)
{
	return (READ_ONCE(set->order) ^ SET_ORDER_INITIAL) >> (n % NDN_SET_WAYS * 4) & 0xf;
}

/* Moves a way to the front. If two CPUs do so at once, one move is lost; the order stays valid. */
static __always_inline void set_touch(struct ndn_set *set, __u32 way)
{
	__u64 order = READ_ONCE(set->order) ^ SET_ORDER_INITIAL;
	__u64 rest = order ^ way * SET_NIBBLES;
	__u64 zeros = (rest - SET_NIBBLES) & ~rest & 8 * SET_NIBBLES;
	__u64 found = zeros & -zeros; /* The top bit of the way's nibble. */

	if ((order & 0xf) == way)
		return;
	order = (order & -(found << 1)) | (order & ((found >> 3) - 1)) << 4 | way;
	WRITE_ONCE(set->order, order ^ SET_ORDER_INITIAL);
}

#endif
