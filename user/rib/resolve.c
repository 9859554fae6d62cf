// SPDX-License-Identifier: GPL-2.0-or-later
/* From the routes of a prefix and of those above it to one FIB entry, by NFD's rules. */
#include "user/rib/rib.h"

struct choice {
	struct ndn_route *route;
	uint64_t *cost;
	/* The faces taken so far. A longer prefix's route hides a shorter one's. */
	uint64_t seen[NDN_FACES_MAX / 64], seen_here[NDN_FACES_MAX / 64];
};

/* Keeps the cheapest hops in order, one for each face. */
static void choice_offer(struct choice *choice, const struct rib_hop *hop)
{
	struct ndn_route *route = choice->route;
	unsigned int at = 0;

	while (at < route->count && route->faces[at] != hop->face)
		at++;
	if (at == NDN_NEXT_HOPS_MAX)
		at--;
	if (at == route->count)
		route->count++;
	else if (choice->cost[at] <= hop->cost)
		return;
	for (; at && choice->cost[at - 1] > hop->cost; at--) {
		route->faces[at] = route->faces[at - 1];
		choice->cost[at] = choice->cost[at - 1];
	}
	route->faces[at] = hop->face;
	choice->cost[at] = hop->cost;
}

/* Offers the routes that have the given flags. Returns whether the entry captures. */
static bool choice_take(struct choice *choice, const struct rib_entry *entry, uint8_t flags)
{
	bool captures = false;

	for (const struct rib_route *route = entry->routes; route; route = route->next) {
		const struct rib_hop *hop = &route->hop;
		uint64_t bit = 1ULL << hop->face % 64;

		captures |= hop->flags & RIB_CAPTURE;
		if ((hop->flags & flags) != flags || choice->seen[hop->face / 64] & bit)
			continue;
		choice->seen_here[hop->face / 64] |= bit;
		choice_offer(choice, hop);
	}
	for (unsigned int i = 0; i < NDN_FACES_MAX / 64; i++)
		choice->seen[i] = choice->seen_here[i];
	return captures;
}

static uint8_t resolve_flags(const struct rib_entry *entry)
{
	uint8_t strategy = RIB_STRATEGY_INHERITED, place = RIB_PLACE_INHERITED;

	for (; entry; entry = rib_parent(entry)) {
		strategy = strategy ?: entry->strategy;
		place = place ?: entry->place;
	}
	return (strategy == RIB_STRATEGY_MULTICAST ? NDN_ROUTE_MULTICAST : 0) |
	       (place == RIB_PLACE_HERE ? NDN_ROUTE_ORIGIN : 0);
}

void rib_resolve_costs(const struct rib_entry *entry, struct ndn_route *route,
		       uint64_t costs[NDN_NEXT_HOPS_MAX])
{
	struct choice choice = { .route = route };

	choice.cost = costs;
	*route = (struct ndn_route){ .flags = resolve_flags(entry) };
	/* A prefix without routes must not hide the route that covers it. */
	while (entry && !entry->routes)
		entry = rib_parent(entry);
	for (uint8_t flags = 0; entry && !choice_take(&choice, entry, flags);
	     flags = RIB_CHILD_INHERIT)
		entry = rib_parent(entry);
}

void rib_resolve(const struct rib_entry *entry, struct ndn_route *route)
{
	uint64_t costs[NDN_NEXT_HOPS_MAX];

	rib_resolve_costs(entry, route, costs);
}
