/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads the agent's advice on names and routes. */
#ifndef NDNXDP_MAPS_ITEMS_H
#define NDNXDP_MAPS_ITEMS_H

#include "bpf/work.h"
#include "include/hash.h"

/* The word of a union ndn_item, or 0. One unknown hash in some 16,000 matches by chance. */
__u64 item_lookup(__u64 hash);

static __always_inline const struct ndn_item_marks *item_marks_of(__u64 hash)
{
	const struct ndn_coop *coop = &settings_get()->coop;
	union ndn_mark_level level = { READ_ONCE(coop->marks.word) };

	return item_marks_at(ndn_marks_index(level, hash_scale(hash, coop->item_buckets)));
}

static __always_inline union ndn_item item_of(__u64 hash)
{
	const struct ndn_item_marks *marks = item_marks_of(hash);

	return (union ndn_item){ .word = marks && !(ndn_item_mark(hash) & ~marks->bits)
						 ? item_lookup(hash)
						 : 0 };
}

static __always_inline union ndn_item item_of_name(const struct work *w)
{
	return item_of(w->packet.hash);
}

/* After fib_lookup(). It stands in for the names under the route that have no entry. */
static __always_inline union ndn_item item_of_route(const struct work *w)
{
	return w->route.count ? item_of(~w->route_hash) : (union ndn_item){ 0 };
}

/* Whether the agent has renewed its advice lately. The packet's time must have been read. */
static __always_inline bool advice_holds(const struct work *w, const struct ndn_settings *settings)
{
	return w->packet.now_ns < settings->coop.lease_ns;
}

static __always_inline struct ndn_notes *notes_of(const struct ndn_settings *settings, __u64 hash)
{
	return cs_notes_at(hash_scale(hash, settings->cs_sets));
}

#endif
