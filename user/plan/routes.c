// SPDX-License-Identifier: GPL-2.0-or-later
/* Shortest paths and loop-free next hops. */
#include "user/plan/common.h"
#include "user/plan/plan.h"

struct reached {
	uint64_t distance;
	uint32_t node;
};

static void heap_push(struct reached *heap, size_t *len, struct reached entry)
{
	size_t at = (*len)++;

	for (; at && entry.distance < heap[(at - 1) / 2].distance; at = (at - 1) / 2)
		heap[at] = heap[(at - 1) / 2];
	heap[at] = entry;
}

static struct reached heap_pop(struct reached *heap, size_t *len)
{
	struct reached top = heap[0], last = heap[--*len];
	size_t at = 0;

	for (size_t child = 1; child < *len; at = child, child = 2 * at + 1) {
		if (child + 1 < *len && heap[child + 1].distance < heap[child].distance)
			child++;
		if (last.distance <= heap[child].distance)
			break;
		heap[at] = heap[child];
	}
	heap[at] = last;
	return top;
}

/* Dijkstra's search. When hops are counted, nodes are reached in order and a queue will do. */
static int search(const struct topology *topology, struct reached *pending, size_t len,
		  uint64_t *distance, uint32_t *order)
{
	size_t head = 0;
	int settled = 0;

	while (head < len) {
		struct reached at = topology->weighted ? heap_pop(pending, &len) : pending[head++];
		const struct topology_node *node = &topology->nodes[at.node];

		if (at.distance > distance[at.node])
			continue;
		if (order)
			order[settled] = at.node;
		settled++;
		for (uint32_t i = 0; i < node->degree; i++) {
			uint64_t cost = topology->links[node->neighbours[i].link].cost;
			struct reached next = { at.distance + cost, node->neighbours[i].node };

			if (next.distance >= distance[next.node])
				continue;
			distance[next.node] = next.distance;
			if (topology->weighted)
				heap_push(pending, &len, next);
			else
				pending[len++] = next;
		}
	}
	return settled;
}

int plan_search(const struct topology *topology, const uint32_t *sources, uint32_t source_count,
		uint64_t *distance, uint32_t *order)
{
	/* A link shortens a path at most once, from the end that is settled first. */
	struct reached *pending =
		reallocarray(NULL, topology->link_count + source_count + 1, sizeof(*pending));
	size_t len = 0;
	int reached;

	if (!pending)
		return plan_no_memory();
	for (uint32_t v = 0; v < topology->node_count; v++)
		distance[v] = PLAN_UNREACHABLE;
	for (uint32_t i = 0; i < source_count; i++) {
		if (distance[sources[i]])
			pending[len++] = (struct reached){ 0, sources[i] };
		distance[sources[i]] = 0;
	}
	reached = search(topology, pending, len, distance, order);
	free(pending);
	return reached;
}

int plan_distances(const struct topology *topology, uint32_t from, uint64_t *distance)
{
	int reached = plan_search(topology, &from, 1, distance, NULL);

	return reached < 0 ? reached : 0;
}

unsigned int plan_next_hops(const struct topology *topology, const uint64_t *distance,
			    uint32_t node, struct plan_next_hop *hops, unsigned int max)
{
	const struct topology_node *self = &topology->nodes[node];
	unsigned int count = 0;

	for (uint32_t i = 0; i < self->degree && distance[node] != PLAN_UNREACHABLE; i++) {
		uint32_t peer = self->neighbours[i].node, link = self->neighbours[i].link;
		uint64_t cost = distance[peer] + topology->links[link].cost;
		unsigned int at = count;

		if ((COMPARE(distance[peer], distance[node]) ?: COMPARE(peer, node)) > 0)
			continue;
		for (; at && cost < hops[at - 1].cost; at--)
			if (at < max)
				hops[at] = hops[at - 1];
		if (at < max)
			hops[at] = (struct plan_next_hop){ peer, link, cost };
		count += count < max;
	}
	return count;
}

uint32_t plan_best_hop(const struct topology *topology, const uint64_t *distance, uint32_t node)
{
	struct plan_next_hop best;

	return plan_next_hops(topology, distance, node, &best, 1) ? best.node : PLAN_NO_NODE;
}
