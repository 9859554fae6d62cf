// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/engine.h"

static double rank_weight(const struct sim_setup *setup, uint32_t rank)
{
	return pow(1 + rank / (1 + setup->plateau), -setup->zipf);
}

static int ranks_build(struct workload *workload, const struct sim_setup *setup)
{
	double *weights;
	int err;

	if (!NEW_ARRAY(workload->item_of_rank, setup->items) || !NEW_ARRAY(weights, setup->items))
		return sim_no_memory();
	for (uint32_t rank = 0; rank < setup->items; rank++) {
		workload->item_of_rank[rank] = rank;
		weights[rank] = rank_weight(setup, rank);
	}
	err = lottery_init(&workload->ranks, weights, setup->items);
	free(weights);
	return err ? sim_no_memory() : 0;
}

/* If every user is gone the lottery stays as it is, and nobody is there to ask what it draws. */
int workload_skip_failed(struct sim *sim)
{
	uint32_t count = sim->topology->node_count;
	double *weights, sum = 0;
	int err = 0;

	if (!NEW_ARRAY(weights, count))
		return sim_no_memory();
	for (uint32_t v = 0; v < count; v++) {
		weights[v] = sim->nodes[v].failed ? 0 : sim->topology->nodes[v].users;
		sum += weights[v];
	}
	if (sum > 0) {
		lottery_release(&sim->workload.nodes);
		err = lottery_init(&sim->workload.nodes, weights, count);
	}
	free(weights);
	return err ? sim_no_memory() : 0;
}

int workload_build(struct sim *sim)
{
	sim->workload.chance = chance_start(sim->seed, CHANCE_DEMAND);
	if (sim->setup->trace)
		return sim->rules.workload ? log_walk_build(sim) : 0;
	if (sim->rules.workload && tastes_build(sim))
		return -ENOMEM;
	return ranks_build(&sim->workload, sim->setup) ?: workload_skip_failed(sim);
}

void workload_release(struct sim *sim)
{
	lottery_release(&sim->workload.ranks);
	lottery_release(&sim->workload.nodes);
	free(sim->workload.item_of_rank);
	tastes_release(sim);
	log_walk_release(sim);
}

/* With a share of 1 this is Fisher and Yates's shuffle. */
static void ranks_shift(struct workload *workload, const struct sim_setup *setup)
{
	for (uint32_t rank = 0; rank < setup->items; rank++) {
		uint32_t item = workload->item_of_rank[rank], other;

		if (chance_unit(&workload->chance) >= setup->shift_share)
			continue;
		other = rank + chance_below(&workload->chance, setup->items - rank);
		workload->item_of_rank[rank] = workload->item_of_rank[other];
		workload->item_of_rank[other] = item;
	}
}

struct sim_request workload_next(struct sim *sim, uint64_t number)
{
	const struct sim_setup *setup = sim->setup;
	struct workload *workload = &sim->workload;
	struct sim_request request;

	if (workload->log_walk) {
		request = log_walk_next(sim);
	} else if (setup->trace) {
		request = setup->trace->requests[number];
		if (setup->trace->timed)
			return request;
	} else {
		if (setup->shift && number && number % setup->shift == 0)
			ranks_shift(workload, setup);
		request.node = lottery_draw(&workload->nodes, &workload->chance);
		request.item = workload->tastes ? tastes_next(sim, request.node, number)
						: workload->item_of_rank[lottery_draw(
							  &workload->ranks, &workload->chance)];
	}
	workload->time_ns += (int64_t)(chance_wait_s(&workload->chance, setup->rate) * 1e9);
	request.time_ns = workload->time_ns;
	return request;
}

static void shares_add(const struct sim *sim, struct ranked_item *ranked)
{
	const struct sim_setup *setup = sim->setup;

	for (uint32_t i = 0; setup->trace && i < setup->trace->request_count; i++)
		ranked[setup->trace->requests[i].item].share++;
	for (uint32_t rank = 0; !setup->trace && rank < setup->items; rank++) {
		double weight = rank_weight(setup, rank);

		if (!sim->workload.tastes)
			ranked[sim->workload.item_of_rank[rank]].share = weight;
		for (uint32_t v = 0; sim->workload.tastes && v < sim->topology->node_count; v++)
			if (sim->topology->nodes[v].users)
				ranked[tastes_ranking(sim, v)[rank]].share +=
					weight * sim->topology->nodes[v].users;
	}
}

static int share_compare(const void *a, const void *b)
{
	const struct ranked_item *x = a, *y = b;

	return COMPARE(y->share, x->share) ?: COMPARE(x->item, y->item);
}

struct ranked_item *workload_popularity(struct sim *sim)
{
	uint32_t count = sim->setup->items;
	struct ranked_item *ranked;
	double sum = 0;

	if (!NEW_ARRAY(ranked, count)) {
		sim_out_of_memory(sim);
		return NULL;
	}
	shares_add(sim, ranked);
	for (uint32_t i = 0; i < count; i++)
		sum += ranked[i].share;
	for (uint32_t i = 0; i < count; i++)
		ranked[i] = (struct ranked_item){ ranked[i].share / sum, i };
	qsort(ranked, count, sizeof(*ranked), share_compare);
	return ranked;
}
