/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Markov clustering (Stijn van Dongen, "Graph Clustering by Flow Simulation"), at inflation 2. */
#ifndef NDNXDP_PLAN_MCL_H
#define NDNXDP_PLAN_MCL_H

#include <stddef.h>
#include <stdint.h>

/* Undirected. The weight is a likeness: the heavier the link, the closer its ends. */
struct mcl_link {
	uint32_t a, b;
	double weight;
};

/*
 * Fills cluster[node_count], numbering clusters from 0 in the order of their first nodes, and
 * returns how many there are, or a negative errno that it has reported. Loops and weights that are
 * not positive are ignored, and parallel links add up.
 */
int mcl_cluster(uint32_t node_count, const struct mcl_link *links, size_t link_count,
		uint32_t *cluster);

#endif
