// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/fib.h"

#include "bpf/name.h"

/* There are twice as many buckets as entries, so chains stay far shorter. */
#define FIB_CHAIN_MAX 16
#define FIB_SMALL_ENTRIES 16384

int fib_lookup_depth(struct work *w, __u32 depth);

/* Left to itself, clang would copy two bytes at a time. */
static __always_inline void route_copy(struct ndn_route *to, const struct ndn_route *from)
{
	store64(to->faces, load64(from->faces));
	to->count = from->count;
	to->flags = from->flags;
	if (from->count > 4) {
		store64(to->faces + 4, load64(from->faces + 4));
		copy32(to->faces + 8, from->faces + 8);
	}
}
_Static_assert(NDN_NEXT_HOPS_MAX == 24, "route_copy() copies that many");

/* Entries hold no names. A false match takes a collision of the secret hash, and misroutes. */
NDN_GLOBAL int fib_lookup_depth(struct work *w, __u32 depth)
{
	const struct ndn_settings *settings = settings_get();

	const struct ndn_bucket *bucket;
	__u32 index;
	__u64 hash;

	if (!w)
		return false;
	hash = name_hash_prefix(w, settings, name_depth_len(w, depth));
	/* The agent puts an entry here or close by if it can. A large FIB then stalls once, not
	 * twice. */
	if (settings->fib_entries > FIB_SMALL_ENTRIES)
		platform_prefetch(fib_at(hash_scale(hash, settings->fib_entries)));

	bucket = fib_index_at(hash_scale(hash, settings->fib_buckets));
	index = bucket ? READ_ONCE(bucket->first) : 0;
	for (int i = 0; i < FIB_CHAIN_MAX && index; i++) {
		const struct ndn_fib_entry *entry = fib_at(index);

		if (!entry)
			break;
		if (entry->hash == hash && entry->components == depth) {
			route_copy(&w->route, &entry->route);
			w->route_hash = hash;
			return true;
		}
		index = READ_ONCE(entry->next);
	}
	return false;
}

NDN_INLINED int fib_lookup(struct work *w)
{
	__u32 deepest = w->packet.components < NDN_PREFIX_COMPONENTS_MAX
				? w->packet.components
				: NDN_PREFIX_COMPONENTS_MAX;
	/* The deepest route that could match is at the top. */
	__u64 depths = settings_get()->fib_depths << (63 - deepest);

	for (__u32 i = 0; i <= NDN_PREFIX_COMPONENTS_MAX && depths;
	     i++, depths = opaque(depths << 1))
		if ((__s64)depths < 0 && fib_lookup_depth(w, opaque(deepest) - i))
			return true;
	w->route.count = 0;
	w->route.flags = 0;
	return false;
}
