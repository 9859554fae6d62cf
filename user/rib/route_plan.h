/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * From a topology to one router's routes and caching policy. The agent and the simulator share
 * this, so it knows nothing of sockets or the kernel. Errors that are returned are reported.
 */
#ifndef NDNXDP_RIB_ROUTE_PLAN_H
#define NDNXDP_RIB_ROUTE_PLAN_H

#include "include/policy.h"
#include "user/plan/plan.h"
#include "user/rib/rib.h"

struct planned_hop {
	uint32_t prefix;
	uint32_t node; /* A neighbour, or the node itself for a prefix that it hosts. */
	uint64_t cost;
};

/* By prefix, and cheapest first within each. */
struct planned_hops {
	struct planned_hop *hops;
	size_t count, room;
};

struct route_plan {
	struct span *prefixes; /* Each once, however many nodes host it. */
	uint32_t prefix_count;
	uint32_t first_node, node_count;
	struct planned_hops *nodes;
};

/* A face, by slot, and the adjacent node that it leads to. */
struct neighbour_face {
	uint32_t node;
	uint16_t face;
};

/* Reads a prefix= of the node with this name. */
int route_plan_prefix_parse(struct name_buf *prefix, const char *uri, const char *node);

/* Plans for a range of nodes: planning for all costs as many path searches as for one. */
int route_plan_build(struct route_plan *plan, const struct topology *topology, uint32_t first_node,
		     uint32_t node_count);
void route_plan_release(struct route_plan *plan);

/*
 * Makes a RIB's topology routes those of one node, over the faces that it has. The caller commits.
 * A zeroed plan removes them all. If the FIB lacks room, nothing changes.
 */
int route_plan_apply(const struct route_plan *plan, uint32_t node,
		     const struct neighbour_face *faces, size_t face_count, struct rib *rib);

/*
 * Fills in what the policy's scheme needs to know of a node, and adds that to the plan. For
 * modules other than the default communities, call plan_add_communities() first.
 */
int route_plan_policy(struct plan *plan, uint32_t node, struct ndn_policy *policy);

#endif
