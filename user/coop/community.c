// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finds this edge's community and its cache. Every edge does so from the same digests, so they
 * agree without a leader. Where they do not, some Interests go to two caches instead of one.
 */
#include <math.h>

#include "user/coop/controller.h"
#include "user/plan/mcl.h"

#define EDGES_MAX (COOP_PEERS_MAX + 1)
#define HEAVIEST_LINKS 5
#define WEIGHT_MIN 0.1

/* The edges whose demand is known, in the order of their nodes, and how alike each two are. */
struct flow_graph {
	unsigned int count;
	const struct peer *edges[EDGES_MAX];
	double weights[EDGES_MAX][EDGES_MAX];
	struct mcl_link links[EDGES_MAX * HEAVIEST_LINKS];
	size_t link_count;
};

static int node_compare(const void *a, const void *b)
{
	return COMPARE((*(const struct peer *const *)a)->node,
		       (*(const struct peer *const *)b)->node);
}

/* The first edge's shares are in the items' scratch. */
static double overlap(const struct peer *other)
{
	float sum = 0, unit = 1 / (float)other->total;

	claims_for_each(entry, &other->demand) {
		float share = entry->count * unit;

		sum += share < entry->item->scratch ? share : entry->item->scratch;
	}
	return sum;
}

static struct span labels_of(const struct peer *peer)
{
	return (struct span){ peer->labels, peer->labels_len };
}

static void weights_compute(struct flow_graph *graph, bool by_labels)
{
	for (unsigned int a = 0; a < graph->count; a++) {
		const struct peer *edge = graph->edges[a];

		claims_for_each(entry, &edge->demand)
			entry->item->scratch = entry->count / (float)edge->total;
		for (unsigned int b = 0; b < a; b++)
			graph->weights[a][b] = graph->weights[b][a] =
				by_labels
					? wl_similarity(labels_of(edge), labels_of(graph->edges[b]))
					: overlap(graph->edges[b]);
		claims_for_each(entry, &edge->demand)
			entry->item->scratch = 0;
	}
}

static bool is_among_heaviest(const struct flow_graph *graph, unsigned int a, unsigned int b)
{
	const double *row = graph->weights[a];
	unsigned int heavier = 0;

	for (unsigned int other = 0; other < graph->count; other++)
		heavier += row[other] > row[b] || (row[other] == row[b] && other < b);
	return heavier < HEAVIEST_LINKS;
}

static void links_choose(struct flow_graph *graph)
{
	for (unsigned int a = 0; a < graph->count; a++)
		for (unsigned int b = 0; b < a; b++)
			if (graph->weights[a][b] >= WEIGHT_MIN &&
			    (is_among_heaviest(graph, a, b) || is_among_heaviest(graph, b, a)))
				graph->links[graph->link_count++] =
					(struct mcl_link){ a, b, graph->weights[a][b] };
}

static void members_note(struct coop *coop, const struct flow_graph *graph, const uint32_t *cluster)
{
	struct community *community = &coop->community;
	unsigned int own = 0;

	while (graph->edges[own] != coop->peers)
		own++;
	for (unsigned int i = graph->count; i--;) {
		if (cluster[i] != cluster[own])
			continue;
		community->members[graph->edges[i] - coop->peers] = true;
		community->lowest = graph->edges[i]->node;
	}
}

void community_cluster(struct coop *coop)
{
	struct flow_graph *graph = coop->peers[0].total ? calloc(1, sizeof(*graph)) : NULL;
	uint32_t cluster[EDGES_MAX];

	memset(coop->community.members, 0, sizeof(coop->community.members));
	coop->community.lowest = PLAN_NO_NODE;
	if (!graph)
		return;
	for (const struct peer *peer = coop->peers; peer < coop->peers + coop->peer_count; peer++)
		if (peer->total && (peer->is_edge || peer == coop->peers))
			graph->edges[graph->count++] = peer;
	qsort(graph->edges, graph->count, sizeof(const struct peer *), node_compare);
	weights_compute(graph, coop->policy.flags & NDN_POLICY_WL);
	links_choose(graph);
	if (mcl_cluster(graph->count, graph->links, graph->link_count, cluster) > 0)
		members_note(coop, graph, cluster);
	free(graph);
}

/* Rates are rounded to powers of two times their mean, so that noise does not move the cache. */
static double hops_weighted(const struct coop *coop, uint32_t cache, double mean_rate)
{
	double sum = 0;

	for (unsigned int i = 0; i < coop->peer_count; i++) {
		const struct peer *member = &coop->peers[i];
		const struct nice_reach *reach;

		if (!coop->community.members[i])
			continue;
		reach = nice_reach(coop->config.atlas->nice, member->node);
		if (reach && member->rate > 0)
			sum += exp2(round(log2(member->rate / mean_rate))) *
			       (double)reach[cache].distance;
	}
	return sum;
}

void community_choose_cache(struct coop *coop)
{
	struct community *community = &coop->community;
	double rate = 0, least = INFINITY;
	unsigned int members = 0;

	for (unsigned int i = 0; i < coop->peer_count; i++) {
		members += community->members[i];
		rate += community->members[i] ? coop->peers[i].rate : 0;
	}
	community->cache = PLAN_NO_NODE;
	for (unsigned int i = 0; members > 1 && i < coop->peer_count; i++) {
		const struct peer *peer = &coop->peers[i];
		double sum;

		if (!peer->bit || peer->silent)
			continue;
		sum = hops_weighted(coop, peer->node, rate / members);
		if (sum < least || (sum == least && peer->node < community->cache)) {
			least = sum;
			community->cache = peer->node;
		}
	}
}
