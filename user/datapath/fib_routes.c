// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/fib_routes.h"

#include <errno.h>
#include <linux/membarrier.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "include/hash.h"

/* In place of a count: the route has no user, but a reader may still stand on it. */
#define RETIRED UINT32_MAX

int fib_routes_init(struct fib_routes *routes, struct tables *tables, bool live)
{
	*routes = (struct fib_routes){
		.tables = tables,
		.live = live,
		.cursor = 1,
		.users = calloc(tables->fib_routes_count, sizeof(*routes->users)),
	};
	return routes->users ? 0 : -ENOMEM;
}

void fib_routes_release(struct fib_routes *routes)
{
	free(routes->users);
	ledger_release(&routes->by_key);
}

static uint64_t route_key(const struct ndn_fib_route *route)
{
	uint64_t key = 0;

	for (size_t at = 0; at < sizeof(*route); at += 8)
		key = hash_mix(key + load64((const uint8_t *)route + at));
	return key | 1;
}

/* A global membarrier is an RCU grace period, and BPF programs run under the RCU read lock. */
static void readers_wait(const struct fib_routes *routes)
{
	/* It is refused on nohz_full machines. No packet takes anywhere near this long. */
	if (routes->live && syscall(SYS_membarrier, MEMBARRIER_CMD_GLOBAL, 0, 0))
		usleep(50000);
}

/* There are more routes than the FIB has prefixes, so after a grace period one is always free. */
static uint32_t free_index(struct fib_routes *routes)
{
	uint32_t end = routes->tables->fib_routes_count;

	for (;;) {
		for (; routes->cursor < end; routes->cursor++)
			if (!routes->users[routes->cursor])
				return routes->cursor++;
		readers_wait(routes);
		for (uint32_t i = 1; i < end; i++)
			if (routes->users[i] == RETIRED)
				routes->users[i] = 0;
		routes->cursor = 1;
	}
}

/* Without memory for the ledger, the route is only not shared. */
void fib_routes_hold(struct fib_routes *routes, uint32_t index)
{
	struct ledger_entry *entry;

	if (routes->users[index]++)
		return;
	entry = ledger_add(&routes->by_key, route_key(&routes->tables->fib_routes[index]));
	if (entry)
		entry->count = index;
}

void fib_routes_put(struct fib_routes *routes, uint32_t index)
{
	struct ledger_entry *entry;

	if (--routes->users[index])
		return;
	routes->users[index] = RETIRED;
	entry = ledger_find(&routes->by_key, route_key(&routes->tables->fib_routes[index]));
	if (entry && entry->count == index)
		ledger_remove(&routes->by_key, entry);
}

uint32_t fib_routes_get(struct fib_routes *routes, const struct ndn_route *route,
			uint32_t components, uint32_t family)
{
	struct ndn_fib_route wanted = { .route = { .count = route->count, .flags = route->flags },
					.components = components,
					.family = family };
	struct ndn_fib_route *table = routes->tables->fib_routes;
	const struct ledger_entry *entry;
	uint32_t index;

	memcpy(wanted.route.faces, route->faces, route->count * sizeof(*route->faces));
	entry = ledger_find(&routes->by_key, route_key(&wanted));
	if (entry && !memcmp(&table[entry->count], &wanted, sizeof(wanted))) {
		index = entry->count;
	} else {
		index = free_index(routes);
		table[index] = wanted;
	}
	fib_routes_hold(routes, index);
	return index;
}
