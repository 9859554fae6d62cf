/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where the nodes go in a picture. */
#ifndef NDNXDP_PLAN_LAYOUT_H
#define NDNXDP_PLAN_LAYOUT_H

#include "user/plan/plan.h"

/* Fills at[node_count] with points from 0 to 1. */
int layout_compute(const struct topology *topology, const uint32_t *community,
		   struct plan_point *at);

#endif
