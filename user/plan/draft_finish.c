// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns a draft into the canonical form of its topology. */
#include <math.h>
#include <string.h>

#include "user/plan/draft.h"

#define COST_UNIT_MAX 1000000
#define LEFT_OUT UINT32_MAX

struct finish {
	struct draft *draft;
	struct topology *topology;
	uint32_t *order; /* The draft's nodes that are kept, by name. */
	uint32_t count;
	uint32_t *part;	  /* By draft index. */
	uint32_t *number; /* By draft index: the node's number in the topology, or LEFT_OUT. */
};

static int compare_names(const void *a, const void *b, void *context)
{
	const struct draft_node *nodes = context;

	return strverscmp(nodes[*(const uint32_t *)a].node.key,
			  nodes[*(const uint32_t *)b].node.key);
}

static void sort_nodes(struct finish *f)
{
	for (uint32_t i = 0; i < f->draft->node_count; i++) {
		f->number[i] = LEFT_OUT;
		if (!f->draft->nodes[i].dropped)
			f->order[f->count++] = i;
	}
	qsort_r(f->order, f->count, sizeof(*f->order), compare_names, f->draft->nodes);
}

/* Among parts of one size, the one with the first name wins. */
static int keep_largest(struct finish *f)
{
	uint32_t *size, best = f->part[f->order[0]], kept = 0;

	if (!NEW_ARRAY(size, f->draft->node_count))
		return plan_no_memory();
	for (uint32_t v = 0; v < f->count; v++)
		size[f->part[f->order[v]]]++;
	for (uint32_t v = 0; v < f->count; v++)
		if (size[f->part[f->order[v]]] > size[best])
			best = f->part[f->order[v]];
	for (uint32_t v = 0; v < f->count; v++)
		if (f->part[f->order[v]] == best)
			f->order[kept++] = f->order[v];
	f->count = kept;
	free(size);
	return 0;
}

static int take_nodes(struct finish *f)
{
	struct topology *topology = f->topology;
	bool any_users = false, any_cache = false;

	if (!NEW_ARRAY(topology->nodes, f->count))
		return plan_no_memory();
	for (uint32_t v = 0; v < f->count; v++) {
		struct draft_node *node = &f->draft->nodes[f->order[v]];

		any_users |= node->has_users;
		any_cache |= node->has_cache;
		f->number[f->order[v]] = v;
		topology->nodes[topology->node_count++] = node->node;
		node->node = (struct topology_node){ 0 };
	}
	for (uint32_t v = 0; v < f->count; v++) {
		if (!any_users)
			topology->nodes[v].users = 1;
		if (!any_cache)
			topology->nodes[v].cache = TOPOLOGY_CACHE_DEFAULT;
	}
	return 0;
}

static int take_link(struct finish *f, const struct draft_link *link)
{
	uint32_t a = f->number[link->ends[0]], b = f->number[link->ends[1]];
	struct topology *topology = f->topology;

	if (a == LEFT_OUT || b == LEFT_OUT)
		return 0;
	if (topology->weighted && !link->weight) {
		f->draft->text->line = link->line;
		return text_fail(
			f->draft->text,
			"the link between %s and %s has no %s; give it one, or leave out --weight",
			topology->nodes[a].name, topology->nodes[b].name,
			f->draft->options->weight);
	}
	topology->links[topology->link_count++] = (struct topology_link){
		.a = a < b ? a : b,
		.b = a < b ? b : a,
		.delay_us = (uint32_t)llround(link->delay_ms * 1000),
		.cost = llround((topology->weighted ? link->weight : 1) * COST_UNIT_MAX),
	};
	return 0;
}

static int compare_links(const void *left, const void *right)
{
	const struct topology_link *x = left, *y = right;

	return COMPARE(x->a, y->a) ?: COMPARE(x->b, y->b);
}

static void shrink_costs(struct topology *topology)
{
	uint64_t divisor = COST_UNIT_MAX;

	for (uint32_t i = 0; i < topology->link_count; i++)
		while (divisor > 1 && topology->links[i].cost % divisor)
			divisor /= 10;
	for (uint32_t i = 0; i < topology->link_count; i++)
		topology->links[i].cost /= divisor;
	topology->cost_unit = COST_UNIT_MAX / divisor;
}

static int take_links(struct finish *f)
{
	struct topology *topology = f->topology;
	int err = 0;

	topology->weighted = f->draft->options->weight;
	if (!NEW_ARRAY(topology->links, HASH_COUNT(f->draft->links)))
		return plan_no_memory();
	for (struct draft_link_entry *entry = f->draft->links; entry && !err;
	     entry = entry->hh.next)
		err = take_link(f, &entry->link);
	qsort(topology->links, topology->link_count, sizeof(*topology->links), compare_links);
	shrink_costs(topology);
	return err;
}

/* The links are sorted, so each list comes out in ascending order. */
static int list_neighbours(struct topology *topology)
{
	struct topology_neighbour *next = NEW_ARRAY(topology->adjacency, 2 * topology->link_count);
	struct topology_node *nodes = topology->nodes;

	if (!next)
		return plan_no_memory();
	for (uint32_t i = 0; i < topology->link_count; i++) {
		nodes[topology->links[i].a].degree++;
		nodes[topology->links[i].b].degree++;
	}
	for (uint32_t v = 0; v < topology->node_count; v++) {
		nodes[v].neighbours = next;
		next += nodes[v].degree;
		nodes[v].degree = 0;
	}
	for (uint32_t i = 0; i < topology->link_count; i++) {
		uint32_t a = topology->links[i].a, b = topology->links[i].b;

		nodes[a].neighbours[nodes[a].degree++] = (struct topology_neighbour){ b, i };
		nodes[b].neighbours[nodes[b].degree++] = (struct topology_neighbour){ a, i };
	}
	return 0;
}

static int number_parts(struct finish *f)
{
	struct topology *topology = f->topology;

	sets_init(f->part, topology->node_count);
	for (uint32_t i = 0; i < topology->link_count; i++)
		set_join(f->part, topology->links[i].a, topology->links[i].b);
	topology->part_count = sets_number(f->part, topology->node_count);
	for (uint32_t v = 0; v < topology->node_count; v++)
		topology->nodes[v].part = f->part[v];
	if (f->draft->options->connected && topology->part_count > 1)
		return text_fail(f->draft->text,
				 "%u disconnected parts; join them, or keep one with --largest",
				 topology->part_count);
	return 0;
}

static int finish(struct finish *f)
{
	int err = 0;

	f->draft->text->line = 0;
	sort_nodes(f);
	if (!f->count)
		return text_fail(f->draft->text, "no nodes; a topology needs at least one");
	if (f->draft->options->largest) {
		draft_parts(f->draft, f->part);
		err = keep_largest(f);
	}
	return err ?: take_nodes(f) ?: take_links(f) ?: list_neighbours(f->topology) ?: number_parts(f);
}

int draft_finish(struct draft *draft, struct topology **topology)
{
	struct finish f = { .draft = draft, .topology = calloc(1, sizeof(*f.topology)) };
	uint32_t count = draft->node_count;
	int err;

	if (f.topology && NEW_ARRAY(f.order, count) && NEW_ARRAY(f.part, count) &&
	    NEW_ARRAY(f.number, count))
		err = finish(&f);
	else
		err = plan_no_memory();
	free(f.order);
	free(f.part);
	free(f.number);
	if (err)
		topology_free(f.topology);
	else
		*topology = f.topology;
	return err;
}
