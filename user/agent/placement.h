/* SPDX-License-Identifier: GPL-2.0-or-later */
/* This router's place in a topology, and what follows from it. Errors are reported. */
#ifndef NDNXDP_AGENT_PLACEMENT_H
#define NDNXDP_AGENT_PLACEMENT_H

#include "user/agent/config.h"
#include "user/rib/route_plan.h"

struct placement {
	struct topology *topology; /* NULL if there is none. */
	uint32_t node;
	struct route_plan routes;
	struct ndn_policy policy;
	struct table_sizes sizes;
};

int placement_load(struct placement *placement, const struct agent_config *config);
void placement_release(struct placement *placement);

/* Gives the data path its scheme and its other settings. It may be forwarding. */
void placement_publish(const struct placement *placement, const struct agent_config *config,
		       struct tables *tables);

/* These fail if a face claims to lead to a node that is not adjacent. */
int placement_check_faces(const struct placement *placement, const struct agent_config *config);
int placement_check(const struct placement *placement, const struct face_config *face);

/* The router that a face leads to, by its declaration or by its name, or NULL. */
const char *placement_neighbour(const struct placement *placement, const struct face_config *face);

/* Lists the faces that lead to adjacent nodes, and returns how many there are. */
size_t placement_faces(const struct placement *placement, const struct router *router,
		       struct neighbour_face faces[NDN_FACES_MAX]);

/* Brings the topology's routes into line with the router's faces. */
int placement_route(const struct placement *placement, struct router *router);

/* Logs where the router's faces and the topology disagree. */
void placement_log_gaps(const struct placement *placement, const struct router *router);

#endif
