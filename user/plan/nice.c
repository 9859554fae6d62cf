// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/nice.h"

#include <math.h>
#include <string.h>

#include "user/plan/common.h"
#include "user/plan/plan.h"

struct nice {
	const struct topology *topology;
	uint32_t *users;      /* By node. */
	uint32_t *user_nodes; /* Those that have any. */
	uint32_t user_node_count;
	struct nice_reach **rows; /* By holder, then by node. NULL until it is needed. */
	uint32_t *holders;	  /* Of the current call, origin included. */
	uint32_t holder_count;
	/* The result of the latest search, by node. */
	uint64_t *distance;
	double *paths, *load;
	uint32_t *order; /* The nodes that it reached, nearest first. */
	uint32_t reached;
};

int nice_create(const struct topology *topology, const uint32_t *users, struct nice **result)
{
	struct nice *nice = calloc(1, sizeof(*nice));
	uint32_t count = topology->node_count;

	if (!nice)
		return plan_no_memory();
	nice->topology = topology;
	if (!NEW_ARRAY(nice->users, count) || !NEW_ARRAY(nice->user_nodes, count) ||
	    !NEW_ARRAY(nice->rows, count) || !NEW_ARRAY(nice->holders, count + 1) ||
	    !NEW_ARRAY(nice->distance, count) || !NEW_ARRAY(nice->paths, count) ||
	    !NEW_ARRAY(nice->load, count) || !NEW_ARRAY(nice->order, count)) {
		nice_free(nice);
		return plan_no_memory();
	}
	for (uint32_t v = 0; v < count; v++) {
		nice->users[v] = users ? users[v] : topology->nodes[v].users;
		if (nice->users[v])
			nice->user_nodes[nice->user_node_count++] = v;
	}
	*result = nice;
	return 0;
}

void nice_free(struct nice *nice)
{
	if (!nice)
		return;
	for (uint32_t v = 0; nice->rows && v < nice->topology->node_count; v++)
		free(nice->rows[v]);
	free(nice->users);
	free(nice->user_nodes);
	free(nice->rows);
	free(nice->holders);
	free(nice->distance);
	free(nice->paths);
	free(nice->load);
	free(nice->order);
	free(nice);
}

/* Lists the holders, but for @except. */
static void holders_gather(struct nice *nice, const struct nice_holders *holders, uint32_t except)
{
	nice->holder_count = 0;
	if (holders->origin != PLAN_NO_NODE && holders->origin != except)
		nice->holders[nice->holder_count++] = holders->origin;
	for (uint32_t i = 0; i < holders->count; i++)
		if (holders->caches[i] != holders->origin && holders->caches[i] != except)
			nice->holders[nice->holder_count++] = holders->caches[i];
}

/* After a search: whether a shortest path from v begins with this neighbour. */
static bool leads_on(const struct nice *nice, uint32_t v, const struct topology_neighbour *next)
{
	return nice->distance[next->node] + nice->topology->links[next->link].cost ==
	       nice->distance[v];
}

static int search(struct nice *nice, const uint32_t *sources, uint32_t count)
{
	int reached = plan_search(nice->topology, sources, count, nice->distance, nice->order);

	if (reached < 0)
		return reached;
	nice->reached = reached;
	for (uint32_t i = 0; i < nice->reached; i++) {
		uint32_t v = nice->order[i];
		const struct topology_node *node = &nice->topology->nodes[v];

		nice->paths[v] = !nice->distance[v];
		for (uint32_t j = 0; j < node->degree; j++)
			if (leads_on(nice, v, &node->neighbours[j]))
				nice->paths[v] += nice->paths[node->neighbours[j].node];
		if (isinf(nice->paths[v]))
			return plan_too_many_paths();
	}
	return 0;
}

static int search_holders(struct nice *nice, const struct nice_holders *holders)
{
	holders_gather(nice, holders, PLAN_NO_NODE);
	return search(nice, nice->holders, nice->holder_count);
}

/* Lets the requests flow from the furthest nodes inwards. */
static void spread_load(struct nice *nice)
{
	memset(nice->load, 0, nice->topology->node_count * sizeof(*nice->load));
	for (uint32_t i = nice->reached; i--;) {
		uint32_t v = nice->order[i];
		const struct topology_node *node = &nice->topology->nodes[v];

		nice->load[v] += nice->users[v];
		for (uint32_t j = 0; j < node->degree; j++) {
			uint32_t next = node->neighbours[j].node;

			if (leads_on(nice, v, &node->neighbours[j]))
				nice->load[next] +=
					nice->load[v] * (nice->paths[next] / nice->paths[v]);
		}
	}
}

int nice_betweenness(struct nice *nice, const struct nice_item *items, size_t count, double *value)
{
	memset(value, 0, nice->topology->node_count * sizeof(*value));
	for (const struct nice_item *item = items; item < items + count; item++) {
		int err = search_holders(nice, &item->holders);

		if (err)
			return err;
		spread_load(nice);
		for (uint32_t v = 0; v < nice->topology->node_count; v++)
			value[v] += item->popularity * nice->load[v];
	}
	return 0;
}

int nice_values(struct nice *nice, const struct nice_holders *holders, double *value)
{
	return nice_betweenness(nice, &(struct nice_item){ *holders, 1 }, 1, value);
}

int nice_closeness(struct nice *nice, const struct nice_item *items, size_t count, double *value)
{
	double sum = 0;

	for (const struct nice_item *item = items; item < items + count; item++) {
		int err = search_holders(nice, &item->holders);

		if (err)
			return err;
		for (uint32_t i = 0; i < nice->user_node_count && item->popularity > 0; i++) {
			uint32_t user = nice->user_nodes[i];
			uint64_t distance = nice->distance[user];

			sum += item->popularity * nice->users[user] *
			       (distance == PLAN_UNREACHABLE ? INFINITY : (double)distance);
		}
	}
	*value = sum ? (double)nice->topology->cost_unit / sum : INFINITY;
	return 0;
}

static int row_prepare(struct nice *nice, uint32_t holder)
{
	uint32_t count = nice->topology->node_count;
	struct nice_reach *row;
	int err;

	if (nice->rows[holder])
		return 0;
	err = search(nice, &holder, 1);
	if (err)
		return err;
	if (!NEW_ARRAY(row, count))
		return plan_no_memory();
	for (uint32_t v = 0; v < count; v++)
		row[v] = (struct nice_reach){ nice->distance[v], nice->paths[v] };
	nice->rows[holder] = row;
	return 0;
}

const struct nice_reach *nice_reach(struct nice *nice, uint32_t node)
{
	return row_prepare(nice, node) ? NULL : nice->rows[node];
}

static int rows_prepare(struct nice *nice, const struct nice_holders *holders, uint32_t except)
{
	int err = 0;

	holders_gather(nice, holders, except);
	for (uint32_t i = 0; i < nice->holder_count && !err; i++)
		err = row_prepare(nice, nice->holders[i]);
	return err;
}

/* The share of a user's paths that end at one holder, which it reaches as @own. */
static double share_of(const struct nice *nice, uint32_t user, struct nice_reach own)
{
	double paths = own.paths;

	if (own.distance == PLAN_UNREACHABLE)
		return 0;
	for (uint32_t i = 0; i < nice->holder_count; i++) {
		const struct nice_reach *rival = &nice->rows[nice->holders[i]][user];

		if (rival->distance < own.distance)
			return 0;
		if (rival->distance == own.distance)
			paths += rival->paths;
	}
	return own.paths / paths;
}

int nice_holder_value(struct nice *nice, const struct nice_holders *holders, uint32_t node,
		      double *value)
{
	int err = row_prepare(nice, node) ?: rows_prepare(nice, holders, node);
	double sum = 0;

	for (uint32_t i = 0; i < nice->user_node_count && !err; i++) {
		uint32_t user = nice->user_nodes[i];

		sum += nice->users[user] * share_of(nice, user, nice->rows[node][user]);
	}
	*value = sum;
	return err;
}

static struct nice_reach nearest(const struct nice *nice, uint32_t node)
{
	struct nice_reach best = { PLAN_UNREACHABLE, 0 };

	for (uint32_t i = 0; i < nice->holder_count; i++) {
		const struct nice_reach *reach = &nice->rows[nice->holders[i]][node];

		if (reach->distance < best.distance)
			best = *reach;
		else if (reach->distance == best.distance)
			best.paths += reach->paths;
	}
	return best;
}

int nice_next_hops(struct nice *nice, const struct nice_holders *holders, uint32_t node,
		   struct nice_next_hop *hops, unsigned int max)
{
	const struct topology_node *self = &nice->topology->nodes[node];
	int err = rows_prepare(nice, holders, PLAN_NO_NODE);
	uint64_t distance = err ? PLAN_UNREACHABLE : nearest(nice, node).distance;
	unsigned int count = 0;
	double paths = 0;

	if (distance == PLAN_UNREACHABLE)
		return err;
	for (uint32_t i = 0; i < self->degree && count < max; i++) {
		const struct topology_neighbour *next = &self->neighbours[i];
		struct nice_reach reach = nearest(nice, next->node);

		if (reach.distance + nice->topology->links[next->link].cost != distance)
			continue;
		hops[count++] = (struct nice_next_hop){ next->node, next->link, reach.paths };
		paths += reach.paths;
	}
	for (unsigned int i = 0; i < count; i++)
		hops[i].share /= paths;
	return (int)count;
}
