/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Says which nodes of a bare graph cache, ask and serve, as a topology file would. */
#ifndef NDNXDP_SIM_ROLES_H
#define NDNXDP_SIM_ROLES_H

#include "user/plan/topology.h"

/*
 * "all" changes nothing. "leaves" puts the users at the nodes with one link, and the origin at the
 * first other. "CACHES,USERS" are shares of the nodes, drawn apart from each other and from one
 * origin. Errors are reported.
 */
int roles_assign(struct topology *topology, const char *text, uint64_t seed);

#endif
