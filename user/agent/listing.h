/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Faces, routes and strategy choices as JSON. None of it needs an agent. */
#ifndef NDNXDP_AGENT_LISTING_H
#define NDNXDP_AGENT_LISTING_H

#include <jansson.h>

#include "user/agent/router.h"
#include "user/datapath/kernel.h"

/* Fills a new router from a state folder's journal, or reports why not. Release it either way. */
int listing_load(const char *state, struct router *router, bool with_routes);

/* These return NULL if memory runs out. */
json_t *listing_face(const struct router *router, const struct face *face,
		     const struct kernel *kernel, bool agent_runs);
json_t *listing_route(const struct router *router, const struct rib_route *route);

#endif
