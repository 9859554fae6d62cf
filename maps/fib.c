// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/fib.h"

#include "bpf/name.h"

/* There are twice as many buckets as entries, so chains stay far shorter. */
#define FIB_CHAIN_MAX 16

int fib_lookup_depth(struct work *w, __u32 depth);

/* Entries hold no names. A false match takes a collision of the secret hash, and misroutes. */
NDN_GLOBAL int fib_lookup_depth(struct work *w, __u32 depth)
{
	const struct ndn_settings *settings = settings_at(0);
	const struct ndn_bucket *bucket;
	__u32 index;
	__u64 hash;

	if (!w || !settings)
		return false;
	hash = name_hash_prefix(w, settings, name_depth_len(w, depth));
	bucket = fib_index_at(hash_scale(hash, settings->fib_buckets));
	index = bucket ? READ_ONCE(bucket->first) : 0;
	for (int i = 0; i < FIB_CHAIN_MAX && index; i++) {
		const struct ndn_fib_entry *entry = fib_at(index);

		if (!entry)
			break;
		if (entry->hash == hash && entry->components == depth) {
			w->route = entry->route;
			w->route_hash = hash;
			return true;
		}
		index = READ_ONCE(entry->next);
	}
	return false;
}

NDN_GLOBAL int fib_lookup(struct work *w)
{
	const struct ndn_settings *settings = settings_at(0);
	__u32 deepest;

	if (!w || !settings)
		return false;
	deepest = w->packet.components;
	if (deepest > NDN_PREFIX_COMPONENTS_MAX)
		deepest = NDN_PREFIX_COMPONENTS_MAX;
	for (__u32 i = 0; i <= NDN_PREFIX_COMPONENTS_MAX && i <= opaque(deepest); i++) {
		__u32 depth = opaque(deepest) - i;

		if (settings->fib_depths >> depth & 1 && fib_lookup_depth(w, depth))
			return true;
	}
	w->route.count = 0;
	w->route.flags = 0;
	return false;
}
