/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A set's tags, and the order in which its ways were used. */
#ifndef NDNXDP_MAPS_SET_H
#define NDNXDP_MAPS_SET_H

#include "bpf/platform.h"
#include "include/hash.h"

#define SET_NO_WAY (-1)
#define SET_LAZY_SETS 1024 /* A smaller table keeps an exact order. */

/* The order is stored XOR this, so that zeroed memory holds a valid one. */
#define SET_ORDER_INITIAL 0xfedcba9876543210ULL
#define SET_NIBBLES 0x1111111111111111ULL

/* The first empty one of a set's ways, else the one used longest ago. */
int set_way_to_fill(const struct ndn_set *set, __u32 ways);

/* A tag's top bit is clear, so that four can be summed in one word. The next marks it as in use. */
#define SET_TAG_USED 0x4000
#define SET_TAG_TOP 0x8000
#define SET_TAG_ONES 0x0001000100010001ULL

static __always_inline __u16 set_tag(__u64 hash)
{
	return hash % SET_TAG_USED | SET_TAG_USED;
}

/* The top bit of each of four tags that differs. */
static __always_inline __u64 tags_differ(const __u16 *tags, __u16 tag)
{
	return (load64(tags) ^ tag * SET_TAG_ONES) + (SET_TAG_TOP - 1) * SET_TAG_ONES;
}

static __always_inline bool set_has(const struct ndn_set *set, __u16 tag)
{
	return ~(tags_differ(set->tags, tag) & tags_differ(set->tags + 4, tag) &
		 tags_differ(set->tags + 8, tag) & tags_differ(set->tags + 12, tag)) &
	       SET_TAG_TOP * SET_TAG_ONES;
}

static __always_inline bool set_is_full(const struct ndn_set *set)
{
	return !(~(load64(set->tags) & load64(set->tags + 4) & load64(set->tags + 8) &
		   load64(set->tags + 12)) &
		 SET_TAG_USED * SET_TAG_ONES);
}

/* A nibble for each way, which is 1 if the way has this tag. */
static __always_inline __u64 set_matches(const struct ndn_set *set, __u16 tag)
{
	__u64 others = 0;

#pragma GCC unroll 4
	for (int word = 0; word < NDN_SET_WAYS / 4; word++)
		others |= (tags_differ(&set->tags[4L * word], tag) & SET_TAG_TOP * SET_TAG_ONES) >>
			  (15 - 4 * word);
	return others ^ SET_NIBBLES;
}

/* The way of the first of set_matches(). The constant lists the ways in the order of their nibbles.
 */
static __always_inline __u32 set_first_match(__u64 matches)
{
	return (matches & -matches) * 0x048c159d26ae37bfULL >> 60;
}

/* Sets "way" to each way with the tag in turn. */
#define set_for_each_match(way, set, tag)                                          \
	for (__u64 left = set_matches(set, tag), turn = 0, way;                    \
	     turn < NDN_SET_WAYS && left && ((way) = set_first_match(left), true); \
	     turn++, left &= left - 1)

/* How many ways a set has, in a table of so many elements and sets. A full one needs no division.
 */
static __always_inline __u32 set_ways(const struct ndn_set *set, __u32 number, __u32 elements,
				      __u32 sets)
{
	return set->tags[NDN_SET_WAYS - 1] ? NDN_SET_WAYS : (elements - number + sets - 1) / sets;
}

/* The ways by last use, from the lowest nibble on. */
static __always_inline __u64 set_order(const struct ndn_set *set)
{
	return READ_ONCE(set->order) ^ SET_ORDER_INITIAL;
}

/* The way that was used n-th last, from 0. */
static __always_inline __u32 set_way_at(const struct ndn_set *set, __u32 n)
{
	return set_order(set) >> (n % NDN_SET_WAYS * 4) & 0xf;
}

/*
 * Whether using a way need not move it, as it is among the four latest in a large table. Otherwise
 * popular neighbours would trade places, and CPUs the set, at every hit.
 */
static __always_inline bool set_may_stay(const struct ndn_set *set, __u32 way, __u32 sets)
{
	__u32 rest = set_order(set) ^ way * 0x1111;

	return sets >= SET_LAZY_SETS && (rest - 0x1111) & ~rest & 0x8888;
}

/* Moves a way to the front. If two CPUs do so at once, one move is lost; the order stays valid. */
static __always_inline void set_touch(struct ndn_set *set, __u32 way)
{
	__u64 order = set_order(set);
	__u64 rest = order ^ way * SET_NIBBLES;
	__u64 zeros = (rest - SET_NIBBLES) & ~rest & 8 * SET_NIBBLES;
	__u64 found = zeros & -zeros; /* The top bit of the way's nibble. */

	if ((order & 0xf) == way)
		return;
	order = (order & -(found << 1)) | (order & ((found >> 3) - 1)) << 4 | way;
	WRITE_ONCE(set->order, order ^ SET_ORDER_INITIAL);
}

#endif
