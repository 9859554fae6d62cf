// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/fib.h"

#include "bpf/name.h"
#include "bpf/prefetch.h"

#define FIB_CACHED_BUCKETS 16384 /* A megabyte, which the CPU's cache may hold. */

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

/* The route of a bucket's key, or 0. The agent may give the way to another prefix meanwhile. */
static __always_inline __u32 bucket_route(const struct ndn_fib_bucket *bucket, __u64 key)
{
#pragma GCC unroll 5
	for (int way = 0; way < NDN_FIB_WAYS; way++) {
		__u32 route;

		if (READ_ONCE(bucket->keys[way]) != key)
			continue;
		platform_fence();
		route = READ_ONCE(bucket->routes[way]);
		platform_fence();
		return READ_ONCE(bucket->keys[way]) == key ? route : 0;
	}
	return 0;
}

/* The FIB holds no names. A false match takes a collision of the secret hash, and misroutes. */
NDN_GLOBAL int fib_lookup_depth(struct work *w, __u32 depth)
{
	const struct ndn_settings *settings = settings_get();
	const struct ndn_fib_route *found;
	__u32 number, index = 0;
	__u64 hash;

	if (!w)
		return false;
	hash = name_hash_prefix(w, settings, name_depth_len(w, depth));
	number = hash_scale(hash, settings->fib_buckets);
	if (settings->fib_buckets > FIB_CACHED_BUCKETS) {
		platform_prefetch(fib_at(number));
		prefetch_behind_fib(w);
	}
	for (int i = 0; i < NDN_FIB_PROBES; i++) {
		const struct ndn_fib_bucket *bucket = fib_at(number);

		if (!bucket)
			break;
		index = bucket_route(bucket, ndn_fib_key(hash));
		if (index || !READ_ONCE(bucket->passed))
			break;
		number = (number + 1) % settings->fib_buckets;
	}
	found = index ? fib_routes_at(index) : NULL;
	if (!found)
		return false;
	route_copy(&w->route, &found->route);
	w->route_hash = hash;
	return true;
}

NDN_INLINED int fib_lookup(struct work *w)
{
	__u32 deepest = w->packet.components < NDN_PREFIX_COMPONENTS_MAX
				? w->packet.components
				: NDN_PREFIX_COMPONENTS_MAX;
	__u32 family = ndn_fib_family(load64(work_at(w, w->packet.name.at)));
	/* The deepest route that could match is at the top. A default route is of every family. */
	__u64 depths = (settings_get()->fib_depths[bounded(family, NDN_FIB_FAMILIES)] | 1)
		       << (63 - deepest);

	for (__u32 i = 0; i <= NDN_PREFIX_COMPONENTS_MAX && depths;
	     i++, depths = opaque(depths << 1))
		if ((__s64)depths < 0 && fib_lookup_depth(w, opaque(deepest) - i))
			return true;
	w->route.count = 0;
	w->route.flags = 0;
	return false;
}
