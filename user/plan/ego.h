/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Ego betweenness: a node's betweenness in the graph of itself and its neighbours. */
#ifndef NDNXDP_PLAN_EGO_H
#define NDNXDP_PLAN_EGO_H

#include "user/plan/topology.h"

/* A neighbour, and the nodes that it lists as its own neighbours. Any numbering will do. */
struct ego_neighbour {
	uint32_t id;
	uint32_t count;
	const uint32_t *neighbours;
};

/*
 * For a router that knows only its neighbours' lists. Their ids must differ. Two neighbours count
 * as linked only if each lists the other. Ids of other nodes, and repeats in a list, are ignored.
 * plan_centrality_units() of the result ties with the plan's value for the same network.
 */
int ego_betweenness(const struct ego_neighbour *neighbours, uint32_t count, double *value);

/* Fills value[node_count]. */
int ego_betweenness_all(const struct topology *topology, double *value);

#endif
