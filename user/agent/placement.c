// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/placement.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#include "user/coop/coop.h"
#include "user/datapath/regions.h"
#include "user/datapath/rescue.h"
#include "user/datapath/scheme.h"
#include "user/util/log.h"

#define NAME_LIST_MAX 256

static int policy_plan(struct placement *placement, const struct agent_config *config)
{
	struct plan plan = { .topology = placement->topology };
	struct community_request request;
	int err = 0;

	config_blame(config, "communities");
	if (config->communities)
		err = communities_parse(config->communities, &request)
			      ?: plan_add_communities(&plan, &request);
	err = err ?: route_plan_policy(&plan, placement->node, &placement->policy);
	plan_release(&plan);
	return err;
}

static int topology_take(struct placement *placement, const struct agent_config *config)
{
	int err, node;

	config_blame(config, "topology");
	err = topology_load(config->topology, &config->topology_options, &placement->topology);
	if (err)
		return err;
	config_blame(config, "node");
	node = topology_find(placement->topology, config->node);
	if (node < 0)
		return fail(-ENOENT, "%s has no node \"%s\"; \"ndnxdp plan %s\" lists its nodes",
			    config->topology, config->node, config->topology);
	placement->node = node;
	log_place(config->topology);
	return route_plan_build(&placement->routes, placement->topology, node, 1)
		       ?: policy_plan(placement, config);
}

static int sizes_choose(struct placement *placement, const struct agent_config *config)
{
	size_t prefixes =
		placement->routes.prefix_count + config->route_count + config->strategy_count;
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
						 .fib = config->fib,
						 .sit = config->sit };
	if (!config->sit && config->sit_prefixes.count)
		placement->sizes.sit = TABLES_DEFAULT_SIT;
	/* Agents that share a key may want routes to each other. */
	if (placement->topology && config->key.len)
		prefixes += placement->topology->node_count;
	coop_table_sizes(&placement->policy, placement->topology, &placement->sizes);
	table_sizes_resolve(&placement->sizes);
	/* These prefixes do not eat into the default room for other routes. */
	if (!config->fib && prefixes > placement->sizes.fib / 2)
		placement->sizes.fib *= 2 + prefixes / placement->sizes.fib;
	return 0;
}

int placement_load(struct placement *placement, const struct agent_config *config)
{
	int err = 0;

	*placement = (struct placement){ .policy.scheme = config->topology ? NDN_SCHEME_BETW
									   : NDN_SCHEME_LCE };
	if (config->scheme)
		err = scheme_parse(config->scheme, &placement->policy);
	/* This waits until here because a lab makes the key after it has checked its settings. */
	if (!err && scheme_cooperates(&placement->policy) && !config->key.len)
		err = fail(
			-EINVAL,
			"scheme %s needs --key-file; routers sign the digests that they exchange",
			config->scheme);
	if (!err && config->topology)
		err = topology_take(placement, config);
	log_place(NULL);
	if (config->module != CONFIG_UNSET)
		placement->policy.module = config->module;
	return err ?: sizes_choose(placement, config);
}

static void rescue_publish(const struct agent_config *config, struct tables *tables)
{
	struct ndn_rescue rescue = { 0 };
	struct name_buf prefix;

	rescue_parse(config->rescue ?: "none", &rescue);
	rescue_set_flood_rate(&rescue, config->flood_rate);
	for (unsigned int i = 0; i < config->sit_prefixes.count; i++)
		if (!rib_prefix_parse(&prefix, config->sit_prefixes.items[i]))
			rescue_add_prefix(&rescue, tables, name_span(&prefix));
	if (rescue.mode >= NDN_RESCUE_SIT && !rescue.prefix_count)
		log_info(
			"rescue %s can only flood, as no --sit-prefix names items that leave trails",
			config->rescue);
	tables->settings->rescue = rescue;
}

void placement_publish(const struct placement *placement, const struct agent_config *config,
		       struct tables *tables)
{
	struct ndn_policy policy = placement->policy, *live = &tables->settings->policy;

	/* What was learnt from the neighbours holds until they have been asked again. */
	if (!placement->topology && policy.scheme == NDN_SCHEME_EGO &&
	    live->scheme == NDN_SCHEME_EGO) {
		policy.centrality = live->centrality;
		policy.centrality_max = live->centrality_max;
	}
	*live = policy;
	rescue_publish(config, tables);
	regions_set(tables, config->regions.items, config->regions.count);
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

int placement_check_faces(const struct placement *placement, const struct agent_config *config)
{
	int err = 0;

	for (size_t i = 0; !err && i < config->face_count; i++) {
		config_blame_line(config, config->faces[i].line);
		err = placement_check(placement, &config->faces[i].face);
	}
	log_place(NULL);
	return err;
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
