/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The Satisfied Interest Table. An item is known by the first len bytes of the packet's name.
 * These functions take a set's lock, and may be called with a PIT shard's held.
 */
#ifndef NDNXDP_MAPS_SIT_H
#define NDNXDP_MAPS_SIT_H

#include "bpf/name.h"

/* Whether the name is under one of the prefixes that get entries. */
int sit_covers(struct work *w);

/* The Data is leaving by the outputs' faces. If it has just arrived, its face has answered. */
int sit_note_outputs(struct work *w, __u32 len);

/* Copies the item's faces to w->trail, freshest first, after dropping the overdue ones. */
int sit_read(struct work *w);

/* Fetches the entry that the packet's item has or would take, while other tables are looked up. */
int sit_prefetch(struct work *w);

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

#endif
