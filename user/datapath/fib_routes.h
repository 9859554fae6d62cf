/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keeps the FIB's routes. Prefixes of one length share a route if their next hops are the same. */
#ifndef NDNXDP_DATAPATH_FIB_ROUTES_H
#define NDNXDP_DATAPATH_FIB_ROUTES_H

#include "user/datapath/tables.h"
#include "user/util/ledger.h"

struct fib_routes {
	struct tables *tables;
	bool live;
	uint32_t cursor;      /* No route below this is free. */
	uint32_t *users;      /* By route. */
	struct ledger by_key; /* The routes in use. */
};

/* "live" says that the kernel reads the tables. Returns 0 or -ENOMEM, unreported. */
int fib_routes_init(struct fib_routes *routes, struct tables *tables, bool live);
void fib_routes_release(struct fib_routes *routes);

/* Returns the index of such a route, which has one more user. */
uint32_t fib_routes_get(struct fib_routes *routes, const struct ndn_route *route,
			uint32_t components, uint32_t family);

/* These count one user more or less for a route that is in the table. */
void fib_routes_hold(struct fib_routes *routes, uint32_t index);
void fib_routes_put(struct fib_routes *routes, uint32_t index);

#endif
