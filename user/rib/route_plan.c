// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/rib/route_plan.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "user/util/log.h"

/* A prefix and one node that hosts it. */
struct hosting {
	struct span prefix;
	uint32_t node;
};

struct builder {
	const struct topology *topology;
	struct route_plan *plan;
	struct hosting *hostings;
	size_t hosting_count;
	uint64_t *nearest; /* Each node's distance to the nearest host of the prefix in hand. */
	uint64_t *distance;
	struct plan_next_hop *next_hops;
};

static int no_memory(void)
{
	return fail(-ENOMEM, "out of memory while planning routes");
}

int route_plan_prefix_parse(struct name_buf *prefix, const char *uri, const char *node)
{
	char place[TOPOLOGY_NAME_MAX + 32];
	int err;

	snprintf(place, sizeof(place), "node %s of the topology", node);
	log_place(place);
	err = rib_prefix_parse(prefix, uri);
	log_place(NULL);
	return err;
}

static int hosting_add(struct builder *b, uint32_t node, const char *uri)
{
	struct name_buf name;
	uint8_t *bytes;

	if (route_plan_prefix_parse(&name, uri, b->topology->nodes[node].name))
		return -EINVAL;
	bytes = malloc(name.len + 1);
	if (!bytes)
		return no_memory();
	memcpy(bytes, name.data, name.len);
	b->hostings[b->hosting_count++] = (struct hosting){ { bytes, name.len }, node };
	return 0;
}

static int hosting_compare(const void *a, const void *b)
{
	return prefix_compare(((const struct hosting *)a)->prefix,
			      ((const struct hosting *)b)->prefix);
}

static int hostings_collect(struct builder *b)
{
	int err = 0;

	for (uint32_t v = 0; !err && v < b->topology->node_count; v++)
		for (uint32_t i = 0; !err && i < b->topology->nodes[v].prefix_count; i++)
			err = hosting_add(b, v, b->topology->nodes[v].prefixes[i]);
	qsort(b->hostings, b->hosting_count, sizeof(*b->hostings), hosting_compare);
	return err;
}

static int hop_append(struct planned_hops *list, struct planned_hop hop)
{
	if (list->count == list->room) {
		struct planned_hop *grown =
			reallocarray(list->hops, 2 * list->room + 4, sizeof(hop));

		if (!grown)
			return no_memory();
		list->hops = grown;
		list->room = 2 * list->room + 4;
	}
	list->hops[list->count++] = hop;
	return 0;
}

static int node_plan(struct builder *b, uint32_t node, uint32_t prefix)
{
	struct planned_hops *list = &b->plan->nodes[node - b->plan->first_node];
	unsigned int count;
	int err = 0;

	if (!b->nearest[node])
		return hop_append(list, (struct planned_hop){ prefix, node, 0 });
	count = plan_next_hops(b->topology, b->nearest, node, b->next_hops,
			       b->topology->nodes[node].degree);
	for (const struct plan_next_hop *hop = b->next_hops; !err && count--; hop++)
		err = hop_append(list, (struct planned_hop){ prefix, hop->node, hop->cost });
	return err;
}

/* Plans the prefix of the hostings from *at on, which the plan takes over, and moves past them. */
static int prefix_plan(struct builder *b, size_t *at)
{
	struct route_plan *plan = b->plan;
	struct hosting *first = &b->hostings[*at];
	int err = plan_distances(b->topology, first->node, b->nearest);

	while (!err && ++*at < b->hosting_count && !hosting_compare(first, &b->hostings[*at])) {
		err = plan_distances(b->topology, b->hostings[*at].node, b->distance);
		for (uint32_t v = 0; !err && v < b->topology->node_count; v++)
			if (b->distance[v] < b->nearest[v])
				b->nearest[v] = b->distance[v];
	}
	for (uint32_t i = 0; !err && i < plan->node_count; i++)
		err = node_plan(b, plan->first_node + i, plan->prefix_count);
	plan->prefixes[plan->prefix_count++] = first->prefix;
	first->prefix.data = NULL;
	return err;
}

static int builder_alloc(struct builder *b)
{
	size_t nodes = b->topology->node_count, hostings = 1;

	for (size_t v = 0; v < nodes; v++)
		hostings += b->topology->nodes[v].prefix_count;
	b->hostings = calloc(hostings, sizeof(*b->hostings));
	b->nearest = calloc(nodes + 1, sizeof(*b->nearest));
	b->distance = calloc(nodes + 1, sizeof(*b->distance));
	b->next_hops = calloc(nodes + 1, sizeof(*b->next_hops));
	b->plan->prefixes = calloc(hostings, sizeof(*b->plan->prefixes));
	b->plan->nodes = calloc(b->plan->node_count, sizeof(*b->plan->nodes));
	if (b->hostings && b->nearest && b->distance && b->next_hops && b->plan->prefixes &&
	    b->plan->nodes)
		return 0;
	return no_memory();
}

static void builder_free(struct builder *b)
{
	for (size_t i = 0; i < b->hosting_count; i++)
		free((void *)b->hostings[i].prefix.data);
	free(b->hostings);
	free(b->nearest);
	free(b->distance);
	free(b->next_hops);
}

int route_plan_build(struct route_plan *plan, const struct topology *topology, uint32_t first_node,
		     uint32_t node_count)
{
	struct builder b = { .topology = topology, .plan = plan };
	int err;

	*plan = (struct route_plan){ .first_node = first_node, .node_count = node_count };
	err = builder_alloc(&b) ?: hostings_collect(&b);
	for (size_t at = 0; !err && at < b.hosting_count;)
		err = prefix_plan(&b, &at);
	builder_free(&b);
	if (err)
		route_plan_release(plan);
	return err;
}

void route_plan_release(struct route_plan *plan)
{
	for (uint32_t i = 0; i < plan->prefix_count; i++)
		free((void *)plan->prefixes[i].data);
	for (uint32_t i = 0; plan->nodes && i < plan->node_count; i++)
		free(plan->nodes[i].hops);
	free(plan->prefixes);
	free(plan->nodes);
	*plan = (struct route_plan){ 0 };
}

static int hop_apply(struct rib *rib, struct span prefix, const struct planned_hop *planned,
		     const struct neighbour_face *faces, size_t face_count)
{
	struct rib_hop hop = { .cost = planned->cost, .origin = RIB_ORIGIN_TOPOLOGY };
	int err = 0;

	for (size_t i = 0; !err && i < face_count; i++) {
		hop.face = faces[i].face;
		if (faces[i].node == planned->node)
			err = rib_add(rib, prefix, &hop);
	}
	return err;
}

static int node_apply(const struct route_plan *plan, uint32_t node,
		      const struct neighbour_face *faces, size_t face_count, struct rib *rib)
{
	const struct planned_hops *list = &plan->nodes[node - plan->first_node];
	size_t at = 0;
	int err = 0;

	/* A prefix that no face leads to keeps its entry, so a later face is sure to find room. */
	for (uint32_t i = 0; !err && i < plan->prefix_count; i++) {
		bool here = false;

		for (; !err && at < list->count && list->hops[at].prefix == i; at++) {
			here = list->hops[at].node == node;
			err = hop_apply(rib, plan->prefixes[i], &list->hops[at], faces, face_count);
		}
		err = err
			      ?: rib_set_place(rib, plan->prefixes[i],
					       here ? RIB_PLACE_HERE : RIB_PLACE_ELSEWHERE);
	}
	return err;
}

int route_plan_apply(const struct route_plan *plan, uint32_t node,
		     const struct neighbour_face *faces, size_t face_count, struct rib *rib)
{
	uint32_t missing = 0;
	int err;

	for (uint32_t i = 0; i < plan->prefix_count; i++)
		missing += !rib_find(rib, plan->prefixes[i]);
	err = rib_check_room(rib, missing);
	if (err)
		return err;
	rib_replan_begin(rib);
	if (plan->prefix_count)
		err = node_apply(plan, node, faces, face_count, rib);
	rib_replan_end(rib);
	return err;
}

int route_plan_policy(struct plan *plan, uint32_t node, struct ndn_policy *policy)
{
	bool ego = policy->scheme == NDN_SCHEME_EGO;
	const struct plan_centrality *centrality = ego ? &plan->ego : &plan->betweenness;
	int err = 0;

	if (policy->scheme == NDN_SCHEME_MODULARITY) {
		err = plan_add_communities(plan, NULL);
		policy->module = err ? 0 : plan->communities.of_node[node];
	} else if (ego || policy->scheme == NDN_SCHEME_BETW) {
		err = ego ? plan_add_ego(plan) : plan_add_betweenness(plan);
		policy->centrality = err ? 0 : centrality->units[node];
		policy->centrality_max = centrality->units_max;
	}
	return err;
}
