// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The routes are the planner's, as in an agent. Most routers never see an Interest for most
 * origins, so filling every FIB at the start would cost far more than the run itself.
 */
#include <sys/param.h>

#include "user/sim/engine.h"

struct route_state {
	uint16_t hops;	/* From a user there. */
	bool broken;	/* Something on the best path has failed. */
	bool installed; /* The FIB is up to date. */
};

/* The paths of all nodes to one origin. */
struct route_tree {
	uint64_t *distance;
	struct route_state *states; /* NULL until it is first needed. */
};

uint64_t routes_memory_bytes(const struct sim_scene *scene, const struct sim_setup *setup)
{
	return MIN(scene->origins.count, setup->items) * scene->topology->node_count *
	       (sizeof(uint64_t) + sizeof(struct route_state));
}

int routes_build(struct sim *sim)
{
	return NEW_ARRAY(sim->trees, sim->scene->origins.count) ? 0 : sim_no_memory();
}

/* Each node comes after its next hop in the order. */
static void tree_walk(const struct sim *sim, struct route_tree *tree, const uint32_t *order,
		      int count)
{
	for (int i = 0; i < count; i++) {
		const struct sim_node *node = &sim->nodes[order[i]];
		struct route_state *state = &tree->states[order[i]];
		struct plan_next_hop best;

		*state = (struct route_state){ .hops = 1, .broken = node->failed };
		if (!tree->distance[order[i]]) {
			state->broken |= !node->serving;
		} else if (plan_next_hops(sim->topology, tree->distance, order[i], &best, 1)) {
			state->hops += tree->states[best.node].hops;
			state->broken |=
				tree->states[best.node].broken || sim->links[best.link].failed;
		}
	}
}

static int tree_compute(const struct sim *sim, struct route_tree *tree, const struct origin *origin)
{
	uint32_t nodes = sim->topology->node_count, *order;
	int count;

	free(tree->distance);
	free(tree->states);
	*tree = (struct route_tree){ 0 };
	if (!NEW_ARRAY(tree->distance, nodes) || !NEW_ARRAY(tree->states, nodes) ||
	    !NEW_ARRAY(order, nodes))
		return sim_no_memory();
	count = plan_search(sim->topology, origin->hosts, origin->host_count, tree->distance,
			    order);
	tree_walk(sim, tree, order, count);
	free(order);
	return MIN(count, 0);
}

static struct ndn_route route_of(const struct sim *sim, const struct route_tree *tree,
				 uint32_t node)
{
	struct plan_next_hop hops[NDN_NEXT_HOPS_MAX];
	struct ndn_route route = { 0 };

	if (sim->rules.withdraw && tree->states[node].broken)
		return route;
	if (!tree->distance[node])
		return (struct ndn_route){ { producer_slot(&sim->nodes[node]) },
					   1,
					   NDN_ROUTE_ORIGIN };
	route.count = plan_next_hops(sim->topology, tree->distance, node, hops, ARRAY_SIZE(hops));
	for (unsigned int i = 0; i < route.count; i++)
		route.faces[i] = link_slot(sim, hops[i].link, node);
	return route;
}

static int route_install(struct sim *sim, uint32_t node, uint32_t number)
{
	const struct origin *origin = &sim->scene->origins.list[number];
	struct route_tree *tree = &sim->trees[number];
	int err = tree->states ? 0 : tree_compute(sim, tree, origin);
	struct ndn_route route;

	if (err)
		return err;
	route = route_of(sim, tree, node);
	tree->states[node].installed = true;
	err = fib_table_set(sim->nodes[node].fib, origin->prefix.data, origin->prefix.len, &route);
	return err ? fail(err, "the FIB refuses %s", NAME_URI(origin->prefix)) : 0;
}

void routes_supply(struct sim *sim, uint32_t node, uint32_t item)
{
	uint32_t origin = sim->items[item].origin;
	const struct route_state *states = sim->trees[origin].states;

	if (!states || !states[node].installed)
		sim->err = sim->err ?: route_install(sim, node, origin);
}

unsigned int routes_origin_hops(const struct sim *sim, uint32_t node, uint32_t item)
{
	const struct route_state *states = sim->trees[sim->items[item].origin].states;

	return states ? states[node].hops : 0;
}

void routes_forget(struct sim *sim)
{
	for (uint32_t i = 0; !sim->err && i < sim->scene->origins.count; i++)
		if (sim->trees[i].states)
			sim->err = tree_compute(sim, &sim->trees[i], &sim->scene->origins.list[i]);
}

void routes_release(struct sim *sim)
{
	for (uint32_t i = 0; sim->trees && i < sim->scene->origins.count; i++) {
		free(sim->trees[i].distance);
		free(sim->trees[i].states);
	}
	free(sim->trees);
}
