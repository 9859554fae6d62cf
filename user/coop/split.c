// SPDX-License-Identifier: GPL-2.0-or-later
/* Shares of the equal paths: over the nearest holders, and over the faces towards each. */
#include <math.h>
#include <sys/param.h>

#include "user/coop/controller.h"

/* Beyond NDN_SPLIT_WAYS, the first choices share all requests. */
struct ndn_split split_of(const struct split_choice *choices, unsigned int count)
{
	struct ndn_split split = { 0 };
	double total = 0, sum = 0;

	count = MIN(count, NDN_SPLIT_WAYS);
	for (unsigned int i = 0; i < count; i++)
		total += choices[i].weight;
	for (unsigned int i = 0; i < count; i++) {
		sum += choices[i].weight;
		split.choices[i] = choices[i].value;
		split.bounds[i] = lrint(sum / total * NDN_SPLIT_WHOLE);
	}
	return split;
}

uint64_t origin_distance(const struct coop *coop, uint32_t number)
{
	const struct origin *origin = &coop->config.atlas->origins.list[number];
	uint64_t least = PLAN_UNREACHABLE;

	for (uint32_t i = 0; i < origin->host_count; i++)
		least = MIN(least, coop->reach[origin->hosts[i]].distance);
	return least;
}

/* Links are undirected, so the neighbours' own searches serve all targets. */
static struct ndn_split faces_towards(const struct coop *coop, uint32_t target,
				      const struct neighbour_face *faces, size_t count)
{
	const struct atlas *atlas = coop->config.atlas;
	struct split_choice choices[NDN_SPLIT_WAYS];
	unsigned int found = 0;

	for (const struct neighbour_face *f = faces; f < faces + count && found < NDN_SPLIT_WAYS;
	     f++) {
		const struct nice_reach *onward = nice_reach(atlas->nice, f->node);
		uint64_t distance = coop->reach[target].distance;

		if (onward && coop->config.tables->faces[f->face].flags & NDN_FACE_UP &&
		    onward[target].distance < distance &&
		    distance - onward[target].distance ==
			    topology_link_between(atlas->topology, coop->config.node, f->node)
				    ->cost)
			choices[found++] = (struct split_choice){ f->face, onward[target].paths };
	}
	return split_of(choices, found);
}

void coop_set_faces(struct coop *coop, const struct neighbour_face *faces, size_t count)
{
	const struct tables *tables = coop->config.tables;
	uint32_t nodes = MIN(coop->config.atlas->topology->node_count, tables->targets_count - 1);

	for (uint32_t v = 0; v < nodes; v++)
		tables->targets[v + 1].faces = faces_towards(coop, v, faces, count);
}
