// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Demand that differs from edge to edge: the Gaussian communities and the Markov walk of "Caching
 * on steroids with Community Enabled Caching" by Singh and Kataoka.
 */
#include <sys/param.h>

#include "user/sim/engine.h"

#define SUCCESSORS 5
#define FOLLOW_CHANCE 0.7
#define EPOCH_REQUESTS 1000 /* For each edge. An item is viral for so long. */
#define NO_ITEM UINT32_MAX

struct taste {
	uint32_t *item_of_rank; /* NULL for a node without users. */
	uint32_t group;
	uint32_t last;
};

struct tastes {
	struct taste *nodes, *centres;
	uint32_t edges;
};

struct scored {
	double score;
	uint32_t item;
};

uint64_t tastes_memory_bytes(const struct sim_scene *scene, const struct sim_setup *setup)
{
	uint64_t rankings = setup->groups + sizeof(struct scored);

	for (uint32_t v = 0; v < scene->topology->node_count; v++)
		rankings += scene->topology->nodes[v].users != 0;
	return rankings * setup->items * sizeof(uint32_t);
}

/* By Box and Muller. */
static double normal(struct chance *chance, double deviation)
{
	double radius = sqrt(2 * chance_wait_s(chance, 1));

	return deviation * radius * cos(2 * M_PI * chance_unit(chance));
}

static int score_compare(const void *a, const void *b)
{
	const struct scored *x = a, *y = b;

	return COMPARE(y->score, x->score) ?: COMPARE(x->item, y->item);
}

/* A centre's draws come from a stream of its own, which each of its edges runs through again. */
static bool taste_rank(struct sim *sim, struct taste *taste, double noise, struct chance *chance,
		       struct scored *scored)
{
	struct chance centre = chance_start(hash_mix(sim->seed) + taste->group, CHANCE_TASTES);
	uint32_t items = sim->setup->items;

	if (!NEW_ARRAY(taste->item_of_rank, items))
		return false;
	for (uint32_t i = 0; i < items; i++) {
		scored[i] = (struct scored){ normal(&centre, sim->setup->spread) - log(i + 1), i };
		scored[i].score += normal(chance, noise);
	}
	qsort(scored, items, sizeof(*scored), score_compare);
	for (uint32_t rank = 0; rank < items; rank++)
		taste->item_of_rank[rank] = scored[rank].item;
	taste->last = NO_ITEM;
	return true;
}

/* Each group's seed is the edge furthest from the seeds so far, and edges join the nearest seed. */
static int groups_plant(struct sim *sim, uint64_t *nearest, uint64_t *distance)
{
	const struct topology *topology = sim->topology;
	int err = 0;

	for (uint32_t v = 0; v < topology->node_count; v++)
		nearest[v] = topology->nodes[v].users ? PLAN_UNREACHABLE : 0;
	for (uint32_t group = 0; !err && group < sim->setup->groups; group++) {
		uint32_t seed = 0;

		for (uint32_t v = 0; v < topology->node_count; v++)
			seed = nearest[v] > nearest[seed] ? v : seed;
		err = plan_distances(topology, seed, distance);
		for (uint32_t v = 0; !err && v < topology->node_count; v++) {
			if (distance[v] < nearest[v]) {
				nearest[v] = distance[v];
				sim->workload.tastes->nodes[v].group = group;
			}
		}
	}
	return err;
}

static int rankings_draw(struct sim *sim, struct tastes *tastes)
{
	struct chance chance = chance_start(sim->seed, CHANCE_TASTES);
	struct scored *scored;
	bool complete = NEW_ARRAY(scored, sim->setup->items);

	for (uint32_t group = 0; complete && group < sim->setup->groups; group++) {
		tastes->centres[group].group = group;
		complete = taste_rank(sim, &tastes->centres[group], 0, &chance, scored);
	}
	for (uint32_t v = 0; complete && v < sim->topology->node_count; v++) {
		if (!sim->topology->nodes[v].users)
			continue;
		tastes->edges++;
		complete = taste_rank(sim, &tastes->nodes[v], sim->setup->noise, &chance, scored);
	}
	free(scored);
	return complete ? 0 : sim_no_memory();
}

int tastes_build(struct sim *sim)
{
	uint32_t count = sim->topology->node_count;
	struct tastes *tastes = sim->workload.tastes = calloc(1, sizeof(*tastes));
	uint64_t *distances;
	int err;

	if (!tastes || !NEW_ARRAY(tastes->nodes, count) ||
	    !NEW_ARRAY(tastes->centres, sim->setup->groups) || !NEW_ARRAY(distances, 2 * count))
		return sim_no_memory();
	err = groups_plant(sim, distances, distances + count);
	free(distances);
	return err ?: rankings_draw(sim, tastes);
}

void tastes_release(struct sim *sim)
{
	struct tastes *tastes = sim->workload.tastes;

	if (!tastes)
		return;
	for (uint32_t v = 0; tastes->nodes && v < sim->topology->node_count; v++)
		free(tastes->nodes[v].item_of_rank);
	for (uint32_t group = 0; tastes->centres && group < sim->setup->groups; group++)
		free(tastes->centres[group].item_of_rank);
	free(tastes->nodes);
	free(tastes->centres);
	free(tastes);
}

/* Links are drawn anew from a seed whenever they are needed, rather than kept. */
static uint32_t successor(struct sim *sim, const struct taste *taste, uint64_t number)
{
	struct workload *workload = &sim->workload;
	uint64_t epoch = number / EPOCH_REQUESTS / workload->tastes->edges;
	struct chance viral = chance_start(hash_mix(sim->seed) + epoch, CHANCE_VIRAL), link;
	uint32_t viral_item = chance_below(&viral, sim->setup->items), choice;

	viral.state += hash_mix(taste->last);
	choice = chance_below(&workload->chance,
			      SUCCESSORS + (chance_unit(&viral) < sim->setup->viral));
	if (choice == SUCCESSORS)
		return viral_item;
	link = chance_start(hash_mix(sim->seed + taste->group) +
				    (uint64_t)taste->last * SUCCESSORS + choice,
			    CHANCE_LINKS);
	return workload->tastes->centres[taste->group]
		.item_of_rank[lottery_draw(&workload->ranks, &link)];
}

uint32_t tastes_next(struct sim *sim, uint32_t node, uint64_t number)
{
	struct workload *workload = &sim->workload;
	struct taste *taste = &workload->tastes->nodes[node];

	if (sim->rules.workload == WORKLOAD_WALK && taste->last != NO_ITEM &&
	    chance_unit(&workload->chance) < FOLLOW_CHANCE)
		taste->last = successor(sim, taste, number);
	else
		taste->last =
			taste->item_of_rank[lottery_draw(&workload->ranks, &workload->chance)];
	return taste->last;
}

const uint32_t *tastes_ranking(const struct sim *sim, uint32_t node)
{
	return sim->workload.tastes->nodes[node].item_of_rank;
}

uint32_t tastes_group(const struct sim *sim, uint32_t node)
{
	return sim->workload.tastes->nodes[node].group;
}
