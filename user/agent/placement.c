// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/placement.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#include "user/datapath/scheme.h"
#include "user/util/log.h"

#define NAME_LIST_MAX 256

static int topology_take(struct placement *placement, const struct agent_config *config)
{
	int err = topology_load(config->topology, &config->topology_options, &placement->topology);
	struct plan plan = { .topology = placement->topology };
	int node;

	if (err)
		return err;
	node = topology_find(placement->topology, config->node);
	if (node < 0)
		return fail(-ENOENT, "%s has no node \"%s\"; \"ndnxdp plan %s\" lists its nodes",
			    config->topology, config->node, config->topology);
	placement->node = node;
	err = route_plan_build(&placement->routes, placement->topology, node, 1)
		      ?: route_plan_policy(&plan, node, &placement->policy);
	plan_release(&plan);
	return err;
}

static int sizes_choose(struct placement *placement, const struct agent_config *config)
{
	uint64_t cache = TABLES_DEFAULT_CACHE;

	if (config->cache != CONFIG_UNSET)
		cache = config->cache;
	else if (placement->topology)
		cache = topology_cache_slots(&placement->topology->nodes[placement->node], cache);
	if (cache > TABLES_CACHE_MAX)
		return fail(-EINVAL, "a cache of %" PRIu64 " packets is too large; use at most %u",
			    cache, TABLES_CACHE_MAX);
	placement->sizes = (struct table_sizes){ .cache = cache,
						 .cache_large = config->cache_large,
						 .pit = config->pit,
						 .fib = config->fib };
	table_sizes_resolve(&placement->sizes);
	/* The topology's prefixes do not eat into the default room for other routes. */
	if (!config->fib && placement->routes.prefix_count > placement->sizes.fib / 2)
		placement->sizes.fib *= 2 + placement->routes.prefix_count / placement->sizes.fib;
	return 0;
}

int placement_load(struct placement *placement, const struct agent_config *config)
{
	int err = 0;

	*placement = (struct placement){ .policy.scheme = config->topology ? NDN_SCHEME_BETW
									   : NDN_SCHEME_LCE };
	if (config->scheme)
		err = scheme_parse(config->scheme, &placement->policy);
	if (!err && config->topology)
		err = topology_take(placement, config);
	for (unsigned int i = 0; !err && i < config->port_count; i++)
		err = placement_check(placement, &config->ports[i]);
	return err ?: sizes_choose(placement, config);
}

void placement_release(struct placement *placement)
{
	route_plan_release(&placement->routes);
	if (placement->topology)
		topology_free(placement->topology);
	placement->topology = NULL;
}

/* The adjacent node that a face leads to, or a negative number. */
static int face_node(const struct placement *placement, const struct face_config *face)
{
	const char *name = face->neighbour[0] ? face->neighbour : face->name;
	int node = placement->topology && *name ? topology_find(placement->topology, name) : -1;

	return node >= 0 && topology_link_between(placement->topology, placement->node, node) ? node
											      : -1;
}

static bool has_face_to(const struct placement *placement, const struct router *router, int node)
{
	for (const struct face *face = router->faces; face; face = face_next(face))
		if (face_node(placement, &face->config) == node)
			return true;
	return false;
}

/* Lists the adjacent nodes; with a router, only those that none of its faces leads to. */
static const char *neighbours_list(const struct placement *placement, const struct router *router,
				   char list[NAME_LIST_MAX])
{
	const struct topology_node *nodes = placement->topology->nodes,
				   *own = &nodes[placement->node];
	size_t len = 0;

	list[0] = '\0';
	for (uint32_t i = 0; i < own->degree && len < NAME_LIST_MAX; i++) {
		uint32_t node = own->neighbours[i].node;

		if (!router || !has_face_to(placement, router, (int)node))
			len += snprintf(list + len, NAME_LIST_MAX - len, "%s%s", len ? ", " : "",
					nodes[node].name);
	}
	if (len >= NAME_LIST_MAX)
		memcpy(list + NAME_LIST_MAX - sizeof("..."), "...", sizeof("..."));
	return list;
}

int placement_check(const struct placement *placement, const struct face_config *face)
{
	char list[NAME_LIST_MAX];

	if (!placement->topology || !face->neighbour[0] || face_node(placement, face) >= 0)
		return 0;
	neighbours_list(placement, NULL, list);
	return fail(-EINVAL, "\"%s\" is no neighbour of %s in the topology; %s%s", face->neighbour,
		    placement->topology->nodes[placement->node].name,
		    *list ? "use one of: " : "it has none", list);
}

const char *placement_neighbour(const struct placement *placement, const struct face_config *face)
{
	int node = face_node(placement, face);

	if (node >= 0)
		return placement->topology->nodes[node].name;
	return face->neighbour[0] ? face->neighbour : NULL;
}

size_t placement_faces(const struct placement *placement, const struct router *router,
		       struct neighbour_face faces[NDN_FACES_MAX])
{
	size_t count = 0;

	for (const struct face *face = router->faces; face; face = face_next(face)) {
		int node = face_node(placement, &face->config);

		if (node >= 0)
			faces[count++] = (struct neighbour_face){ node, face->slot };
	}
	return count;
}

int placement_route(const struct placement *placement, struct router *router)
{
	struct neighbour_face faces[NDN_FACES_MAX];
	size_t count = placement_faces(placement, router, faces);

	return route_plan_apply(&placement->routes, placement->node, faces, count, &router->rib);
}

void placement_log_gaps(const struct placement *placement, const struct router *router)
{
	char list[NAME_LIST_MAX];

	if (!placement->topology)
		return;
	for (const struct face *face = router->faces; face; face = face_next(face))
		if (face->config.neighbour[0] && face_node(placement, &face->config) < 0)
			log_info("%s leads to %s, which is no neighbour in this topology",
				 FACE_NAME(face), face->config.neighbour);
	if (*neighbours_list(placement, router, list))
		log_info(
			"no face leads to %s yet; add one with \"ndnxdp face add URI --neighbour NODE\"",
			list);
}
