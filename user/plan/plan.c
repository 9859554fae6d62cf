// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/plan.h"

#include <math.h>

#include "include/policy.h"
#include "user/plan/common.h"
#include "user/plan/ego.h"
#include "user/plan/graph.h"
#include "user/plan/layout.h"

uint64_t plan_centrality_units(double centrality)
{
	/* Simple fractions like 1/128 fall on half a unit, where rounding noise would decide. */
	return (uint64_t)floor(centrality * NDN_CENTRALITY_SCALE + 0.5137);
}

static int compare_values(const void *a, const void *b, void *context)
{
	const double *value = context;

	return COMPARE(value[*(const uint32_t *)a], value[*(const uint32_t *)b]);
}

/* Gives values that differ only by rounding noise the lowest of them. */
static int snap_ties(const struct topology *topology, double *value)
{
	uint32_t *order;

	if (!NEW_ARRAY(order, topology->node_count))
		return plan_no_memory();
	for (uint32_t v = 0; v < topology->node_count; v++)
		order[v] = v;
	qsort_r(order, topology->node_count, sizeof(*order), compare_values, value);
	for (uint32_t i = 1; i < topology->node_count; i++)
		if (value[order[i]] - value[order[i - 1]] <= TIE_TOLERANCE * value[order[i]])
			value[order[i]] = value[order[i - 1]];
	free(order);
	return 0;
}

static int snapped_betweenness(const struct topology *topology, double *value)
{
	int err = graph_betweenness(topology, value);

	for (uint32_t v = 0; v < topology->node_count && !err; v++)
		if (!isfinite(value[v]))
			err = plan_too_many_paths();
	return err ?: snap_ties(topology, value);
}

static void centrality_release(struct plan_centrality *centrality)
{
	free(centrality->value);
	free(centrality->units);
	*centrality = (struct plan_centrality){ 0 };
}

static int centrality_compute(struct plan_centrality *centrality, const struct topology *topology,
			      int (*compute)(const struct topology *topology, double *value))
{
	uint32_t count = topology->node_count;
	int err;

	if (centrality->value)
		return 0;
	if (NEW_ARRAY(centrality->value, count) && NEW_ARRAY(centrality->units, count))
		err = compute(topology, centrality->value);
	else
		err = plan_no_memory();
	if (err) {
		centrality_release(centrality);
		return err;
	}
	for (uint32_t v = 0; v < count; v++) {
		centrality->units[v] = plan_centrality_units(centrality->value[v]);
		if (centrality->units[v] > centrality->units_max)
			centrality->units_max = centrality->units[v];
	}
	return 0;
}

int plan_add_betweenness(struct plan *plan)
{
	return centrality_compute(&plan->betweenness, plan->topology, snapped_betweenness);
}

int plan_add_ego(struct plan *plan)
{
	return centrality_compute(&plan->ego, plan->topology, ego_betweenness_all);
}

int plan_add_communities(struct plan *plan, const struct community_request *request)
{
	if (plan->communities.of_node)
		return 0;
	return communities_find(plan->topology, request ?: &(struct community_request){ 0 },
				&plan->communities);
}

int plan_add_layout(struct plan *plan)
{
	int err = plan_add_communities(plan, NULL);

	if (err || plan->layout)
		return err;
	if (!NEW_ARRAY(plan->layout, plan->topology->node_count))
		return plan_no_memory();
	err = layout_compute(plan->topology, plan->communities.of_node, plan->layout);
	if (err) {
		free(plan->layout);
		plan->layout = NULL;
	}
	return err;
}

void plan_release(struct plan *plan)
{
	centrality_release(&plan->betweenness);
	centrality_release(&plan->ego);
	free(plan->communities.of_node);
	free(plan->layout);
	*plan = (struct plan){ .topology = plan->topology };
}
