/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What routers need to know about a topology: centralities, communities and routes. The same
 * topology always gives the same plan. Functions return 0 or a negative errno that they reported.
 */
#ifndef NDNXDP_PLAN_PLAN_H
#define NDNXDP_PLAN_PLAN_H

#include "user/plan/communities.h"
#include "user/plan/topology.h"

#define PLAN_UNREACHABLE UINT64_MAX
#define PLAN_NO_NODE UINT32_MAX

/* Arrays are indexed by node. */
struct plan_centrality {
	double *value;	 /* Over unordered pairs, not normalised. */
	uint64_t *units; /* In NDN_CENTRALITY_SCALE units. Equal centralities tie exactly. */
	uint64_t units_max;
};

struct plan_point {
	double x, y;
};

/* Starts as { .topology = topology }. Each part is NULL until it is asked for. */
struct plan {
	const struct topology *topology; /* Not owned. */
	struct plan_centrality betweenness;
	struct plan_centrality ego;
	struct communities communities;
	struct plan_point *layout; /* For a picture, from 0 to 1. */
};

/* Each does nothing the second time. Betweenness follows weights; ego betweenness never does. */
int plan_add_betweenness(struct plan *plan);
int plan_add_ego(struct plan *plan);
int plan_add_communities(struct plan *plan, const struct community_request *request); /* Or NULL. */
int plan_add_layout(struct plan *plan); /* Adds the default communities, if there are none yet. */

/* Frees the parts, and leaves the topology. */
void plan_release(struct plan *plan);

/* A centrality in NDN_CENTRALITY_SCALE units. */
uint64_t plan_centrality_units(double centrality);

/*
 * Routes. Links are undirected, so one plan_distances() from a destination gives every node's next
 * hops towards it. Costs are hops, or weights times topology.cost_unit.
 */
struct plan_next_hop {
	uint32_t node;
	uint32_t link;
	uint64_t cost; /* Of the whole path through this neighbour. */
};

/* Fills distance[node_count], with PLAN_UNREACHABLE for the nodes of other parts. */
int plan_distances(const struct topology *topology, uint32_t from, uint64_t *distance);

/*
 * The same, to the nearest of several nodes. Returns how many nodes it reached, and lists them in
 * @order, nearest first, unless that is NULL.
 */
int plan_search(const struct topology *topology, const uint32_t *sources, uint32_t source_count,
		uint64_t *distance, uint32_t *order);

/*
 * Lists at most @max next hops of @node, cheapest first and then lowest-numbered first, and returns
 * how many. They are the neighbours nearer to the destination, and those as near that have a lower
 * number, so no mix of choices along a path can loop. The destination itself has none.
 */
unsigned int plan_next_hops(const struct topology *topology, const uint64_t *distance,
			    uint32_t node, struct plan_next_hop *hops, unsigned int max);

/* The first of them, or PLAN_NO_NODE. */
uint32_t plan_best_hop(const struct topology *topology, const uint64_t *distance, uint32_t node);

#endif
