// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/set.h"
#include "user/sim/engine.h"

struct item_copies {
	uint64_t gone_ns; /* When the count last fell to 0. */
	uint32_t count;	  /* In stores and at users. */
	bool stranded;	  /* It had a copy when its origin failed. */
};

static uint32_t slot_count(const struct sim *sim, uint32_t node)
{
	return sim->nodes[node].router.tables.settings->cs_slots;
}

int survival_build(struct sim *sim)
{
	struct survival *survival = &sim->survival;

	if (!sim_setup_has_failures(sim->setup))
		return 0;
	if (!NEW_ARRAY(survival->items, sim->setup->items) ||
	    !NEW_ARRAY(survival->stored, sim->topology->node_count))
		return sim_no_memory();
	for (uint32_t v = 0; v < sim->topology->node_count; v++)
		if (!NEW_ARRAY(survival->stored[v], slot_count(sim, v)))
			return sim_no_memory();
	return 0;
}

void survival_release(struct sim *sim)
{
	for (uint32_t v = 0; sim->survival.stored && v < sim->topology->node_count; v++)
		free(sim->survival.stored[v]);
	free(sim->survival.stored);
	free(sim->survival.items);
}

void survival_count(struct sim *sim, uint32_t item, int change, uint64_t time_ns)
{
	struct item_copies *copies = sim->survival.items;

	if (!copies)
		return;
	copies[item].count += change;
	if (!copies[item].count)
		copies[item].gone_ns = time_ns;
}

static void slot_empty(struct sim *sim, uint32_t *slot)
{
	if (*slot)
		survival_count(sim, *slot - 1, -1, sim->now_ns);
	*slot = 0;
}

/* The packet that has just been stored is the one of its set that was used last. */
void survival_note_stored(struct sim *sim, uint32_t node, uint32_t item)
{
	const struct tables *tables = &sim->nodes[node].router.tables;
	struct span name = item_name(sim->items[item].wire);
	uint32_t sets = tables->settings->cs_sets;
	uint32_t set = hash_scale(tables_hash_name(tables, name.data, name.len), sets);
	uint32_t *slot =
		&sim->survival.stored[node][set_way_at(&tables->cs_sets[set], 0) * sets + set];

	slot_empty(sim, slot);
	*slot = item + 1;
	survival_count(sim, item, 1, sim->now_ns);
}

static bool origin_serves(const struct sim *sim, const struct origin *origin)
{
	for (uint32_t i = 0; i < origin->host_count; i++)
		if (sim->nodes[origin->hosts[i]].serving)
			return true;
	return false;
}

void survival_note_failures(struct sim *sim)
{
	struct survival *survival = &sim->survival;

	survival->failure_ns = sim->now_ns;
	for (uint32_t v = 0; v < sim->topology->node_count; v++)
		for (uint32_t i = 0; sim->nodes[v].failed && i < slot_count(sim, v); i++)
			slot_empty(sim, &survival->stored[v][i]);
	for (uint32_t i = 0; i < sim->setup->items; i++)
		survival->items[i].stranded =
			survival->items[i].count &&
			!origin_serves(sim, &sim->scene->origins.list[sim->items[i].origin]);
}

void survival_measure(const struct sim *sim, struct sim_result *result)
{
	const struct survival *survival = &sim->survival;
	double stranded = 0, absorbed = 0, time_s = 0;

	for (uint32_t i = 0; survival->items && i < sim->setup->items; i++) {
		const struct item_copies *copies = &survival->items[i];

		stranded += copies->stranded;
		if (copies->stranded && !copies->count) {
			absorbed++;
			time_s += fmax((double)copies->gone_ns - (double)survival->failure_ns, 0) /
				  1e9;
		}
	}
	result->value[SIM_STRANDED_ITEMS] = survival->items ? stranded : NAN;
	result->value[SIM_ABSORBED_RATIO] = stranded > 0 ? absorbed / stranded : NAN;
	result->value[SIM_ABSORPTION_TIME_S] = absorbed > 0 ? time_s / absorbed : NAN;
}
