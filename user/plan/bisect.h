/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Communities by splitting groups in two along the signs of an eigenvector. Both methods begin
 * with the connected parts, stop at @wanted communities, and fill community[node_count].
 */
#ifndef NDNXDP_PLAN_BISECT_H
#define NDNXDP_PLAN_BISECT_H

#include "user/plan/topology.h"

/* Newman's method: the split that raises modularity most comes first, until none raises it. */
int bisect_by_modularity(const struct topology *topology, uint32_t wanted, uint32_t *community);

/* The largest group comes first, and is split along its Laplacian's Fiedler vector. */
int bisect_by_laplacian(const struct topology *topology, uint32_t wanted, uint32_t *community);

#endif
