// SPDX-License-Identifier: GPL-2.0-or-later
#include <sys/param.h>

#include "user/coop/coop.h"
#include "user/datapath/face_table.h"
#include "user/datapath/rescue.h"
#include "user/rib/route_plan.h"
#include "user/sim/engine.h"

#define HOST_IFINDEX 1
#define BASELINE_ROOM 3 /* Times the slots that it uses. */
#define KNOWN_ITEM_BYTES 256
#define PREFETCHES_PENDING 512
#define ITEMS_SPARE 2048 /* Fewer would shorten the rings. */

/* An Interest lives for this many one-way trips from the middle of the network to its edge. */
#define LIFETIME_TRIPS 6
#define PIT_ENTRIES_TOTAL (1 << 21) /* About 1 GB over all routers, if they were all used. */

static bool uses_sit(const struct sim_setup *setup)
{
	struct ndn_rescue rescue = { 0 };

	return !rescue_parse(setup->rescue, &rescue) && rescue.mode >= NDN_RESCUE_SIT;
}

static struct table_sizes sizes_of(const struct sim_scene *scene, const struct sim_setup *setup,
				   uint32_t v)
{
	const struct topology_node *node = &scene->topology->nodes[v];
	/* With twice as many entries as items, hardly any set overflows. */
	uint32_t sit = setup->sit ?: MIN(2 * setup->items, TABLES_DEFAULT_SIT);

	struct table_sizes sizes = {
		.cache = sim_setup_cache(setup, node),
		.cache_large = 1,
		.pit = NDN_PIT_WAYS,
		.fib = MIN(scene->origins.count, setup->items),
		.sit = uses_sit(setup) ? sit : 1,
		.faces = node->degree + SIM_USER_FACES + 3,
	};
	struct sim_rules rules;

	if (sim_setup_parse(setup, &rules) || !sim_rules_cooperate(&rules))
		return sizes;
	/* A router without a store hears of as many items as the others. */
	sizes.cache = sizes.cache ?: setup->cache;
	coop_table_sizes(&(struct ndn_policy){ .scheme = NDN_SCHEME_NICE }, scene->topology,
			 &sizes);
	sizes.items = MIN(sizes.items, 2 * (setup->items + scene->origins.count) + ITEMS_SPARE);
	sizes.cache = sim_setup_cache(setup, node);
	if (rules.baseline && sizes.cache)
		sizes.cache = MIN(BASELINE_ROOM * sizes.cache + NDN_SET_WAYS, TABLES_CACHE_MAX);
	return sizes;
}

uint64_t network_memory_bytes(const struct sim_scene *scene, const struct sim_setup *setup)
{
	uint64_t bytes = 0;

	for (uint32_t v = 0; v < scene->topology->node_count; v++) {
		struct table_sizes sizes = sizes_of(scene, setup, v);
		struct tables tables;

		tables_dimension(&tables, &sizes);
		bytes += tables_bytes(&tables) +
			 (sizes.cache ? MIN(sizes.items, setup->items) * KNOWN_ITEM_BYTES : 0);
	}
	return bytes;
}

static void links_build(struct sim *sim)
{
	const struct topology *topology = sim->topology;

	for (uint32_t v = 0; v < topology->node_count; v++) {
		for (uint32_t i = 0; i < topology->nodes[v].degree; i++) {
			uint32_t number = topology->nodes[v].neighbours[i].link;
			struct sim_link *link = &sim->links[number];

			link->slots[topology->links[number].b == v] = i + 1;
			link->delay_ns = sim->rules.delay_ns == SIM_DELAYS_OF_TOPOLOGY
						 ? topology->links[number].delay_us * 1000ULL
						 : sim->rules.delay_ns;
			sim->has_delays |= link->delay_ns != 0;
		}
	}
}

/* The longest delay from the first node of a part, over shortest paths and one more link. */
static int reach_measure(const struct sim *sim, uint32_t *order, uint64_t *distance,
			 uint64_t *delay_ns, uint64_t *reach_ns)
{
	const struct topology *topology = sim->topology;
	uint32_t parts = 0;
	int count;

	for (uint32_t v = 0; v < topology->node_count; v++)
		if (topology->nodes[v].part == parts)
			order[parts++] = v;
	count = plan_search(topology, order, parts, distance, order);
	for (int i = 0; i < count; i++) {
		const struct topology_node *node = &topology->nodes[order[i]];
		struct plan_next_hop best;

		if (distance[order[i]] && plan_next_hops(topology, distance, order[i], &best, 1))
			delay_ns[order[i]] = delay_ns[best.node] + sim->links[best.link].delay_ns;
		for (uint32_t n = 0; n < node->degree; n++)
			*reach_ns = MAX(*reach_ns,
					delay_ns[order[i]] +
						sim->links[node->neighbours[n].link].delay_ns);
	}
	return MIN(count, 0);
}

/* A short lifetime keeps one request's failure from holding up the next. */
static int lifetime_choose(struct sim *sim)
{
	uint32_t count = sim->topology->node_count, *order = NEW_ARRAY(order, count);
	uint64_t *distance = NEW_ARRAY(distance, count), *delay_ns = NEW_ARRAY(delay_ns, count);
	uint64_t reach_ns = 0;
	int err = order && distance && delay_ns
			  ? reach_measure(sim, order, distance, delay_ns, &reach_ns)
			  : sim_no_memory();

	sim->lifetime_ms = MIN(1 + LIFETIME_TRIPS * reach_ns / 1000000, NDN_LIFETIME_MAX_MS);
	free(order);
	free(distance);
	free(delay_ns);
	return err;
}

/* Room for every request of one lifetime. */
static uint32_t pit_entries(const struct sim *sim)
{
	const struct sim_trace *trace = sim->setup->trace;
	uint64_t lifetime_ns = sim->lifetime_ms * 1000000;
	double pending = sim->setup->rate * (double)lifetime_ns / 1e9;

	if (trace && trace->timed) {
		pending = 0;
		for (uint32_t first = 0, last = 0; last < trace->request_count; last++) {
			while (trace->requests[first].time_ns + lifetime_ns <
			       trace->requests[last].time_ns)
				first++;
			pending = fmax(pending, last - first);
		}
	}
	if (sim->has_delays && sim_rules_cooperate(&sim->rules))
		pending += PREFETCHES_PENDING;
	return (uint32_t)fmin(1 + 1.5 * pending,
			      (double)PIT_ENTRIES_TOTAL / sim->topology->node_count);
}

void network_set_face(struct sim *sim, uint32_t node, uint16_t slot, bool up)
{
	struct face_spec spec = { .kind = NDN_FACE_HOSTED };

	spec.flags = slot < producer_slot(&sim->nodes[node]) ? NDN_FACE_NEIGHBOUR : NDN_FACE_LOCAL;
	spec.flags |= slot == agent_slot(&sim->nodes[node]) ? NDN_FACE_AGENT : 0;
	spec.flags |= up ? NDN_FACE_UP : 0;
	face_table_set(&sim->nodes[node].router.tables, slot, &spec);
}

static int router_build(struct sim *sim, uint32_t v, uint32_t pit, uint64_t seed)
{
	struct table_sizes sizes = sizes_of(sim->scene, sim->setup, v);
	struct sim_node *node = &sim->nodes[v];
	struct tables *tables = &node->router.tables;
	int err;

	sizes.pit = pit;
	err = host_router_init(&node->router, &sizes, seed);
	if (err)
		return err;
	node->fib = fib_table_open(tables, false);
	if (!node->fib)
		return sim_no_memory();
	node->degree = sim->topology->nodes[v].degree;
	node->serving = true;
	face_table_set_host(tables, HOST_IFINDEX);
	for (uint16_t slot = 1; slot < user_slot(node, sim->users.faces); slot++)
		network_set_face(sim, v, slot, true);
	network_set_face(sim, v, agent_slot(node), true);
	tables->settings->rescue = sim->rules.rescue;
	return rescue_add_prefix(&tables->settings->rescue, tables, SPAN_LITERAL(""));
}

int network_set_policy(struct sim *sim, const struct ndn_policy *policy)
{
	int err = 0;

	for (uint32_t v = 0; !err && v < sim->topology->node_count; v++) {
		struct ndn_policy *own = &sim->nodes[v].router.tables.settings->policy;

		*own = *policy;
		err = route_plan_policy(&sim->scene->plan, v, own);
	}
	return err;
}

int network_build(struct sim *sim)
{
	struct chance chance = chance_start(sim->seed, CHANCE_ROUTERS);
	uint32_t pit;
	int err;

	if (!NEW_ARRAY(sim->nodes, sim->topology->node_count) ||
	    !NEW_ARRAY(sim->links, sim->topology->link_count))
		return sim_no_memory();
	links_build(sim);
	users_start(sim);
	err = lifetime_choose(sim);
	pit = pit_entries(sim);
	for (uint32_t v = 0; !err && v < sim->topology->node_count; v++)
		err = router_build(sim, v, pit, sim->setup->hash_seed ?: chance_bits(&chance) | 1);
	return err ?: network_set_policy(sim, &sim->rules.policy);
}

void network_release(struct sim *sim)
{
	for (uint32_t v = 0; sim->nodes && v < sim->topology->node_count; v++) {
		fib_table_close(sim->nodes[v].fib);
		host_router_free(&sim->nodes[v].router);
	}
	free(sim->nodes);
	free(sim->links);
}
