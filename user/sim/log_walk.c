// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A Markov walk that a request log defines. To follow a random one of an item's mentions at a node
 * is to take each successor as often as the log does.
 */
#include "user/sim/engine.h"

#define NO_REQUEST UINT32_MAX

struct log_walk {
	uint32_t *sorted; /* The log's requests, by node and item. */
	struct mention {
		uint32_t first, count; /* Those of the same node and item, in "sorted". */
		uint32_t next;	       /* The node's next request. */
	} * mentions;		       /* By request. */
	uint32_t *at;		       /* By node: where its walk stands. */
};

static int request_compare(const void *a, const void *b, void *requests)
{
	uint32_t i = *(const uint32_t *)a, j = *(const uint32_t *)b;
	const struct sim_request *log = requests;

	return COMPARE(log[i].node, log[j].node) ?: COMPARE(log[i].item, log[j].item) ?: COMPARE(i, j);
}

static void mentions_group(struct log_walk *walk, const struct sim_trace *log)
{
	for (uint32_t first = 0, end = 0; first < log->request_count; first = end) {
		const struct sim_request *head = &log->requests[walk->sorted[first]];

		while (end < log->request_count &&
		       log->requests[walk->sorted[end]].node == head->node &&
		       log->requests[walk->sorted[end]].item == head->item)
			end++;
		for (uint32_t i = first; i < end; i++) {
			walk->mentions[walk->sorted[i]].first = first;
			walk->mentions[walk->sorted[i]].count = end - first;
		}
	}
}

int log_walk_build(struct sim *sim)
{
	const struct sim_trace *log = sim->setup->trace;
	struct log_walk *walk = sim->workload.log_walk = calloc(1, sizeof(*walk));

	if (!walk || !NEW_ARRAY(walk->sorted, log->request_count) ||
	    !NEW_ARRAY(walk->mentions, log->request_count) ||
	    !NEW_ARRAY(walk->at, sim->topology->node_count))
		return sim_no_memory();
	for (uint32_t v = 0; v < sim->topology->node_count; v++)
		walk->at[v] = NO_REQUEST;
	for (uint32_t i = log->request_count; i--;) {
		walk->sorted[i] = i;
		walk->mentions[i].next = walk->at[log->requests[i].node];
		walk->at[log->requests[i].node] = i;
	}
	qsort_r(walk->sorted, log->request_count, sizeof(*walk->sorted), request_compare,
		log->requests);
	mentions_group(walk, log);
	return 0;
}

void log_walk_release(struct sim *sim)
{
	struct log_walk *walk = sim->workload.log_walk;

	if (!walk)
		return;
	free(walk->sorted);
	free(walk->mentions);
	free(walk->at);
	free(walk);
}

/* A random request of the log says whose turn it is, and where to go on if the log ends. */
struct sim_request log_walk_next(struct sim *sim)
{
	const struct sim_trace *log = sim->setup->trace;
	struct log_walk *walk = sim->workload.log_walk;
	uint32_t any = chance_below(&sim->workload.chance, log->request_count);
	uint32_t *at = &walk->at[log->requests[any].node];
	struct mention same = walk->mentions[*at];
	uint32_t chosen =
		walk->sorted[same.first + chance_below(&sim->workload.chance, same.count)];

	*at = walk->mentions[chosen].next == NO_REQUEST ? any : walk->mentions[chosen].next;
	return log->requests[*at];
}
