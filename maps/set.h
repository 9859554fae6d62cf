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

/* A bit for each way with this tag, or with 0 each empty way. It compares four at a time. */
static __always_inline __u64 set_matches(const struct ndn_set *set, __u16 tag)
{
	const __u64 low = 0x7fff * SET_TAG_ONES;
	__u64 wanted = tag * SET_TAG_ONES, matches = 0;

#pragma GCC unroll 4
	for (int word = 0; word < NDN_SET_WAYS / 4; word++) {
		__u64 rest = load64(&set->tags[4L * word]) ^ wanted;

		matches |= ~(((rest & low) + low) | rest | low) >> (15 - word);
	}
	return matches;
}

/* The way of the lowest bit of set_matches(). A search would cost a mispredicted branch. */
static __always_inline __u32 set_first_match(__u64 matches)
{
	/* Clang 14 never finishes if it sees that this counts trailing zeros. */
	__u32 bit = bits_count(opaque(~matches & (matches - 1)));

	return bit % 4 * 4 + bit / 16;
}

/* Sets "way" to each way with the tag in turn. */
#define set_for_each_match(way, set, tag)                                          \
	for (__u64 left = set_matches(set, tag), turn = 0, way;                    \
	     turn < NDN_SET_WAYS && left && ((way) = set_first_match(left), true); \
	     turn++, left &= left - 1)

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

/* Whether a way is among the four that were used last. */
static __always_inline bool set_is_recent(const struct ndn_set *set, __u32 way)
{
	__u64 rest = READ_ONCE(set->order) ^ SET_ORDER_INITIAL ^ way * SET_NIBBLES;

	return (rest - SET_NIBBLES) & ~rest & 0x8888;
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
