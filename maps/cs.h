/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Content Store. Readers take no lock and write nothing but a set's order. */
#ifndef NDNXDP_MAPS_CS_H
#define NDNXDP_MAPS_CS_H

#include "bpf/work.h"
#include "maps/set.h"

/* Looks for Data that answers the Interest. On a hit, a copy of it becomes the body. XDP
 * borrows a packet of up to one cell instead: the entry point copies it, and checks its sequence.
 */
int cs_lookup(struct work *w);

/* Replaces a stored packet of the Data's name, or else stores it if admitted. Returns the slot. */
int cs_store(struct work *w, int admit);

/* The same as a lookup's last step. "exact" compares whole names rather than a prefix. */
int cs_read(struct work *w, __u32 index, int exact);

/*
 * Lets CanBePrefix Interests find the slot by the name's first len bytes, or by any prefix. Unless
 * it was asked for, a prefix that has just been renewed is left alone, and the result is false.
 */
int cs_alias_add(struct work *w, __u32 len, __u32 slot, int asked);
int cs_alias_add_all(struct work *w, __u32 slot);
int cs_alias_lookup(struct work *w);

/* These move the part of a packet of len bytes, at "at", that lies beyond its slot. */
int cs_cells_read(struct work *w, __u32 at, __u32 slot, __u32 len);
int cs_cells_write(struct work *w, __u32 at, __u32 slot, __u32 len);

/* These change how many cells a slot holds. If growing fails, it holds as many as before. */
int cs_cells_grow(__u32 slot, __u32 held, __u32 wanted);
int cs_cells_shrink(__u32 slot, __u32 held, __u32 wanted);

#define CS_NOT_STORED (-1)

/* The slot in a way of the set that a hash belongs to. */
static __always_inline struct ndn_cs_slot *cs_slot_in_set(const struct ndn_settings *settings,
							  __u64 hash, __u32 way)
{
	return cs_slots_at(way * settings->cs_sets + hash_scale(hash, settings->cs_sets));
}

static __always_inline struct ndn_cs_alias *cs_alias_bucket(__u64 hash)
{
	return cs_aliases_at(hash_scale(hash, settings_get()->cs_aliases));
}

/* The components of the name's longest prefix that gets an alias. */
static __always_inline __u32 cs_alias_depth(const struct work *w)
{
	if (w->packet.components > NDN_PREFIX_COMPONENTS_MAX)
		return NDN_PREFIX_COMPONENTS_MAX;
	return w->packet.components ? w->packet.components - 1 : 0;
}

/* Fetches the first and last line that hold a packet of len bytes, which may lie in two pages. */
static __always_inline void cs_slot_prefetch_pages(const struct ndn_cs_slot *slot, __u32 len)
{
	__u64 last = opaque(len);

	if (!slot)
		return;
	platform_prefetch(slot);
	if (last < NDN_CS_INLINE)
		platform_prefetch(slot->bytes + last);
}

/* Fetches the pairs of lines that hold a packet of len bytes. */
static __always_inline void cs_slot_prefetch(const struct ndn_cs_slot *slot, __u32 len)
{
	const __u8 *bytes = (const __u8 *)slot;

	if (!slot)
		return;
	platform_prefetch(slot);
	platform_prefetch(bytes + 64);
#pragma GCC unroll 9
	for (__u32 at = 128; at < sizeof(*slot); at += 128) {
		if (at - offsetof(struct ndn_cs_slot, bytes) >= len)
			break;
		platform_prefetch(bytes + at);
		platform_prefetch(bytes + at + 64);
	}
}

/* Whether all that was read from a slot since its sequence belongs to one packet. */
static __always_inline bool cs_slot_is_still(const struct ndn_cs_slot *slot, __u32 sequence)
{
	platform_fence();
	return READ_ONCE(slot->sequence) == sequence;
}

static __always_inline __u32 cs_cells_for(__u32 len)
{
	return len > NDN_CS_INLINE ? (len - NDN_CS_INLINE + NDN_CS_CELL - 1) / NDN_CS_CELL : 0;
}

#endif
