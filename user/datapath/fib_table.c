// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/fib_table.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "include/hash.h"
#include "user/datapath/fib_routes.h"
#include "user/ndn/name.h"

/* A place is a bucket's number * NDN_FIB_WAYS + a way. */
#define NOWHERE UINT32_MAX

struct fib_table {
	struct tables *tables;
	struct fib_routes routes;
	uint32_t count;
	uint32_t at_depth[NDN_FIB_FAMILIES][NDN_PREFIX_COMPONENTS_MAX + 1];
	bool inherited[]; /* By place. */
};

static __u64 *key_at(const struct tables *tables, uint32_t place)
{
	return &tables->fib[place / NDN_FIB_WAYS].keys[place % NDN_FIB_WAYS];
}

static __u32 *route_at(const struct tables *tables, uint32_t place)
{
	return &tables->fib[place / NDN_FIB_WAYS].routes[place % NDN_FIB_WAYS];
}

/* The data path probes only the depths that have entries. */
static void depth_count(struct fib_table *fib, uint32_t place, int change)
{
	const struct ndn_fib_route *route = &fib->tables->fib_routes[*route_at(fib->tables, place)];
	uint32_t *count = &fib->at_depth[route->family][route->components];
	__u64 *depths = &fib->tables->settings->fib_depths[route->family],
	      bit = 1ULL << route->components;

	fib->count += change;
	*count += change;
	if (!*count == !!(*depths & bit))
		__atomic_store_n(depths, *depths ^ bit, __ATOMIC_RELEASE);
}

/* Spares an empty table's pages from being read. */
static bool has_routes(const struct tables *tables)
{
	for (int family = 0; family < NDN_FIB_FAMILIES; family++)
		if (tables->settings->fib_depths[family])
			return true;
	return false;
}

struct fib_table *fib_table_open(struct tables *tables, bool live)
{
	uint32_t places = tables->fib_count * NDN_FIB_WAYS;
	bool inherits = has_routes(tables);
	struct fib_table *fib = calloc(1, sizeof(*fib) + places);

	if (!fib || fib_routes_init(&fib->routes, tables, live)) {
		free(fib);
		return NULL;
	}
	fib->tables = tables;
	for (uint32_t place = 0; inherits && place < places; place++) {
		if (!*key_at(tables, place))
			continue;
		fib->inherited[place] = true;
		fib_routes_hold(&fib->routes, *route_at(tables, place));
		depth_count(fib, place, 1);
	}
	return fib;
}

void fib_table_close(struct fib_table *fib)
{
	if (fib)
		fib_routes_release(&fib->routes);
	free(fib);
}

/* The first place with the wanted key, from a prefix's own bucket on. A free place has key 0. */
static uint32_t place_find(const struct tables *tables, uint64_t key, uint64_t wanted)
{
	uint32_t number = hash_scale(key, tables->fib_count);

	for (int i = 0; i < NDN_FIB_PROBES; i++, number = (number + 1) % tables->fib_count) {
		for (uint32_t way = 0; way < NDN_FIB_WAYS; way++)
			if (tables->fib[number].keys[way] == wanted)
				return number * NDN_FIB_WAYS + way;
		if (wanted && !tables->fib[number].passed)
			break;
	}
	return NOWHERE;
}

static void passes_count(struct tables *tables, uint64_t key, uint32_t place, int change)
{
	for (uint32_t number = hash_scale(key, tables->fib_count); number != place / NDN_FIB_WAYS;
	     number = (number + 1) % tables->fib_count)
		__atomic_store_n(&tables->fib[number].passed, tables->fib[number].passed + change,
				 __ATOMIC_RELAXED);
}

/* The key comes last and goes first, so that a writer's death leaves nothing half there. */
static void entry_add(struct fib_table *fib, uint32_t place, uint64_t key, uint32_t route)
{
	__atomic_store_n(route_at(fib->tables, place), route, __ATOMIC_RELEASE);
	passes_count(fib->tables, key, place, 1);
	depth_count(fib, place, 1);
	__atomic_store_n(key_at(fib->tables, place), key, __ATOMIC_RELEASE);
}

static void entry_delete(struct fib_table *fib, uint32_t place)
{
	uint64_t key = __atomic_exchange_n(key_at(fib->tables, place), 0, __ATOMIC_SEQ_CST);

	passes_count(fib->tables, key, place, -1);
	depth_count(fib, place, -1);
	fib_routes_put(&fib->routes, *route_at(fib->tables, place));
	fib->inherited[place] = false;
}

static void entry_change(struct fib_table *fib, uint32_t place, uint32_t route)
{
	__u32 *word = route_at(fib->tables, place), old = *word;

	if (route != old)
		__atomic_store_n(word, route, __ATOMIC_RELEASE);
	fib_routes_put(&fib->routes, old);
	fib->inherited[place] = false;
}

static int prefix_depth(const uint8_t *prefix, uint32_t len)
{
	int depth = len > NDN_NAME_MAX ? -1 : name_count((struct span){ prefix, len });

	return depth < 0 || depth > NDN_PREFIX_COMPONENTS_MAX ? -EINVAL : depth;
}

static uint32_t prefix_family(const uint8_t *prefix, uint32_t len)
{
	uint64_t word = 0;

	if (len)
		memcpy(&word, prefix, MIN(len, sizeof(word)));
	return ndn_fib_family(word);
}

int fib_table_set(struct fib_table *fib, const uint8_t *prefix, uint32_t len,
		  const struct ndn_route *route)
{
	int depth = prefix_depth(prefix, len);
	uint32_t family = prefix_family(prefix, len), place;
	uint64_t key;

	if (depth < 0)
		return depth;
	key = ndn_fib_key(tables_hash_name(fib->tables, prefix, len));
	place = place_find(fib->tables, key, key);
	if (place != NOWHERE) {
		entry_change(fib, place, fib_routes_get(&fib->routes, route, depth, family));
		return 0;
	}
	place = place_find(fib->tables, key, 0);
	if (place == NOWHERE || fib->count >= fib->tables->settings->fib_capacity)
		return -ENOSPC;
	entry_add(fib, place, key, fib_routes_get(&fib->routes, route, depth, family));
	return 0;
}

static uint32_t prefix_place(const struct tables *tables, const uint8_t *prefix, uint32_t len)
{
	uint64_t key;

	if (len > NDN_NAME_MAX)
		return NOWHERE;
	key = ndn_fib_key(tables_hash_name(tables, prefix, len));
	return place_find(tables, key, key);
}

const struct ndn_route *fib_table_get(const struct tables *tables, const uint8_t *prefix,
				      uint32_t len)
{
	uint32_t place = prefix_place(tables, prefix, len);

	return place == NOWHERE ? NULL : &tables->fib_routes[*route_at(tables, place)].route;
}

void fib_table_delete(struct fib_table *fib, const uint8_t *prefix, uint32_t len)
{
	uint32_t place = prefix_place(fib->tables, prefix, len);

	if (place != NOWHERE)
		entry_delete(fib, place);
}

void fib_table_sweep(struct fib_table *fib)
{
	for (uint32_t place = 0; place < fib->tables->fib_count * NDN_FIB_WAYS; place++)
		if (fib->inherited[place])
			entry_delete(fib, place);
}
