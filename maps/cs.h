/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Content Store. Readers take no lock and write nothing but a set's order. */
#ifndef NDNXDP_MAPS_CS_H
#define NDNXDP_MAPS_CS_H

#include "bpf/work.h"
#include "maps/set.h"

/* Looks for Data that answers the Interest. On a hit, a copy of it becomes the body. */
int cs_lookup(struct work *w);

/* Replaces a stored packet of the Data's name, or else stores it if admitted. Returns the slot. */
int cs_store(struct work *w, int admit);

/* Lets CanBePrefix Interests for the name's first len bytes find the slot. */
int cs_alias_add(struct work *w, __u32 len, __u32 slot);

#define CS_NOT_STORED (-1)

/* The slot in a way of the set that a hash belongs to. */
static __always_inline struct ndn_cs_slot *cs_slot_in_set(const struct ndn_settings *settings,
							  __u64 hash, __u32 way)
{
	return cs_slots_at(way * settings->cs_sets + hash_scale(hash, settings->cs_sets));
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
