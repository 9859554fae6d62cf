/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How alike two edges' users move from item to item, after "Weisfeiler-Lehman Graph Kernels" by
 * Shervashidze, Schweitzer, van Leeuwen, Mehlhorn and Borgwardt.
 */
#ifndef NDNXDP_COOP_WL_H
#define NDNXDP_COOP_WL_H

#include "user/ndn/tlv.h"

#define WL_NODES 100
#define WL_STAGES 3
#define WL_LABEL_BYTES (4 * WL_NODES * WL_STAGES)

struct wl_graph {
	unsigned int count;
	uint64_t names[WL_NODES];	   /* Hashed. */
	float follows[WL_NODES][WL_NODES]; /* How often the second came directly after the first. */
};

/* Writes the labels of all stages as a digest has them, and returns their length in bytes. */
size_t wl_labels(const struct wl_graph *graph, uint8_t labels[WL_LABEL_BYTES]);

/* From 0 to 1. Names are distinct, so each label counts once, and this is the cosine. */
double wl_similarity(struct span a, struct span b);

#endif
