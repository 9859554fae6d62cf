// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/policy/nice.h"

#include "maps/items.h"
#include "maps/set.h"

NDN_GLOBAL int nice_appraise(struct work *w)
{
	const struct ndn_holders *holders;
	union ndn_item item;

	if (!w)
		return 0;
	item = item_of_name(w);
	holders = holders_at(item.holders);
	w->packet.score = item.word;
	w->packet.note = holders ? nice_worth(item.value, holders->value) : 0;
	return 0;
}

/* A key is a worth and then a way, in which the oldest way wins ties. */
static __always_inline __u32 least_worth(const struct ndn_notes *notes, __u32 ways, __u32 oldest)
{
	__u64 least = (__u64)notes->ways[bounded(oldest, NDN_SET_WAYS)] << 8 | oldest;

	if (least == oldest)
		return oldest;
	for (__u32 way = 0; way < NDN_SET_WAYS && way < opaque(ways); way++) {
		__u64 key = (__u64)notes->ways[way] << 8 | NDN_SET_WAYS | way;

		least = key < least ? key : least;
	}
	return least % NDN_SET_WAYS;
}

/* An item that the agent has not heard of may replace one that is worth nothing. */
NDN_GLOBAL int nice_victim(struct work *w, __u32 ways, __u32 oldest)
{
	const struct ndn_settings *settings = settings_get();
	const struct ndn_notes *notes;
	__u32 way, least;

	if (!w)
		return SET_NO_WAY;
	notes = notes_of(settings, w->packet.hash);
	if (!notes)
		return SET_NO_WAY;
	way = least_worth(notes, ways, oldest);
	least = notes->ways[bounded(way, NDN_SET_WAYS)];
	return w->packet.note > least || (!least && !w->packet.score) ? (int)way : SET_NO_WAY;
}
