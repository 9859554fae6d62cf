// SPDX-License-Identifier: GPL-2.0-or-later
/* Neighbours notice a failure at once, as they do a loss of carrier. */
#include <string.h>

#include "user/sim/engine.h"

/* Reads "A,B". A name may hold commas itself, so every comma is tried. */
static int link_find(const struct topology *topology, const char *text)
{
	char first[TOPOLOGY_NAME_MAX + 1];

	for (const char *comma = strchr(text, ','); comma; comma = strchr(comma + 1, ',')) {
		const struct topology_link *link = NULL;
		int a, b = topology_find(topology, comma + 1 + strspn(comma + 1, " "));

		snprintf(first, sizeof(first), "%.*s", (int)(comma - text), text);
		a = topology_find(topology, first);
		if (a >= 0 && b >= 0)
			link = topology_link_between(topology, a, b);
		if (link)
			return (int)(link - topology->links);
	}
	return -ENOENT;
}

int failures_check(const struct topology *topology, const struct sim_setup *setup)
{
	for (unsigned int i = 0; i < setup->failed_nodes.count; i++)
		if (topology_find(topology, setup->failed_nodes.names[i]) < 0)
			return fail(-ENOENT,
				    "--fail: no node is called \"%s\"; \"ndnxdp plan\" lists them",
				    setup->failed_nodes.names[i]);
	for (unsigned int i = 0; i < setup->failed_links.count; i++)
		if (link_find(topology, setup->failed_links.names[i]) < 0)
			return fail(-ENOENT,
				    "--fail-link is \"%s\"; expected two adjacent nodes, as in A,B",
				    setup->failed_links.names[i]);
	return 0;
}

static void link_fail(struct sim *sim, uint32_t number)
{
	const struct topology_link *ends = &sim->topology->links[number];
	struct sim_link *link = &sim->links[number];

	link->failed = true;
	network_set_face(sim, ends->a, link->slots[0], false);
	network_set_face(sim, ends->b, link->slots[1], false);
}

static void producer_fail(struct sim *sim, uint32_t node)
{
	sim->nodes[node].serving = false;
	network_set_face(sim, node, producer_slot(&sim->nodes[node]), false);
}

static void node_fail(struct sim *sim, uint32_t node)
{
	sim->nodes[node].failed = true;
	producer_fail(sim, node);
	for (uint32_t i = 0; i < sim->nodes[node].degree; i++)
		link_fail(sim, sim->topology->nodes[node].neighbours[i].link);
}

static void origin_fail(struct sim *sim, uint32_t number)
{
	const struct origin *origin = &sim->scene->origins.list[number];

	for (uint32_t i = 0; i < origin->host_count; i++)
		producer_fail(sim, origin->hosts[i]);
}

/* Fails the first of a shuffled list, so a larger share takes those of a smaller one too. */
static int share_fail(struct sim *sim, struct chance *streams, uint32_t count, double share,
		      void (*fail_one)(struct sim *sim, uint32_t number))
{
	struct chance chance = { chance_bits(streams) };
	uint32_t *order, wanted = lround(share * count);

	if (!NEW_ARRAY(order, count))
		return sim_no_memory();
	for (uint32_t i = 0; i < count; i++)
		order[i] = i;
	for (uint32_t i = 0; i < wanted; i++) {
		uint32_t drawn = i + chance_below(&chance, count - i);

		fail_one(sim, order[drawn]);
		order[drawn] = order[i];
	}
	free(order);
	return 0;
}

int failures_apply(struct sim *sim)
{
	struct chance streams = chance_start(sim->seed, CHANCE_FAILURES);
	const struct topology *topology = sim->topology;
	const struct sim_setup *setup = sim->setup;
	int err;

	for (unsigned int i = 0; i < setup->failed_nodes.count; i++)
		node_fail(sim, topology_find(topology, setup->failed_nodes.names[i]));
	for (unsigned int i = 0; i < setup->failed_links.count; i++)
		link_fail(sim, link_find(topology, setup->failed_links.names[i]));
	err = share_fail(sim, &streams, topology->node_count, setup->fail_nodes, node_fail);
	err = err ?: share_fail(sim, &streams, topology->link_count, setup->fail_links, link_fail);
	err = err
		      ?: share_fail(sim, &streams, sim->scene->origins.count, setup->fail_origins,
				    origin_fail);
	if (err)
		return err;
	users_drop_failed(sim);
	survival_note_failures(sim);
	if (sim->rules.withdraw)
		routes_forget(sim);
	return sim->err ?: workload_skip_failed(sim);
}
