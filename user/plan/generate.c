// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Generated topologies. They draw from erand48(), whose sequence POSIX fixes, and not from igraph,
 * whose graphs change between versions: routers on different systems must get the same one.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "user/plan/readers.h"

/* Bounds on the search for a connected instance. */
#define DRAWS_MAX 1000
#define PAIRS_MAX 2e9

struct recipe {
	struct draft *draft;
	uint32_t size; /* The first parameter. */
	double shape;  /* The second. */
	unsigned short random[3];
};

static int add_nodes(struct draft *draft, uint32_t count)
{
	int node = 0;

	while (draft->node_count < count && node >= 0) {
		char name[16];

		snprintf(name, sizeof(name), "n%u", draft->node_count);
		node = draft_mention(draft, name);
	}
	return node < 0 ? node : 0;
}

static int join(struct recipe *recipe, uint32_t a, uint32_t b)
{
	return draft_add_link(recipe->draft, &(struct draft_link){ .ends = { a, b } });
}

static int draw_string(struct recipe *recipe)
{
	int err = add_nodes(recipe->draft, recipe->size);

	for (uint32_t v = 1; v < recipe->size && !err; v++)
		err = join(recipe, v - 1, v);
	return err;
}

/* Numbered level by level, from the root. */
static int draw_tree(struct recipe *recipe)
{
	uint32_t count = 1;
	int err;

	for (uint32_t depth = 0; depth < recipe->shape && count <= TOPOLOGY_NODES_MAX; depth++)
		count = count * recipe->size + 1;
	err = add_nodes(recipe->draft, count);
	for (uint32_t v = 1; v < count && !err; v++)
		err = join(recipe, (v - 1) / recipe->size, v);
	return err;
}

/* Links a new node to @wanted older ones. A draw from the links' ends favours high degrees. */
static int attach(struct recipe *recipe, uint32_t v, uint32_t wanted, uint32_t *ends,
		  uint32_t *used)
{
	uint32_t older = *used;

	for (uint32_t made = 0; made < wanted;) {
		uint32_t peer =
			v == wanted ? made : ends[(size_t)(erand48(recipe->random) * older)];
		int err;

		if (draft_find_link(recipe->draft->links, v, peer))
			continue;
		err = join(recipe, v, peer);
		if (err)
			return err;
		ends[(*used)++] = v;
		ends[(*used)++] = peer;
		made++;
	}
	return 0;
}

/* Grows from a clique of M nodes. */
static int draw_barabasi_albert(struct recipe *recipe)
{
	uint32_t m = (uint32_t)recipe->shape, used = 0, *ends;
	int err;

	if (!m || m >= recipe->size)
		return text_fail(recipe->draft->text, "M must be at least 1 and less than N");
	if (!NEW_ARRAY(ends, 2 * TOPOLOGY_LINKS_MAX))
		return plan_no_memory();
	err = add_nodes(recipe->draft, recipe->size);
	for (uint32_t v = 1; v < recipe->size && !err; v++)
		err = attach(recipe, v, v < m ? v : m, ends, &used);
	free(ends);
	return err;
}

static int draw_erdos_renyi(struct recipe *recipe)
{
	int err = add_nodes(recipe->draft, recipe->size);

	for (uint32_t a = 0; a < recipe->size; a++)
		for (uint32_t b = 0; b < a && !err; b++)
			if (erand48(recipe->random) < recipe->shape)
				err = join(recipe, a, b);
	return err;
}

static int draw_geometric(struct recipe *recipe)
{
	double(*at)[2];
	int err;

	if (!NEW_ARRAY(at, recipe->size))
		return plan_no_memory();
	err = add_nodes(recipe->draft, recipe->size);
	for (uint32_t a = 0; a < recipe->size; a++) {
		at[a][0] = erand48(recipe->random);
		at[a][1] = erand48(recipe->random);
		for (uint32_t b = 0; b < a && !err; b++) {
			double dx = at[a][0] - at[b][0], dy = at[a][1] - at[b][1];

			if (dx * dx + dy * dy <= recipe->shape * recipe->shape)
				err = join(recipe, a, b);
		}
	}
	free(at);
	return err;
}

static const struct generator {
	const char *name;
	const char *usage;
	int (*draw)(struct recipe *recipe);
	double shape_max; /* 0 if there is no second parameter. */
	bool whole;
} generators[] = {
	{ "string:", "string:N, like string:11", draw_string, 0, true },
	{ "tree:", "tree:K,DEPTH, like tree:2,4", draw_tree, UINT32_MAX, true },
	{ "ba:", "ba:N,M, like ba:100,2", draw_barabasi_albert, UINT32_MAX, true },
	{ "er:", "er:N,P with P from 0 to 1, like er:100,0.05", draw_erdos_renyi, 1, false },
	{ "geo:", "geo:N,RADIUS with RADIUS from 0 to 2, like geo:100,0.16", draw_geometric, 2,
	  false },
};

static const struct generator *generator_find(const char *spec)
{
	for (size_t i = 0; i < ARRAY_SIZE(generators); i++)
		if (!strncasecmp(spec, generators[i].name, strlen(generators[i].name)))
			return &generators[i];
	return NULL;
}

bool topology_is_generator(const char *spec)
{
	return generator_find(spec);
}

static int parse_recipe(const struct generator *generator, struct recipe *recipe)
{
	const struct text *text = recipe->draft->text;
	char copy[64], *second = copy, *first;
	uint64_t size;
	bool valid = snprintf(copy, sizeof(copy), "%s", text->source + strlen(generator->name)) <
		     (int)sizeof(copy);

	first = strsep(&second, ",");
	valid &= !parse_u64(first, 1, UINT64_MAX, &size) && !second == !generator->shape_max;
	if (valid && second)
		valid = !parse_double(second, 0, generator->shape_max, &recipe->shape) &&
			(!generator->whole || recipe->shape == floor(recipe->shape));
	if (!valid)
		return text_fail(text, "expected %s", generator->usage);
	if (size > TOPOLOGY_NODES_MAX)
		return draft_too_many(recipe->draft, TOPOLOGY_NODES_MAX, "nodes");
	recipe->size = size;
	return 0;
}

/* Mixes the seed, as erand48() begins alike from seeds that are alike. */
static void seed_recipe(struct recipe *recipe, uint64_t seed)
{
	for (size_t i = 0; i < ARRAY_SIZE(recipe->random); i++) {
		seed = ((seed ^ seed >> 29) + 1) * 0x9e3779b97f4a7c15;
		recipe->random[i] = seed >> 48;
	}
}

static int draw_connected(const struct generator *generator, struct recipe *recipe)
{
	uint32_t draws = (uint32_t)fmin(DRAWS_MAX, PAIRS_MAX / recipe->size / recipe->size), *part;
	struct draft *draft = recipe->draft;
	bool connected = false;
	int err = 0;

	if (!NEW_ARRAY(part, TOPOLOGY_NODES_MAX))
		return plan_no_memory();
	for (uint32_t i = 0; i < draws && !err && !connected; i++) {
		draft_free_links(&draft->links);
		err = generator->draw(recipe);
		connected = draft_parts(draft, part) == 1;
	}
	free(part);
	if (err || connected)
		return err;
	return text_fail(
		draft->text,
		"none of %u draws was connected; ask for more links, or use --largest alone",
		draws);
}

int generate(struct draft *draft)
{
	const struct generator *generator = generator_find(draft->text->source);
	struct recipe recipe = { .draft = draft };
	int err = parse_recipe(generator, &recipe);

	if (err)
		return err;
	if (draft->options->weight)
		return text_fail(draft->text,
				 "generated links have no weights; leave out --weight");
	seed_recipe(&recipe, draft->options->seed);
	return draft->options->connected ? draw_connected(generator, &recipe)
					 : generator->draw(&recipe);
}
