// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/roles.h"

#include <stdio.h>
#include <string.h>

#include "user/plan/common.h"
#include "user/sim/chance.h"
#include "user/sim/setup.h"

#define ORIGIN_PREFIX "/origin"

static int origin_set(struct topology_node *node)
{
	node->prefixes = malloc(sizeof(char *));
	if (!node->prefixes || !(node->prefixes[0] = strdup(ORIGIN_PREFIX)))
		return sim_no_memory();
	node->prefix_count = 1;
	node->cache = 0;
	node->users = 0;
	return 0;
}

static int leaves_assign(struct topology *topology)
{
	struct topology_node *origin = NULL;
	bool has_leaves = false;

	for (struct topology_node *node = topology->nodes + topology->node_count;
	     node-- > topology->nodes;) {
		node->users = node->degree == 1;
		has_leaves |= node->users;
		origin = node->users ? origin : node;
	}
	if (!origin || !has_leaves)
		return fail(
			-EINVAL,
			"--roles leaves needs nodes with one link and others with more; use --roles all");
	return origin_set(origin);
}

/* Each node takes one of the roles that are left, so that every assignment is as likely. */
static int shares_assign(struct topology *topology, double cache_share, double user_share,
			 uint64_t seed)
{
	struct chance chance = chance_start(seed, CHANCE_ROLES);
	uint32_t count = topology->node_count, origins = 1;
	uint32_t caches = lround(cache_share * count), users = lround(user_share * count);
	int err = 0;

	if (!users || caches + users + origins > count)
		return fail(
			-EINVAL,
			"--roles leaves no node for a user or for the origin; use other shares or more nodes");
	for (uint32_t v = 0; !err && v < count; v++) {
		uint32_t draw = chance_below(&chance, count - v);
		struct topology_node *node = &topology->nodes[v];

		node->cache = draw < caches ? TOPOLOGY_CACHE_DEFAULT : 0;
		node->users = !node->cache && draw < caches + users;
		if (draw == caches + users && origins) {
			origins = 0;
			err = origin_set(node);
		}
		caches -= node->cache != 0;
		users -= node->users;
	}
	return err;
}

int roles_assign(struct topology *topology, const char *text, uint64_t seed)
{
	char copy[64], *second = copy;
	double caches, users;

	if (!text || !strcmp(text, "all"))
		return 0;
	for (uint32_t v = 0; v < topology->node_count; v++)
		if (topology->nodes[v].prefix_count || topology->nodes[v].users != 1 ||
		    topology->nodes[v].cache != TOPOLOGY_CACHE_DEFAULT)
			return fail(
				-EINVAL,
				"the topology has prefix=, cache= or users= of its own; leave out --roles");
	if (!strcmp(text, "leaves"))
		return leaves_assign(topology);
	snprintf(copy, sizeof(copy), "%s", text);
	strsep(&second, ",");
	if (!second || parse_double(copy, 0, 1, &caches) || parse_double(second, 0, 1, &users))
		return fail(-EINVAL,
			    "--roles is \"%s\"; expected all, leaves, or two shares like 0.3,0.3",
			    text);
	return shares_assign(topology, caches, users, seed);
}
