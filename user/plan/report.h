/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A plan for people and for scripts. */
#ifndef NDNXDP_PLAN_REPORT_H
#define NDNXDP_PLAN_REPORT_H

#include <jansson.h>
#include <stdio.h>

#include "user/plan/plan.h"

struct plan_report {
	const struct plan *plan; /* With betweenness, ego betweenness and communities. */
	const double *nice;	 /* By node, for one item; NULL if no node holds it. */
	double nice_closeness;
};

/* Returns NULL when out of memory. */
json_t *plan_report_json(const struct plan_report *report);
void plan_report_print(FILE *out, const struct plan_report *report);

#endif
