// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The baselines of the NICE paper, which no router could run. The simulator decides what each store
 * holds, and the routers steer Interests to the nearest holder. The stores have room to spare, so
 * that no set overflows.
 */
#include <arpa/inet.h>
#include <string.h>
#include <utlist.h>

#include "maps/set.h"
#include "user/plan/eigen.h"
#include "user/sim/engine.h"

#define NOT_HELD UINT32_MAX

struct pooled {
	struct pooled *prev, *next;
	uint32_t node; /* Or NOT_HELD. */
};

struct baseline {
	uint32_t *room;	       /* By node: the slots that are left. */
	struct pooled *items;  /* By item. */
	struct pooled *oldest; /* The pool, in LRU order. */
	uint32_t turn;
};

static void item_store(struct sim *sim, uint32_t node, uint32_t item)
{
	struct host_router *router = &sim->nodes[node].router;
	struct ndn_settings *settings = router->tables.settings;
	const struct item_wire *wire = catalogue_wire(sim, item);
	struct {
		struct ndn_host_header header;
		uint8_t data[NDN_PACKET_MAX];
	} frame;

	if (!wire)
		return;
	frame.header = (struct ndn_host_header){ .face = htons(agent_slot(&sim->nodes[node])),
						 .ethertype = htons(NDN_ETHERTYPE) };
	memcpy(frame.data, item_data(wire).data, wire->data_len);
	settings->cs_disabled = 0;
	host_store(router, settings->host_ifindex, (const uint8_t *)&frame,
		   sizeof(frame.header) + wire->data_len);
	settings->cs_disabled = NDN_CS_NO_ADMIT;
}

static __u16 *slot_tag(const struct tables *tables, uint32_t slot)
{
	return &tables->cs_sets[slot % tables->cs_sets_count].tags[slot / tables->cs_sets_count];
}

static void slot_erase(struct sim *sim, uint32_t node, uint32_t slot)
{
	*slot_tag(&sim->nodes[node].router.tables, slot) = 0;
	cooperation_note_slot(sim, node, slot);
}

static void item_erase(struct sim *sim, uint32_t node, uint32_t item)
{
	const struct tables *tables = &sim->nodes[node].router.tables;
	struct span name = item_name(sim->items[item].wire);
	uint64_t hash = tables_hash_name(tables, name.data, name.len);

	for (uint32_t slot = hash_scale(hash, tables->cs_sets_count); slot < tables->cs_slots_count;
	     slot += tables->cs_sets_count)
		if (tables->cs_slots[slot].hash == hash)
			slot_erase(sim, node, slot);
}

static void adjacency_multiply(const void *context, const double *in, double *out)
{
	const struct topology *topology = context;

	for (uint32_t v = 0; v < topology->node_count; v++) {
		out[v] = 0;
		for (uint32_t i = 0; i < topology->nodes[v].degree; i++)
			out[v] += in[topology->nodes[v].neighbours[i].node];
	}
}

static int eigenvector_measure(const struct topology *topology, double *value)
{
	struct eigen_problem problem = { topology->node_count, 1, adjacency_multiply, topology };
	double largest;
	int err;

	for (uint32_t v = 0; v < topology->node_count; v++)
		problem.scale = fmax(problem.scale, topology->nodes[v].degree);
	err = eigen_largest(&problem, &largest, value);
	for (uint32_t v = 0; v < topology->node_count; v++)
		value[v] = fabs(value[v]);
	return err;
}

static int closeness_measure(const struct topology *topology, double *value)
{
	uint64_t *distance;
	int err = NEW_ARRAY(distance, topology->node_count) ? 0 : sim_no_memory();

	for (uint32_t v = 0; !err && v < topology->node_count; v++) {
		double sum = 1;

		if (!topology->nodes[v].cache)
			continue;
		err = plan_distances(topology, v, distance);
		for (uint32_t other = 0; other < topology->node_count; other++)
			sum += (double)distance[other];
		value[v] = 1 / sum;
	}
	free(distance);
	return err;
}

static int centrality_measure(const struct sim *sim, double *value)
{
	if (sim->rules.baseline == BASELINE_CLOSENESS)
		return closeness_measure(sim->topology, value);
	if (sim->rules.baseline == BASELINE_EIGENVECTOR)
		return eigenvector_measure(sim->topology, value);
	for (uint32_t v = 0; v < sim->topology->node_count; v++)
		value[v] = sim->rules.baseline == BASELINE_DEGREE
				   ? sim->topology->nodes[v].degree
				   : sim->scene->plan.betweenness.value[v];
	return 0;
}

/* The most central cache gets the most popular items, the next one the next, and so on. */
static int items_place(struct sim *sim)
{
	uint32_t count = sim->topology->node_count, *room = sim->baseline->room, node = 0;
	struct ranked_item *ranked = workload_popularity(sim);
	double *value = NEW_ARRAY(value, count);
	int err = ranked && value ? centrality_measure(sim, value) : sim->err ?: sim_no_memory();

	for (uint32_t i = 0; !err && i < sim->setup->items; i++) {
		if (!i || !room[node])
			for (uint32_t v = 0; v < count; v++)
				node = room[v] && (!room[node] || value[v] > value[node]) ? v
											  : node;
		if (!room[node])
			break;
		item_store(sim, node, ranked[i].item);
		cooperation_settle(sim);
		room[node]--;
	}
	free(ranked);
	free(value);
	return err;
}

int baseline_build(struct sim *sim)
{
	enum sim_baseline kind = sim->rules.baseline;
	uint32_t count = sim->topology->node_count;
	struct baseline *b;

	if (!kind)
		return 0;
	b = sim->baseline = calloc(1, sizeof(*b));
	if (!b || !NEW_ARRAY(b->room, count) || !NEW_ARRAY(b->items, sim->setup->items))
		return sim_no_memory();
	for (uint32_t i = 0; i < sim->setup->items; i++)
		b->items[i].node = NOT_HELD;
	for (uint32_t v = 0; v < count; v++) {
		b->room[v] = sim_setup_cache(sim->setup, &sim->topology->nodes[v]);
		if (kind != BASELINE_WHOLE_STORE)
			sim->nodes[v].router.tables.settings->cs_disabled = NDN_CS_NO_ADMIT;
	}
	return kind == BASELINE_WHOLE_STORE || kind == BASELINE_POOLED ? 0 : items_place(sim);
}

void baseline_release(struct sim *sim)
{
	if (!sim->baseline)
		return;
	free(sim->baseline->room);

	free(sim->baseline->items);
	free(sim->baseline);
}

/* A new item takes a free slot, of each cache in turn, or else that of the pool's oldest. */
static uint32_t pool_make_room(struct sim *sim)
{
	struct baseline *b = sim->baseline;
	struct pooled *oldest = b->oldest;
	uint32_t node;

	for (uint32_t i = 0; i < sim->topology->node_count; i++) {
		node = b->turn++ % sim->topology->node_count;
		if (b->room[node]) {
			b->room[node]--;
			return node;
		}
	}
	if (!oldest)
		return NOT_HELD;
	node = oldest->node;
	item_erase(sim, node, oldest - b->items);
	DL_DELETE(b->oldest, oldest);
	oldest->node = NOT_HELD;
	return node;
}

static void pool_use(struct sim *sim, uint32_t item)
{
	struct pooled *used = &sim->baseline->items[item];

	if (used->node != NOT_HELD) {
		DL_DELETE(sim->baseline->oldest, used);
	} else {
		used->node = pool_make_room(sim);
		if (used->node == NOT_HELD)
			return;
		item_store(sim, used->node, item);
	}
	DL_APPEND(sim->baseline->oldest, used);
}

/* The newcomer loses a tie. */
static uint32_t least_worth(const struct tables *tables, uint32_t newcomer)
{
	uint32_t sets = tables->cs_sets_count, least = newcomer;

	for (uint32_t slot = 0; slot < tables->cs_slots_count; slot++)
		if (*slot_tag(tables, slot) &&
		    (!*slot_tag(tables, least) ||
		     tables->cs_notes[slot % sets].ways[slot / sets] <
			     tables->cs_notes[least % sets].ways[least / sets]))
			least = slot;
	return least;
}

/* The routers have stored all that passed. Algorithm 1 now takes its minimum over the store. */
static void stores_trim(struct sim *sim)
{

	for (uint32_t v = 0; v < sim->topology->node_count; v++) {
		const struct tables *tables = &sim->nodes[v].router.tables;
		const struct ndn_ring *ring = &tables->rings[NDN_RING_CHANGES];

		for (uint32_t place = ring->tail; place != ring->head; place++) {
			uint32_t slot = tables->changes[place % tables->changes_count].slot;

			if (sim->baseline->room[v])
				sim->baseline->room[v]--;
			else
				slot_erase(sim, v, least_worth(tables, slot));
		}
	}
}

void baseline_follow(struct sim *sim, uint32_t item)
{
	if (sim->rules.baseline == BASELINE_POOLED)
		pool_use(sim, item);
	if (sim->rules.baseline == BASELINE_WHOLE_STORE)
		stores_trim(sim);
}
