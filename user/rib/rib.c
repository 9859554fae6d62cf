// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/rib/rib.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <utlist.h>

#include "user/util/log.h"

/* Which FIB entries a change to a prefix reaches, besides its own. */
enum change {
	CHANGE_OWN = 1 << 0,   /* The longer prefixes that have no route of their own. */
	CHANGE_BELOW = 1 << 1, /* All longer prefixes. */
	CHANGE_PLACE_STALE = 1 << 2,
};

static int no_memory(void)
{
	return fail(-ENOMEM, "out of memory for routes");
}

int rib_init(struct rib *rib, uint32_t face_slots)
{
	*rib = (struct rib){
		.faces = calloc(face_slots, sizeof(*rib->faces)),
		.face_slots = face_slots,
		.capacity = UINT32_MAX,
	};
	return rib->faces ? 0 : no_memory();
}

void rib_release(struct rib *rib)
{
	struct rib_route *route, *next;

	for (struct rib_entry *entry = rib_first(rib); entry; entry = rib_next(entry))
		LL_FOREACH_SAFE(entry->routes, route, next)
			free(route);
	prefix_tree_clear(&rib->entries);
	if (rib->fib)
		fib_table_close(rib->fib);
	free(rib->faces);
	*rib = (struct rib){ 0 };
}

int rib_check_room(const struct rib *rib, uint32_t prefixes)
{
	uint64_t needed = (uint64_t)rib->entries.count + prefixes;

	if (needed <= rib->capacity)
		return 0;
	return fail(
		-ENOSPC,
		"the FIB is full: it holds %u prefixes and %lu are needed; run the router with a larger --fib",
		rib->capacity, (unsigned long)needed);
}

int rib_limit(struct rib *rib, uint32_t capacity)
{
	rib->capacity = capacity;
	return rib_check_room(rib, 0);
}

static int prefix_check(struct span prefix)
{
	int components = name_count(prefix);

	if (components < 0 || prefix.len > NDN_NAME_MAX)
		return fail(-EINVAL, "a prefix must be a name of at most %d bytes", NDN_NAME_MAX);
	if (components > NDN_PREFIX_COMPONENTS_MAX)
		return fail(-EINVAL, "prefix %.200s has %d components; use at most %d",
			    NAME_URI(prefix), components, NDN_PREFIX_COMPONENTS_MAX);
	return 0;
}

int rib_prefix_parse(struct name_buf *prefix, const char *uri)
{
	return name_from_uri(prefix, uri) ?: prefix_check(name_span(prefix));
}

static void entry_changed(struct rib *rib, struct rib_entry *entry, enum change change)
{
	if (!(entry->changes & CHANGE_OWN))
		LL_PREPEND2(rib->changed, entry, next_changed);
	entry->changes |= CHANGE_OWN | change;
}

static int entry_get(struct rib *rib, struct span prefix, struct rib_entry **entry)
{
	int err;

	*entry = rib_find(rib, prefix);
	if (*entry)
		return 0;
	err = prefix_check(prefix) ?: rib_check_room(rib, 1);
	if (err)
		return err;
	*entry = (struct rib_entry *)prefix_tree_insert(&rib->entries, prefix, sizeof(**entry));
	if (!*entry)
		return no_memory();
	entry_changed(rib, *entry, CHANGE_OWN);
	return 0;
}

static struct rib_route *entry_route(const struct rib_entry *entry, uint16_t face, uint16_t origin)
{
	struct rib_route *route = entry ? entry->routes : NULL;

	while (route && (route->hop.face != face || route->hop.origin != origin))
		route = route->next;
	return route;
}

struct rib_route *rib_find_route(const struct rib *rib, struct span prefix, uint16_t face,
				 uint16_t origin)
{
	return entry_route(rib_find(rib, prefix), face, origin);
}

static void route_link(struct rib *rib, struct rib_route *route)
{
	struct rib_face *face = &rib->faces[route->hop.face];
	uint64_t expiry_ns = route->hop.expiry_ns;

	if (expiry_ns)
		DL_PREPEND2(face->routes, route, face_prev, face_next);
	else
		DL_APPEND2(face->routes, route, face_prev, face_next);
	if (expiry_ns && (!rib->expiry_ns || expiry_ns < rib->expiry_ns))
		rib->expiry_ns = expiry_ns;
	face->count++;
	rib->route_count++;
	entry_changed(rib, route->entry, route->hop.flags ? CHANGE_BELOW : CHANGE_OWN);
}

static void route_unlink(struct rib *rib, struct rib_route *route)
{
	struct rib_face *face = &rib->faces[route->hop.face];

	DL_DELETE2(face->routes, route, face_prev, face_next);
	face->count--;
	rib->route_count--;
	entry_changed(rib, route->entry, route->hop.flags ? CHANGE_BELOW : CHANGE_OWN);
}

static void route_announce(const struct rib *rib, const struct rib_route *route, bool removed)
{
	if (rib->observer.route)
		rib->observer.route(rib->observer.context, route, removed);
}

static void route_update(struct rib *rib, struct rib_route *route, const struct rib_hop *hop)
{
	/* A plan's order decides between equal costs, whichever of its faces came first. */
	if (route->stale) {
		LL_DELETE(route->entry->routes, route);
		LL_APPEND(route->entry->routes, route);
		entry_changed(rib, route->entry, CHANGE_OWN);
		route->stale = false;
	}
	if (route->hop.cost == hop->cost && route->hop.flags == hop->flags &&
	    route->hop.expiry_ns == hop->expiry_ns)
		return;
	route_unlink(rib, route);
	route->hop = *hop;
	route_link(rib, route);
	route_announce(rib, route, false);
}

int rib_add(struct rib *rib, struct span prefix, const struct rib_hop *hop)
{
	struct rib_entry *entry;
	struct rib_route *route;
	int err = entry_get(rib, prefix, &entry);

	if (err)
		return err;
	route = entry_route(entry, hop->face, hop->origin);
	if (route) {
		route_update(rib, route, hop);
		return 0;
	}
	route = malloc(sizeof(*route));
	if (!route)
		return no_memory();
	*route = (struct rib_route){ .hop = *hop, .entry = entry };
	LL_APPEND(entry->routes, route);
	route_link(rib, route);
	route_announce(rib, route, false);
	return 0;
}

void rib_remove(struct rib *rib, struct rib_route *route)
{
	LL_DELETE(route->entry->routes, route);
	route_unlink(rib, route);
	route_announce(rib, route, true);
	free(route);
}

void rib_remove_face(struct rib *rib, uint16_t face)
{
	for (struct rib_route *route = rib->faces[face].routes, *next; route; route = next) {
		next = route->face_next;
		rib_remove(rib, route);
	}
}

void rib_expire(struct rib *rib, uint64_t now_ns)
{
	rib->expiry_ns = 0;
	for (uint32_t face = 0; face < rib->face_slots; face++) {
		struct rib_route *route = rib->faces[face].routes, *next;

		for (; route && route->hop.expiry_ns; route = next) {
			next = route->face_next;
			if (route->hop.expiry_ns <= now_ns)
				rib_remove(rib, route);
			else if (!rib->expiry_ns || route->hop.expiry_ns < rib->expiry_ns)
				rib->expiry_ns = route->hop.expiry_ns;
		}
	}
}

int rib_set_strategy(struct rib *rib, struct span prefix, enum rib_strategy strategy)
{
	struct rib_entry *entry = rib_find(rib, prefix);
	int err;

	if (strategy == (entry ? entry->strategy : RIB_STRATEGY_INHERITED))
		return 0;
	err = entry_get(rib, prefix, &entry);
	if (err)
		return err;
	rib->strategy_count += !!strategy - !!entry->strategy;
	entry->strategy = strategy;
	entry_changed(rib, entry, CHANGE_BELOW);
	if (rib->observer.strategy)
		rib->observer.strategy(rib->observer.context, entry);
	return 0;
}

static void entry_place(struct rib *rib, struct rib_entry *entry, enum rib_place place)
{
	if (entry->place != place)
		entry_changed(rib, entry, CHANGE_BELOW);
	entry->place = place;
	entry->changes &= ~CHANGE_PLACE_STALE;
}

int rib_set_place(struct rib *rib, struct span prefix, enum rib_place place)
{
	struct rib_entry *entry;
	int err = entry_get(rib, prefix, &entry);

	if (!err)
		entry_place(rib, entry, place);
	return err;
}

void rib_replan_begin(struct rib *rib)
{
	struct rib_route *route;

	for (struct rib_entry *entry = rib_first(rib); entry; entry = rib_next(entry)) {
		entry->changes |= CHANGE_PLACE_STALE;
		LL_FOREACH(entry->routes, route)
			route->stale = route->hop.origin == RIB_ORIGIN_TOPOLOGY;
	}
}

void rib_replan_end(struct rib *rib)
{
	struct rib_route *route, *next;

	for (struct rib_entry *entry = rib_first(rib); entry; entry = rib_next(entry)) {
		if (entry->changes & CHANGE_PLACE_STALE)
			entry_place(rib, entry, RIB_PLACE_INHERITED);
		LL_FOREACH_SAFE(entry->routes, route, next)
			if (route->stale)
				rib_remove(rib, route);
	}
}

static bool entry_empty(const struct rib_entry *entry)
{
	return !entry->routes && !entry->strategy && !entry->place;
}

static int entry_write(const struct rib *rib, const struct rib_entry *entry)
{
	struct ndn_route route;

	rib_resolve(entry, &route);
	return fib_table_set(rib->fib, entry->node.name.data, entry->node.name.len, &route);
}

static int subtree_write(const struct rib *rib, const struct rib_entry *top)
{
	int err = entry_empty(top) ? 0 : entry_write(rib, top);

	for (const struct rib_entry *entry = rib_next(top);
	     entry && prefix_covers(&top->node, &entry->node); entry = rib_next(entry)) {
		if (!entry_empty(entry) && (!entry->routes || top->changes & CHANGE_BELOW))
			err = entry_write(rib, entry) ?: err;
	}
	return err;
}

static int write_failed(int err)
{
	return err ? fail(err, "cannot write the FIB: %s", strerror(-err)) : 0;
}

static void entry_settle(struct rib *rib, struct rib_entry *entry)
{
	entry->changes = 0;
	if (!entry_empty(entry))
		return;
	if (rib->fib)
		fib_table_delete(rib->fib, entry->node.name.data, entry->node.name.len);
	prefix_tree_remove(&rib->entries, &entry->node);
}

int rib_commit(struct rib *rib)
{
	struct rib_entry *entry, *next;
	int err = 0;

	/* New entries go in before old ones go out, so a name that keeps a route never lacks one.
	 */
	for (entry = rib->changed; entry && rib->fib; entry = entry->next_changed)
		err = subtree_write(rib, entry) ?: err;
	for (entry = rib->changed; entry; entry = next) {
		next = entry->next_changed;
		entry_settle(rib, entry);
	}
	rib->changed = NULL;
	return write_failed(err);
}

static int entries_write(const struct rib *rib)
{
	int err = 0;

	for (const struct rib_entry *entry = rib_first(rib); entry; entry = rib_next(entry))
		err = entry_write(rib, entry) ?: err;
	return err;
}

int rib_attach(struct rib *rib, struct tables *tables, bool live)
{
	int err = rib_commit(rib) ?: rib_limit(rib, tables_sizes(tables).fib);

	if (err)
		return err;
	rib->fib = fib_table_open(tables, live);
	if (!rib->fib)
		return no_memory();
	err = entries_write(rib);
	fib_table_sweep(rib->fib);
	/* The entries that were swept may have been in the way. */
	return write_failed(err ? entries_write(rib) : 0);
}
