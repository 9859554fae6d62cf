/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The Satisfied Interest Table. An item is known by the first len bytes of the packet's name.
 * These functions take a set's lock, and may be called with a PIT shard's held.
 */
#ifndef NDNXDP_MAPS_SIT_H
#define NDNXDP_MAPS_SIT_H

#include "bpf/name.h"
#include "maps/set.h"

/* Whether the name is under one of the prefixes that get entries. */
int sit_covers(struct work *w);

/* The Data is leaving by the outputs' faces. If it has just arrived, its face has answered. */
int sit_note_outputs(struct work *w, __u32 len);

/* Copies the item's faces to w->trail, freshest first, after dropping the overdue ones. */
int sit_read(struct work *w);

/*
 * Whether Data to the arrival face would change nothing. Asking before the store is looked up
 * lets the CPU wait for both at once.
 */
int sit_leads_back(struct work *w);

/* The outputs' faces are being asked for the item. */
int sit_note_asked(struct work *w);

/* The arrival face has sent a Nack. It goes if its trail is dead, and is no longer due if not. */
int sit_note_refusal(struct work *w, int dead);

/* The length of the item's name: the packet's, without a final segment number. */
static __always_inline __u32 sit_item_len(struct work *w)
{
	__u32 last = name_depth_len(w, w->packet.components - 1);

	return *work_at(w, w->packet.name.at + last) == TLV_SEGMENT_COMPONENT
		       ? last
		       : range_len(w->packet.name);
}

static __always_inline __u64 sit_hash(struct work *w, __u32 len)
{
	return len == range_len(w->packet.name) ? w->packet.hash
						: name_hash_prefix(w, settings_get(), len);
}

static __always_inline __u64 sit_item_hash(struct work *w)
{
	return sit_hash(w, sit_item_len(w));
}

static __always_inline struct ndn_set *sit_set_of(__u64 hash)
{
	return sit_sets_at(hash_scale(hash, settings_get()->sit_sets));
}

static __always_inline struct ndn_sit_entry *sit_entry_in_set(__u64 hash, __u32 way)
{
	const struct ndn_settings *settings = settings_get();

	return sit_at(way * settings->sit_sets + hash_scale(hash, settings->sit_sets));
}

/* The entry that a new item takes once its set is full. */
static __always_inline struct ndn_sit_entry *sit_entry_to_fill(__u64 hash)
{
	const struct ndn_set *set = sit_set_of(hash);

	return set ? sit_entry_in_set(hash, set_way_at(set, NDN_SET_WAYS - 1)) : NULL;
}

#endif
