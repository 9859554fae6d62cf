// SPDX-License-Identifier: GPL-2.0-or-later
/* NICE: the paper's worked examples, and the short cuts against the full search. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include "user/plan/nice.h"
#include "user/plan/plan.h"
#include "user/util/util.h"

#include <cmocka.h>

#include "selftests/support/topologies.h"

#define NODES_MAX 64
#define EXACT 1e-9

/* The example's nodes are O and v1 to v8, so each has the number in its name. */
#define ORIGIN 0
static const uint32_t caches[] = { 1, 5, 6 };

static const struct nice_holders holder_sets[] = {
	{ ORIGIN, 0, NULL },	   { ORIGIN, 1, &caches[0] }, { ORIGIN, 1, &caches[1] },
	{ ORIGIN, 1, &caches[2] }, { ORIGIN, 3, caches },
};

struct fixture {
	struct topology *topology;
	struct nice *nice;
};

static struct fixture fixture_of(struct topology *topology)
{
	struct fixture f = { .topology = topology };

	assert_int_equal(nice_create(topology, NULL, &f.nice), 0);
	return f;
}

static void fixture_end(struct fixture *f)
{
	nice_free(f->nice);
	topology_free(f->topology);
}

static void the_example_has_its_table(void **state __attribute__((unused)))
{
	static const double sixths[][5] = { { 6, 11, 6, 6, 6 },
					    { 9, 10, 18, 6, 9 },
					    { 3, 2, 0, 13, 3 } };
	struct fixture f = fixture_of(topology_from_spec("examples/nice.conf", NULL));
	double value[NODES_MAX];

	for (size_t set = 0; set < ARRAY_SIZE(holder_sets); set++) {
		assert_int_equal(nice_values(f.nice, &holder_sets[set], value), 0);
		for (size_t i = 0; i < ARRAY_SIZE(caches); i++)
			assert_near(value[caches[i]], sixths[i][set] / 6, EXACT);
	}
	fixture_end(&f);
}

/* Of N items, C are in all three caches and S in each one alone. */
static void the_example_gives_s_plus_half_n(void **state __attribute__((unused)))
{
	const double n = 1000, c = 70, s = 30, counts[] = { n - c - 3 * s, s, s, s, c };
	struct fixture f = fixture_of(topology_from_spec("examples/nice.conf", NULL));
	struct nice_item items[ARRAY_SIZE(counts)];
	double value[NODES_MAX];

	for (size_t i = 0; i < ARRAY_SIZE(items); i++)
		items[i] = (struct nice_item){ holder_sets[i], counts[i] };
	assert_int_equal(nice_betweenness(f.nice, items, ARRAY_SIZE(items), value), 0);
	assert_near(value[6], s + n / 2, EXACT);
	assert_near(value[1], n + 5 * s / 6, EXACT);
	assert_near(value[5], 3 * n / 2 + 7 * s / 6, EXACT);
	fixture_end(&f);
}

static void closeness_follows_the_placement(void **state __attribute__((unused)))
{
	static const char network[] = "[nodes]\nO:\nv1: users=1\nv2: users=1\nv3: users=1\nv4:\n"
				      "[links]\nv1:v4 cost=0.5\nv2:v4 cost=0.5\nv3:v4 cost=0.5\n"
				      "v2:v3 cost=0.5\nv4:O cost=10\n";
	static const uint32_t places[][3] = { { 1, 2, 3 }, { 2, 3, 1 } };
	const double p[] = { 0.4, 0.3, 0.2, 0.1 }, misses = 3 * p[3] * 10.5;
	const double hits[] = { 4 * p[0] + 3 * p[1] + 3 * p[2], 3 * p[0] + 3 * p[1] + 4 * p[2] };
	struct fixture f = fixture_of(
		topology_from_text(network, &(struct topology_options){ .weight = "cost" }));
	struct nice_item items[4] = { [3] = { { ORIGIN, 0, NULL }, p[3] } };
	double closeness;

	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		for (size_t x = 0; x < 3; x++)
			items[x] = (struct nice_item){ { ORIGIN, 1, &places[i][x] }, p[x] };
		assert_int_equal(nice_closeness(f.nice, items, 4, &closeness), 0);
		assert_near(1 / closeness, 0.5 * hits[i] + misses, EXACT);
	}
	fixture_end(&f);
}

static void shares_go_by_path_not_by_holder(void **state __attribute__((unused)))
{
	struct fixture f = fixture_of(topology_from_spec("examples/nice.conf", NULL));
	struct nice_next_hop hops[4];

	/* From v8, v5 leads to both v1 and the origin, and v6 to the origin alone. */
	assert_int_equal(nice_next_hops(f.nice, &holder_sets[1], 8, hops, 4), 2);
	assert_true(hops[0].node == 5 && hops[1].node == 6);
	assert_near(hops[0].share, 2.0 / 3, EXACT);
	assert_int_equal(nice_next_hops(f.nice, &holder_sets[1], 8, hops, 1), 1);
	assert_near(hops[0].share, 1, 0);
	assert_int_equal(nice_next_hops(f.nice, &holder_sets[1], 1, hops, 4), 0);
	fixture_end(&f);
}

/* What each node carries is its own users' requests, and its share of its neighbours'. */
static void check_flow(struct fixture *f, const struct nice_holders *holders, const double *value)
{
	double arriving[NODES_MAX] = { 0 };
	struct nice_next_hop hops[NODES_MAX];

	for (uint32_t v = 0; v < f->topology->node_count; v++)
		for (int i = nice_next_hops(f->nice, holders, v, hops, NODES_MAX); i-- > 0;)
			arriving[hops[i].node] += hops[i].share * value[v];
	for (uint32_t v = 0; v < f->topology->node_count; v++)
		assert_near(arriving[v], value[v] ? value[v] - 1 : 0, EXACT);
}

static void check_short_cuts(struct topology *topology)
{
	struct fixture f = fixture_of(topology);
	uint32_t list[] = { 3, 17, 40, 0 };
	double all[NODES_MAX], joining, holding;

	for (uint32_t v = 41; v < topology->node_count; v++) {
		struct nice_holders before = { 17, 3, list }, after = { 17, 4, list };

		list[3] = v;
		assert_int_equal(nice_values(f.nice, &after, all), 0);
		assert_int_equal(nice_holder_value(f.nice, &before, v, &joining), 0);
		assert_int_equal(nice_holder_value(f.nice, &after, v, &holding), 0);
		assert_near(joining, all[v], EXACT);
		assert_near(holding, all[v], EXACT);
		check_flow(&f, &after, all);
	}
	fixture_end(&f);
}

static void short_cuts_agree_with_the_search(void **state __attribute__((unused)))
{
	check_short_cuts(topology_from_spec("geo:60,0.25", NULL));
	check_short_cuts(topology_from_spec("er:60,0.03", NULL));
	check_short_cuts(topology_with_weights("ba:60,3", 3));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_example_has_its_table),
		cmocka_unit_test(the_example_gives_s_plus_half_n),
		cmocka_unit_test(closeness_follows_the_placement),
		cmocka_unit_test(shares_go_by_path_not_by_holder),
		cmocka_unit_test(short_cuts_agree_with_the_search),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
