// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/ego.h"

#include "user/plan/common.h"

/* The links among a node's neighbours, which are numbered from 0 here. */
struct ego_graph {
	uint32_t count;
	uint32_t *start; /* Neighbour i is linked to peers[start[i]] up to peers[start[i + 1]]. */
	uint32_t *peers;
	uint32_t *shared; /* For each neighbour, how many peers it shares with the current one. */
	uint64_t *pairs;  /* pairs[k]: the unlinked pairs that share k peers. */
};

#define LINKED UINT32_MAX

static void count_pairs(struct ego_graph *ego, uint32_t i)
{
	for (uint32_t p = ego->start[i]; p < ego->start[i + 1]; p++) {
		uint32_t via = ego->peers[p];

		for (uint32_t q = ego->start[via]; q < ego->start[via + 1] && ego->peers[q] < i;
		     q++)
			ego->shared[ego->peers[q]]++;
	}
	for (uint32_t p = ego->start[i]; p < ego->start[i + 1] && ego->peers[p] < i; p++)
		ego->shared[ego->peers[p]] = LINKED;
	for (uint32_t j = 0; j < i; j++) {
		if (ego->shared[j] != LINKED)
			ego->pairs[ego->shared[j]]++;
		ego->shared[j] = 0;
	}
}

/* Pairs are counted first and divided last, so the result does not depend on their order. */
static double ego_sum(struct ego_graph *ego)
{
	long double sum = 0;

	for (uint32_t i = 0; i < ego->count; i++)
		count_pairs(ego, i);
	for (uint32_t k = 0; k < ego->count; k++) {
		sum += (long double)ego->pairs[k] / (k + 1);
		ego->pairs[k] = 0;
	}
	return (double)sum;
}

static bool ego_allocate(struct ego_graph *ego, uint32_t count, size_t peers)
{
	return NEW_ARRAY(ego->start, count + 1) && NEW_ARRAY(ego->peers, peers) &&
	       NEW_ARRAY(ego->shared, count) && NEW_ARRAY(ego->pairs, count);
}

static void ego_release(struct ego_graph *ego)
{
	free(ego->start);
	free(ego->peers);
	free(ego->shared);
	free(ego->pairs);
}

static bool lists(const struct ego_neighbour *neighbour, uint32_t id)
{
	for (uint32_t i = 0; i < neighbour->count; i++)
		if (neighbour->neighbours[i] == id)
			return true;
	return false;
}

int ego_betweenness(const struct ego_neighbour *neighbours, uint32_t count, double *value)
{
	struct ego_graph ego = { .count = count };
	uint32_t used = 0;

	if (!ego_allocate(&ego, count, (size_t)count * count)) {
		ego_release(&ego);
		return plan_no_memory();
	}
	for (uint32_t i = 0; i < count; i++) {
		for (uint32_t j = 0; j < count; j++)
			if (i != j && lists(&neighbours[i], neighbours[j].id) &&
			    lists(&neighbours[j], neighbours[i].id))
				ego.peers[used++] = j;
		ego.start[i + 1] = used;
	}
	*value = ego_sum(&ego);
	ego_release(&ego);
	return 0;
}

/* place[] is all zeros before and after; in between it holds 1 + each neighbour's number. */
static void ego_extract(struct ego_graph *ego, const struct topology *topology,
			const struct topology_node *node, uint32_t *place)
{
	uint32_t used = 0;

	ego->count = node->degree;
	for (uint32_t i = 0; i < node->degree; i++)
		place[node->neighbours[i].node] = i + 1;
	for (uint32_t i = 0; i < node->degree; i++) {
		const struct topology_node *neighbour = &topology->nodes[node->neighbours[i].node];

		for (uint32_t j = 0; j < neighbour->degree; j++)
			if (place[neighbour->neighbours[j].node])
				ego->peers[used++] = place[neighbour->neighbours[j].node] - 1;
		ego->start[i + 1] = used;
	}
	for (uint32_t i = 0; i < node->degree; i++)
		place[node->neighbours[i].node] = 0;
}

int ego_betweenness_all(const struct topology *topology, double *value)
{
	struct ego_graph ego = { 0 };
	uint32_t *place;
	bool allocated = NEW_ARRAY(place, topology->node_count) &&
			 ego_allocate(&ego, topology->node_count, 2 * (size_t)topology->link_count);

	for (uint32_t v = 0; allocated && v < topology->node_count; v++) {
		ego_extract(&ego, topology, &topology->nodes[v], place);
		value[v] = ego_sum(&ego);
	}
	ego_release(&ego);
	free(place);
	return allocated ? 0 : plan_no_memory();
}
