// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/coop/wl.h"

#include <math.h>
#include <string.h>

#include "include/hash.h"
#include "user/plan/common.h"

#define SUCCESSORS 3

static bool ranks_before(const struct wl_graph *graph, unsigned int from, unsigned int a,
			 unsigned int b)
{
	const float *row = graph->follows[from];

	return row[a] != row[b] ? row[a] > row[b] : graph->names[a] < graph->names[b];
}

/* A sum does not depend on the neighbours' order, so they need no sorting. */
static uint64_t relabel(const struct wl_graph *graph, const uint64_t *labels, unsigned int node)
{
	uint64_t sum = labels[node] * HASH_GOLDEN;
	int last = -1;

	for (int taken = 0; taken < SUCCESSORS; taken++) {
		int best = -1;

		for (int next = 0; next < (int)graph->count; next++)
			if (graph->follows[node][next] > 0 &&
			    (last < 0 || ranks_before(graph, node, last, next)) &&
			    (best < 0 || ranks_before(graph, node, next, best)))
				best = next;
		if (best < 0)
			break;
		sum += hash_mix(labels[best]);
		last = best;
	}
	return hash_mix(sum);
}

static int label_compare(const void *a, const void *b)
{
	return memcmp(a, b, 4);
}

size_t wl_labels(const struct wl_graph *graph, uint8_t labels[WL_LABEL_BYTES])
{
	uint64_t stages[WL_STAGES][WL_NODES];
	size_t len = 0, kept = 0;

	for (int stage = 0; stage < WL_STAGES; stage++) {
		for (unsigned int v = 0; v < graph->count; v++, len += 4) {
			stages[stage][v] =
				stage ? relabel(graph, stages[stage - 1], v) : graph->names[v];
			store32(labels + len, swap32(stages[stage][v]));
		}
	}
	qsort(labels, len / 4, 4, label_compare);
	for (size_t at = 0; at < len; at += 4) {
		if (kept && !label_compare(labels + kept - 4, labels + at))
			continue;
		store32(labels + kept, load32(labels + at));
		kept += 4;
	}
	return kept;
}

double wl_similarity(struct span a, struct span b)
{
	size_t common = 0;

	for (size_t i = 0, j = 0; i < a.len && j < b.len;) {
		int order = label_compare(a.data + i, b.data + j);

		common += order ? 0 : 4;
		i += order <= 0 ? 4 : 0;
		j += order >= 0 ? 4 : 0;
	}
	return common ? (double)common / sqrt((double)a.len * (double)b.len) : 0;
}
