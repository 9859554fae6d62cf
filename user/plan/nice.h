/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * NICE, a centrality that depends on where an item is held. Each user asks the nearest holders,
 * and splits its requests equally over all shortest paths to them. N(v) is the number of users'
 * requests whose path includes v, as its first, last or any other node.
 *
 * Nothing is tabulated. The first time that a node is a holder, its distances and path counts are
 * computed and kept, at 16 bytes for each node of the topology. So threads need one each.
 * Functions that return int report their errors, and return a negative errno.
 */
#ifndef NDNXDP_PLAN_NICE_H
#define NDNXDP_PLAN_NICE_H

#include "user/plan/topology.h"

struct nice;

/* The nodes that hold an item. No cache may be listed twice; one that is the origin is ignored. */
struct nice_holders {
	uint32_t origin; /* PLAN_NO_NODE if there is none. */
	uint32_t count;
	const uint32_t *caches;
};

struct nice_item {
	struct nice_holders holders;
	double popularity;
};

/* From one node to another, or to the nearest of some holders. */
struct nice_reach {
	uint64_t distance;
	double paths;
};

struct nice_next_hop {
	uint32_t node;
	uint32_t link;
	double share; /* Of the shortest paths to the nearest holders. The shares sum to 1. */
};

/* @users has a number of consumers for each node. NULL takes them from the topology. */
int nice_create(const struct topology *topology, const uint32_t *users, struct nice **nice);
void nice_free(struct nice *nice);

/* From a node to every node. It lasts until nice_free(). NULL is an error that was reported. */
const struct nice_reach *nice_reach(struct nice *nice, uint32_t node);

/* Fills value[node_count] with N, in one search of the topology. */
int nice_values(struct nice *nice, const struct nice_holders *holders, double *value);

/*
 * N at @node once it holds the item too, whether or not it is listed: what a cache compares for an
 * item that it has and one that arrives. It takes at most a step for each user and holder.
 */
int nice_holder_value(struct nice *nice, const struct nice_holders *holders, uint32_t node,
		      double *value);

/*
 * Lists the next hops of @node towards the nearest holders, in ascending order, and returns how
 * many: none at a holder or out of their reach. Beyond @max, the first ones share all requests.
 */
int nice_next_hops(struct nice *nice, const struct nice_holders *holders, uint32_t node,
		   struct nice_next_hop *hops, unsigned int max);

/* Fills value[node_count] with NICE betweenness: the sum of popularity times N over the items. */
int nice_betweenness(struct nice *nice, const struct nice_item *items, size_t count, double *value);

/*
 * NICE closeness, of the placement as a whole: 1 over the sum, for all users and items, of
 * popularity times distance. It is 0 if a user cannot reach an item, and infinite if all users
 * hold all items.
 */
int nice_closeness(struct nice *nice, const struct nice_item *items, size_t count, double *value);

#endif
