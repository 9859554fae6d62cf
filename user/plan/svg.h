/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A picture of a plan: nodes coloured by community and sized by betweenness. */
#ifndef NDNXDP_PLAN_SVG_H
#define NDNXDP_PLAN_SVG_H

#include <stdio.h>

#include "user/plan/plan.h"

/*
 * Writes one <svg> element, which can be a file or go into a page: it has no ids, styles or
 * scripts. @marked gets a ring, unless it is PLAN_NO_NODE. Adds to the plan what it lacks, before
 * it writes anything. Write errors are left to ferror().
 */
int plan_write_svg(FILE *out, struct plan *plan, uint32_t marked);

#endif
