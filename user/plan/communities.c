// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/communities.h"

#include <stdio.h>
#include <string.h>

#include "user/plan/bisect.h"
#include "user/plan/common.h"
#include "user/plan/graph.h"
#include "user/plan/mcl.h"
#include "user/util/text.h"

/* Nodes times links times possible removals. Beyond it, a run can take minutes. */
#define GIRVAN_NEWMAN_WORK_MAX 3e9

static int modularity_of(const struct topology *topology, const uint32_t *community, double *q)
{
	double ends = 2.0 * topology->link_count, inside = 0, expected = 0, *degrees;

	if (!NEW_ARRAY(degrees, topology->node_count))
		return plan_no_memory();
	for (uint32_t i = 0; i < topology->link_count; i++)
		inside += 2 * (community[topology->links[i].a] == community[topology->links[i].b]);
	for (uint32_t v = 0; v < topology->node_count; v++)
		degrees[community[v]] += topology->nodes[v].degree;
	for (uint32_t c = 0; c < topology->node_count; c++)
		expected += degrees[c] * degrees[c];
	free(degrees);
	*q = ends ? (inside * ends - expected) / (ends * ends) : 0;
	return 0;
}

static int find_eigenvector(const struct topology *topology, uint32_t count, uint32_t *community)
{
	return bisect_by_modularity(topology, count ?: topology->node_count, community);
}

static int find_spectral(const struct topology *topology, uint32_t count, uint32_t *community)
{
	return bisect_by_laplacian(topology, count ?: topology->part_count + 1, community);
}

/* What is left of a topology as Girvan and Newman's method takes its links away. */
struct erosion {
	struct topology rest;
	double *betweenness; /* By link. */
	uint32_t *part;
};

static uint32_t erosion_parts(struct erosion *erosion)
{
	const struct topology *rest = &erosion->rest;

	sets_init(erosion->part, rest->node_count);
	for (uint32_t i = 0; i < rest->link_count; i++)
		set_join(erosion->part, rest->links[i].a, rest->links[i].b);
	return sets_number(erosion->part, rest->node_count);
}

/* Removes the link of highest betweenness, and the first one where several tie. */
static int erosion_step(struct erosion *erosion)
{
	struct topology *rest = &erosion->rest;
	int err = graph_link_betweenness(rest, erosion->betweenness);
	uint32_t top = 0;

	if (err)
		return err;
	for (uint32_t i = 1; i < rest->link_count; i++)
		if (erosion->betweenness[i] > erosion->betweenness[top] * (1 + TIE_TOLERANCE))
			top = i;
	memmove(rest->links + top, rest->links + top + 1,
		(--rest->link_count - top) * sizeof(*rest->links));
	return 0;
}

/* Stops at @count parts. With no count it goes on to the end, and keeps the best modularity. */
static int erode(const struct topology *topology, struct erosion *erosion, uint32_t count,
		 uint32_t *community)
{
	double best = -1, q;

	for (;;) {
		uint32_t parts = erosion_parts(erosion);
		int err = modularity_of(topology, erosion->part, &q);

		if (err)
			return err;
		if (count || q > best) {
			best = q;
			memcpy(community, erosion->part, topology->node_count * sizeof(*community));
		}
		if (parts == (count ?: topology->node_count))
			return 0;
		err = erosion_step(erosion);
		if (err)
			return err;
	}
}

/* igraph's own version always removes every link, and lets rounding noise break ties. */
static int find_girvan_newman(const struct topology *topology, uint32_t count, uint32_t *community)
{
	uint32_t nodes = topology->node_count, links = topology->link_count;
	double removals = (double)links - nodes + (count ?: nodes);
	struct erosion erosion = { .rest = { .node_count = nodes, .link_count = links } };
	int err;

	if (removals * nodes * links > GIRVAN_NEWMAN_WORK_MAX)
		return fail(-E2BIG,
			    "girvan-newman would take too long on %u nodes and %u links; "
			    "use eigenvector:COUNT or spectral:COUNT",
			    nodes, links);
	if (NEW_ARRAY(erosion.rest.links, links) && NEW_ARRAY(erosion.betweenness, links) &&
	    NEW_ARRAY(erosion.part, nodes)) {
		memcpy(erosion.rest.links, topology->links, links * sizeof(*topology->links));
		err = erode(topology, &erosion, count, community);
	} else {
		err = plan_no_memory();
	}
	free(erosion.rest.links);
	free(erosion.betweenness);
	free(erosion.part);
	return err;
}

static int find_mcl(const struct topology *topology, uint32_t *community)
{
	struct mcl_link *links;
	int count;

	if (!NEW_ARRAY(links, topology->link_count))
		return plan_no_memory();
	for (uint32_t i = 0; i < topology->link_count; i++)
		links[i] = (struct mcl_link){ topology->links[i].a, topology->links[i].b, 1 };
	count = mcl_cluster(topology->node_count, links, topology->link_count, community);
	free(links);
	return count < 0 ? count : 0;
}

/* A method either takes a count or settles it by itself. Its numbers are below the node count. */
static const struct method {
	const char *name, *other_names;
	int (*find_counted)(const struct topology *topology, uint32_t count, uint32_t *community);
	int (*find)(const struct topology *topology, uint32_t *community);
} methods[] = {
	[COMMUNITIES_EIGENVECTOR] = { "eigenvector", "leading-eigenvector|eigen|eig|newman-eig",
				      .find_counted = find_eigenvector },
	[COMMUNITIES_GIRVAN_NEWMAN] = { "girvan-newman", "newman-girvan|gn",
					.find_counted = find_girvan_newman },
	[COMMUNITIES_SPECTRAL] = { "spectral", "spectral-bisection|fiedler",
				   .find_counted = find_spectral },
	[COMMUNITIES_LEIDEN] = { "leiden", .find = graph_leiden },
	[COMMUNITIES_MCL] = { "mcl", "markov", .find = find_mcl },
};

const char *communities_method_name(enum community_method method)
{
	return methods[method].name;
}

static const struct method *method_named(const char *text, int len)
{
	char name[32];

	snprintf(name, sizeof(name), "%.*s", len, text);
	for (char *c = name; (c = strchr(c, '_'));)
		*c = '-';
	for (const struct method *m = methods; m < methods + ARRAY_SIZE(methods); m++)
		if (!strcasecmp(name, m->name) ||
		    (m->other_names && text_is_one_of(name, m->other_names)))
			return m;
	return NULL;
}

int communities_parse(const char *text, struct community_request *request)
{
	const char *colon = strchrnul(text, ':');
	const struct method *method = method_named(text, (int)(colon - text));
	uint64_t count = 0;

	if (!method)
		return fail(-EINVAL,
			    "unknown community method \"%s\"; use eigenvector, girvan-newman, "
			    "spectral, leiden or mcl",
			    text);
	if (*colon && !method->find_counted)
		return fail(-EINVAL,
			    "%s settles the number of communities itself; "
			    "leave out \"%s\", or use girvan-newman or spectral",
			    method->name, colon);
	if (*colon && parse_u64(colon + 1, 1, TOPOLOGY_NODES_MAX, &count))
		return fail(-EINVAL, "the count in \"%s\" must be a whole number from 1 to %d",
			    text, TOPOLOGY_NODES_MAX);
	*request = (struct community_request){ method - methods, count };
	return 0;
}

static int count_check(const struct topology *topology, uint32_t count)
{
	if (count > topology->node_count)
		return fail(-EINVAL, "%u communities are impossible among %u nodes; ask for fewer",
			    count, topology->node_count);
	if (count && count < topology->part_count)
		return fail(-EINVAL,
			    "%u disconnected parts, so %u communities are impossible; "
			    "ask for %u or more, or use --largest",
			    topology->part_count, count, topology->part_count);
	return 0;
}

static int renumber(const struct topology *topology, struct communities *communities)
{
	uint32_t *number, *of_node = communities->of_node;

	if (!NEW_ARRAY(number, topology->node_count))
		return plan_no_memory();
	for (uint32_t v = 0; v < topology->node_count; v++) {
		if (!number[of_node[v]])
			number[of_node[v]] = ++communities->count;
		of_node[v] = number[of_node[v]] - 1;
	}
	free(number);
	return 0;
}

int communities_find(const struct topology *topology, const struct community_request *request,
		     struct communities *communities)
{
	const struct method *method = &methods[request->method];
	struct communities found = { .method = request->method };
	int err = count_check(topology, request->count);

	if (err)
		return err;
	if (!NEW_ARRAY(found.of_node, topology->node_count))
		return plan_no_memory();
	err = method->find ? method->find(topology, found.of_node)
			   : method->find_counted(topology, request->count, found.of_node);
	err = err ?: renumber(topology, &found) ?: modularity_of(topology, found.of_node, &found.modularity);
	if (err) {
		free(found.of_node);
		return err;
	}
	if (found.count < request->count)
		log_info("%s found only %u communities, as no further split raises modularity; "
			 "girvan-newman and spectral give any count",
			 method->name, found.count);
	*communities = found;
	return 0;
}
