/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the planner takes from igraph, whose calls change between versions. Arrays are by node. */
#ifndef NDNXDP_PLAN_GRAPH_H
#define NDNXDP_PLAN_GRAPH_H

#include "user/plan/topology.h"

int graph_betweenness(const struct topology *topology, double *value);

#endif
