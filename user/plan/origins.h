/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The prefixes that items live under, and the nodes that host each. Errors have been reported. */
#ifndef NDNXDP_PLAN_ORIGINS_H
#define NDNXDP_PLAN_ORIGINS_H

#include <jansson.h>

#include "user/ndn/name.h"
#include "user/plan/topology.h"

#define ORIGIN_NONE UINT32_MAX

struct origin {
	struct span prefix;
	uint32_t *hosts;
	uint32_t host_count;
};

/* Starts as zeros. */
struct origins {
	struct origin *list;
	uint32_t count;
	json_t *by_uri;
};

int origins_add(struct origins *origins, const char *uri, uint32_t host, const char *host_name);

/* Those of the topology. If it has no prefix=, every node hosts a prefix of its own name. */
int origins_of_topology(struct origins *origins, const struct topology *topology);
void origins_release(struct origins *origins);

/* The longest prefix that a URI starts with, or ORIGIN_NONE. */
uint32_t origins_find(const struct origins *origins, const char *uri);

bool origin_is_at(const struct origin *origin, uint32_t node);

#endif
