/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the planner takes from igraph, whose calls change between versions. Arrays are by node. */
#ifndef NDNXDP_PLAN_GRAPH_H
#define NDNXDP_PLAN_GRAPH_H

#include "user/plan/plan.h"

#define GRAPH_LAYOUT_LARGE 700 /* Nodes. */

int graph_betweenness(const struct topology *topology, double *value);
int graph_leiden(const struct topology *topology, uint32_t *community);

/* These two need only a topology's counts and links. */
int graph_link_betweenness(const struct topology *topology, double *by_link);

/* Links pull their ends together. In a large network, those of a higher cost pull harder. */
int graph_layout(const struct topology *topology, struct plan_point *at);

#endif
