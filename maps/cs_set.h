/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A set of the Content Store: its tags, and the order in which its ways were used. */
#ifndef NDNXDP_MAPS_CS_SET_H
#define NDNXDP_MAPS_CS_SET_H

#include "bpf/platform.h"
#include "include/hash.h"

/* The order is stored XOR this, so that zeroed memory holds a valid one. */
#define CS_ORDER_INITIAL 0xfedcba9876543210ULL
#define CS_NIBBLES 0x1111111111111111ULL

static __always_inline __u16 cs_tag(__u64 hash)
{
	return (__u16)hash ?: 1;
}

static __always_inline __u32 cs_set_ways(const struct ndn_settings *settings, __u32 set)
{
	return (settings->cs_slots - set + settings->cs_sets - 1) / settings->cs_sets;
}

/* The way that was used n-th last, from 0. */
static __always_inline __u32 cs_set_way_at(const struct ndn_cs_set *set, __u32 n)
{
	return (READ_ONCE(set->order) ^ CS_ORDER_INITIAL) >> (n % NDN_CS_WAYS * 4) & 0xf;
}

/* Moves a way to the front. If two CPUs do so at once, one move is lost; the order stays valid. */
static __always_inline void cs_set_touch(struct ndn_cs_set *set, __u32 way)
{
	__u64 order = READ_ONCE(set->order) ^ CS_ORDER_INITIAL;
	__u64 rest = order ^ way * CS_NIBBLES;
	__u64 zeros = (rest - CS_NIBBLES) & ~rest & 8 * CS_NIBBLES;
	__u64 found = zeros & -zeros; /* The top bit of the way's nibble. */

	if ((order & 0xf) == way)
		return;
	order = (order & -(found << 1)) | (order & ((found >> 3) - 1)) << 4 | way;
	WRITE_ONCE(set->order, order ^ CS_ORDER_INITIAL);
}

static __always_inline __u64 cs_tail_owner(__u32 slot, __u32 sequence)
{
	return (__u64)slot << 32 | sequence;
}

static __always_inline struct ndn_cs_alias *cs_alias_bucket(const struct ndn_settings *settings,
							    __u64 hash)
{
	return cs_aliases_at(hash_scale(hash, settings->cs_aliases));
}

#endif
