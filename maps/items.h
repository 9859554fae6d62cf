/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads the agent's advice on names and routes. */
#ifndef NDNXDP_MAPS_ITEMS_H
#define NDNXDP_MAPS_ITEMS_H

#include "bpf/work.h"
#include "include/hash.h"

/* The word of a union ndn_item, or 0. One unknown hash in some 16,000 matches by chance. */
__u64 item_lookup(__u64 hash);

static __always_inline union ndn_item item_of_name(const struct work *w)
{
	return (union ndn_item){ .word = item_lookup(w->packet.hash) };
}

/* After fib_lookup(). It stands in for the names under the route that have no entry. */
static __always_inline union ndn_item item_of_route(const struct work *w)
{
	return (union ndn_item){ .word = w->route.count ? item_lookup(~w->route_hash) : 0 };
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

/* A miss will need both, and they are seldom in the CPU's cache. */
static __always_inline void advice_prefetch(const struct ndn_settings *settings, __u64 hash)
{
	const struct ndn_item_bucket *bucket =
		items_at(hash_scale(hash, settings->coop.item_buckets));
	const struct ndn_notes *notes = notes_of(settings, hash);

	if (bucket && notes) {
		platform_prefetch(bucket);
		platform_prefetch(&bucket->ways[NDN_ITEM_WAYS - 1]);
		platform_prefetch(notes);
		platform_prefetch(&notes->ways[NDN_SET_WAYS - 1]);
	}
}

#endif
