// SPDX-License-Identifier: GPL-2.0-or-later
/* Centralities, routes and the picture. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "include/policy.h"
#include "user/plan/ego.h"
#include "user/plan/svg.h"
#include "user/util/util.h"

#include <cmocka.h>

#include "selftests/support/topologies.h"

#define NODES_MAX 64

static struct plan plan_of(struct topology *topology)
{
	struct plan plan = { .topology = topology };

	assert_int_equal(plan_add_betweenness(&plan), 0);
	assert_int_equal(plan_add_ego(&plan), 0);
	return plan;
}

static void plan_end(struct plan *plan)
{
	plan_release(plan);
	topology_free((struct topology *)plan->topology);
}

static void the_binary_tree_has_its_known_values(void **state __attribute__((unused)))
{
	static const uint64_t betweenness[] = { 225, 273, 153, 57, 0 }, ego[] = { 1, 3, 3, 3, 0 };
	struct plan plan = plan_of(topology_from_spec("tree:2,4", NULL));

	for (uint32_t v = 0; v < 31; v++) {
		int depth = ilogb(v + 1);

		assert_int_equal(plan.betweenness.units[v],
				 betweenness[depth] * NDN_CENTRALITY_SCALE);
		assert_int_equal(plan.ego.units[v], ego[depth] * NDN_CENTRALITY_SCALE);
	}
	assert_int_equal(plan.betweenness.units_max, 273ULL * NDN_CENTRALITY_SCALE);
	plan_end(&plan);
}

static void the_karate_club_has_its_known_values(void **state __attribute__((unused)))
{
	struct plan plan = plan_of(topology_karate());

	assert_near(plan.betweenness.value[0], 231.0714, 5e-5);
	assert_near(plan.betweenness.value[33], 160.5516, 5e-5);
	assert_near(plan.ego.value[0], 88.4167, 5e-5);
	assert_near(plan.ego.value[33], 97, 0);
	plan_end(&plan);
}

/* All nodes of a torus are alike, but each one's fractions are summed in another order. */
static void equal_centralities_tie_exactly(void **state __attribute__((unused)))
{
	char text[4096];
	struct plan plan;
	size_t len = 0;

	for (int v = 0; v < 11 * 13; v++)
		len += snprintf(text + len, sizeof(text) - len, "%d %d\n%d %d\n", v,
				v / 11 * 11 + (v + 1) % 11, v, (v + 11) % (11 * 13));
	plan = plan_of(topology_from_text(text, NULL));
	for (int v = 0; v < 11 * 13; v++) {
		assert_near(plan.betweenness.value[v], plan.betweenness.value[0], 0);
		assert_int_equal(plan.betweenness.units[v], plan.betweenness.units_max);
	}
	plan_end(&plan);
}

/* In floating point, 0.1 + 0.2 is not 0.3. */
static void weights_steer_paths_and_tie_exactly(void **state __attribute__((unused)))
{
	static const char triangle[] = "a b 0.1\nb c 0.2\na c 0.3\n";
	struct plan hops = plan_of(topology_from_text(triangle, NULL));
	struct plan weights = plan_of(
		topology_from_text(triangle, &(struct topology_options){ .weight = "weight" }));

	assert_near(hops.betweenness.value[1], 0, 0);
	assert_near(weights.betweenness.value[1], 0.5, 0);
	assert_int_equal(weights.topology->cost_unit, 10);
	plan_end(&hops);
	plan_end(&weights);
}

static void neighbour_lists_give_the_planned_ego_betweenness(void **state __attribute__((unused)))
{
	struct plan plan = plan_of(topology_karate());
	const struct topology_node *nodes = plan.topology->nodes;
	struct ego_neighbour neighbours[NODES_MAX];
	uint32_t lists[NODES_MAX][NODES_MAX];
	double value;

	for (uint32_t v = 0; v < plan.topology->node_count; v++)
		for (uint32_t i = 0; i < nodes[v].degree; i++)
			lists[v][i] = nodes[v].neighbours[i].node;
	for (uint32_t v = 0; v < plan.topology->node_count; v++) {
		for (uint32_t i = 0; i < nodes[v].degree; i++) {
			uint32_t id = lists[v][nodes[v].degree - 1 - i];

			neighbours[i] = (struct ego_neighbour){ id, nodes[id].degree, lists[id] };
		}
		assert_int_equal(ego_betweenness(neighbours, nodes[v].degree, &value), 0);
		assert_int_equal(plan_centrality_units(value), plan.ego.units[v]);
	}
	plan_end(&plan);
}

static void a_link_that_one_end_claims_is_ignored(void **state __attribute__((unused)))
{
	const struct ego_neighbour neighbours[] = { { 7, 1, (uint32_t[]){ 9 } }, { 9, 0, NULL } };
	double value;

	assert_int_equal(ego_betweenness(neighbours, 2, &value), 0);
	assert_near(value, 1, 0);
}

static void next_hops_come_cheapest_then_lowest_first(void **state __attribute__((unused)))
{
	struct topology *topology =
		topology_from_text("0 1\n0 2\n0 3\n1 5\n4 2\n4 3\n4 1\n6 1\n6 4\n5 6\n7 8\n", NULL);
	struct plan_next_hop hops[4];
	uint64_t distance[NODES_MAX];

	assert_int_equal(plan_distances(topology, 0, distance), 0);
	assert_int_equal(plan_next_hops(topology, distance, 4, hops, 2), 2);
	assert_true(hops[0].node == 1 && hops[1].node == 2 && hops[1].cost == 2);
	assert_int_equal(plan_next_hops(topology, distance, 6, hops, 4), 3);
	assert_true(hops[0].node == 1 && hops[1].node == 4 && hops[2].node == 5 &&
		    hops[2].cost == 3);
	assert_int_equal(plan_best_hop(topology, distance, 0), PLAN_NO_NODE);
	assert_int_equal(plan_best_hop(topology, distance, 8), PLAN_NO_NODE);
	assert_int_equal(distance[8], PLAN_UNREACHABLE);
	topology_free(topology);
}

/* Follows the worst next hop all the way, and checks the best at each step. */
static void walk(const struct topology *topology, const uint64_t *distance, uint32_t v)
{
	struct plan_next_hop hops[NODES_MAX];

	for (uint32_t steps = 0; distance[v]; steps++) {
		unsigned int count = plan_next_hops(topology, distance, v, hops, NODES_MAX);

		assert_true(count && steps < topology->node_count);
		assert_int_equal(hops[0].cost, distance[v]);
		v = hops[count - 1].node;
	}
}

static void no_choice_of_next_hops_loops(void **state __attribute__((unused)))
{
	struct topology *topology = topology_with_weights("ba:60,3", 4);
	uint64_t distance[NODES_MAX];

	for (uint32_t to = 0; to < topology->node_count; to++) {
		assert_int_equal(plan_distances(topology, to, distance), 0);
		for (uint32_t v = 0; v < topology->node_count; v++)
			walk(topology, distance, v);
	}
	topology_free(topology);
}

static unsigned int occurrences(const char *text, const char *part)
{
	unsigned int count = 0;

	for (; (text = strstr(text, part)); text++)
		count++;
	return count;
}

static void every_shape_is_drawn(void **state __attribute__((unused)))
{
	static const char *const specs[] = { "string:1", "string:2", "er:5,0", "er:40,0.04",
					     "ba:710,1" };

	for (size_t i = 0; i < ARRAY_SIZE(specs); i++) {
		struct plan plan = { .topology = topology_from_spec(specs[i], NULL) };
		char *svg;
		size_t len;
		FILE *out = open_memstream(&svg, &len);

		assert_int_equal(plan_write_svg(out, &plan, 0), 0);
		fclose(out);
		/* The marked node has a ring. */
		assert_int_equal(occurrences(svg, "<circle"), plan.topology->node_count + 1);
		assert_int_equal(occurrences(svg, "nan") + occurrences(svg, "\"-"), 0);
		free(svg);
		plan_end(&plan);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_binary_tree_has_its_known_values),
		cmocka_unit_test(the_karate_club_has_its_known_values),
		cmocka_unit_test(equal_centralities_tie_exactly),
		cmocka_unit_test(weights_steer_paths_and_tie_exactly),
		cmocka_unit_test(neighbour_lists_give_the_planned_ego_betweenness),
		cmocka_unit_test(a_link_that_one_end_claims_is_ignored),
		cmocka_unit_test(next_hops_come_cheapest_then_lowest_first),
		cmocka_unit_test(no_choice_of_next_hops_loops),
		cmocka_unit_test(every_shape_is_drawn),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
