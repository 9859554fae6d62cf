/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What every router can work out from the topology alone. The simulator's routers share one, so it
 * belongs to a single thread. Errors that are returned have been reported.
 */
#ifndef NDNXDP_COOP_ATLAS_H
#define NDNXDP_COOP_ATLAS_H

#include "user/plan/nice.h"
#include "user/plan/origins.h"

struct atlas {
	const struct topology *topology;
	uint64_t fingerprint; /* Equal for routers that number and link their nodes alike. */
	uint64_t users;
	double link_cost; /* The mean. */
	struct nice *nice;
	struct origins origins;
	struct atlas_prefix *prefixes, *by_name;
};

/* The topology must outlast it. The caller releases it even after an error. */
int atlas_init(struct atlas *atlas, const struct topology *topology);
void atlas_release(struct atlas *atlas);

/* The origin with the longest prefix of a name, or ORIGIN_NONE. */
uint32_t atlas_origin(const struct atlas *atlas, struct span name);

/* A hash that all routers compute alike. It is no secret. */
uint64_t atlas_hash(struct span bytes);

#endif
