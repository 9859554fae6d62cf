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

/* The oldest way wins ties, and then the lowest. A key is a worth and then that order. */
NDN_GLOBAL int nice_least_way(const struct ndn_notes *notes, __u32 ways, __u32 oldest)
{
	__u64 least;

	if (!notes)
		return (int)oldest;
	least = (__u64)notes->ways[bounded(oldest, NDN_SET_WAYS)] << 8 | oldest;
	for (__u32 way = 0; way < NDN_SET_WAYS && way < opaque(ways) && opaque(least) >> 8; way++) {
		__u64 key = (__u64)notes->ways[way] << 8 | NDN_SET_WAYS | way;

		least = key < least ? key : least;
	}
	return (int)(least % NDN_SET_WAYS);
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
	way = nice_least_way(notes, ways, oldest);
	least = notes->ways[bounded(way, NDN_SET_WAYS)];
	return w->packet.note > least || (!least && !w->packet.score) ? (int)way : SET_NO_WAY;
}
