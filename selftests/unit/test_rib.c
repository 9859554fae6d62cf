// SPDX-License-Identifier: GPL-2.0-or-later
/* The RIB, judged by the FIB that it leaves in the tables. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "user/datapath/fib_table.h"
#include "user/rib/route_plan.h"
#include "user/util/log.h"

#undef fail /* cmocka has one of its own. */
#include "selftests/support/testing.h"

#define FIB_SIZE 64

static struct tables tables;
static struct rib rib;

static struct span name(const char *uri)
{
	static struct name_buf buffer;

	assert_int_equal(name_from_uri(&buffer, uri), 0);
	return name_span(&buffer);
}

static int start(uint32_t fib)
{
	struct table_sizes sizes = { .pit = 64, .fib = fib };

	return tables_alloc(&tables, &sizes, 1) ?: rib_init(&rib, tables.faces_count) ?: rib_attach(&rib, &tables, false);
}

static int setup(void **state)
{
	(void)state;
	return start(FIB_SIZE);
}

static int teardown(void **state)
{
	(void)state;
	rib_release(&rib);
	tables_free(&tables);
	return 0;
}

static const struct ndn_route *fib_entry(struct span prefix)
{
	return fib_table_get(&tables, prefix.data, prefix.len);
}

/* As in "2 1 multicast origin", or "absent". */
static const char *route_text(const struct ndn_route *route, char text[256])
{
	int len = 0;

	if (!route)
		return "absent";
	for (unsigned int i = 0; i < route->count; i++)
		len += sprintf(text + len, " %u", route->faces[i]);
	len += sprintf(text + len, "%s%s", route->flags & NDN_ROUTE_MULTICAST ? " multicast" : "",
		       route->flags & NDN_ROUTE_ORIGIN ? " origin" : "");
	return text + !!len;
}

#define assert_fib(uri, expected)                                                                  \
	do {                                                                                       \
		assert_int_equal(rib_commit(&rib), 0);                                             \
		assert_string_equal(route_text(fib_entry(name(uri)), (char[256]){ 0 }), expected); \
	} while (0)

static void add(const char *uri, struct rib_hop hop)
{
	assert_int_equal(rib_add(&rib, name(uri), &hop), 0);
}

#define ADD(uri, ...) add(uri, (struct rib_hop){ __VA_ARGS__ })

static void hops_are_cheapest_first_and_one_to_a_face(void **state)
{
	(void)state;
	ADD("/a", .face = 1, .cost = 30);
	ADD("/a", .face = 2, .cost = 10);
	ADD("/a", .face = 3, .cost = 10);
	assert_fib("/a", "2 3 1");
	ADD("/a", .face = 1, .cost = 5, .origin = RIB_ORIGIN_NLSR);
	assert_fib("/a", "1 2 3");
	ADD("/a", .face = 2, .cost = 50);
	assert_fib("/a", "1 3 2");
	rib_remove(&rib, rib_find_route(&rib, name("/a"), 1, RIB_ORIGIN_NLSR));
	assert_fib("/a", "3 1 2");
	assert_int_equal(rib.route_count, 3);
}

static void the_cheapest_hops_fill_a_full_entry(void **state)
{
	(void)state;
	for (uint16_t face = 1; face <= 40; face++)
		ADD("/a", .face = face, .cost = 100 - face);
	assert_fib("/a", "40 39 38 37 36 35 34 33 32 31 30 29 28 27 26 25 24 23 22 21 20 19 18 17");
}

static void child_inherit_reaches_down_to_a_capture(void **state)
{
	(void)state;
	ADD("/a/b/c", .face = 4, .cost = 9);
	ADD("/a/b", .face = 3, .cost = 5);
	ADD("/a", .face = 2);
	ADD("/", .face = 1, .cost = 7, .flags = RIB_CHILD_INHERIT);
	assert_fib("/a/b", "3 1");
	assert_fib("/a/b/c", "1 4");
	ADD("/a/b/c", .face = 1, .cost = 20);
	assert_fib("/a/b/c", "4 1");
	ADD("/a", .face = 2, .flags = RIB_CAPTURE | RIB_CHILD_INHERIT);
	assert_fib("/a", "2");
	assert_fib("/a/b", "2 3");
	rib_remove_face(&rib, 2);
	assert_fib("/a", "absent");
	assert_fib("/a/b", "3 1");
}

static void a_strategy_is_inherited_and_hides_no_route(void **state)
{
	(void)state;
	ADD("/a/b/c", .face = 2);
	assert_int_equal(rib_set_strategy(&rib, name("/a/b"), RIB_STRATEGY_MULTICAST), 0);
	assert_fib("/a/b", "multicast");
	assert_fib("/a/b/c", "2 multicast");
	ADD("/a", .face = 1);
	assert_fib("/a", "1");
	assert_fib("/a/b", "1 multicast");
	assert_int_equal(rib_set_strategy(&rib, name("/a/b"), RIB_STRATEGY_INHERITED), 0);
	assert_fib("/a/b", "absent");
	assert_fib("/a/b/c", "2");
}

static void routes_expire_unless_renewed(void **state)
{
	(void)state;
	ADD("/a", .face = 1);
	ADD("/b", .face = 1, .expiry_ns = 100);
	ADD("/c", .face = 1, .expiry_ns = 100);
	ADD("/c", .face = 1, .expiry_ns = 300);
	assert_int_equal(rib.expiry_ns, 100);
	rib_expire(&rib, 200);
	assert_fib("/b", "absent");
	assert_fib("/c", "1");
	assert_int_equal(rib.expiry_ns, 300);
	rib_expire(&rib, 300);
	assert_fib("/c", "absent");
	assert_fib("/a", "1");
	assert_int_equal(rib.expiry_ns, 0);
}

static const char *numbered(unsigned int number)
{
	static char uri[64];

	snprintf(uri, sizeof(uri), "/site/%u/item/%u", number % 97, number);
	return uri;
}

static void a_full_fib_refuses_only_new_prefixes(void **state)
{
	(void)state;
	for (unsigned int i = 0; i < FIB_SIZE; i++)
		ADD(numbered(i), .face = 1);
	assert_int_equal(rib_add(&rib, name("/more"), &(struct rib_hop){ .face = 1 }), -ENOSPC);
	assert_non_null(strstr(log_last_error(), "--fib"));
	assert_int_equal(rib_set_strategy(&rib, name("/"), RIB_STRATEGY_MULTICAST), -ENOSPC);
	assert_fib("/more", "absent");
	assert_int_equal(rib.route_count, FIB_SIZE);
	ADD(numbered(0), .face = 2);
	assert_fib(numbered(0), "1 2");
}

static void a_prefix_of_too_many_components_is_refused(void **state)
{
	struct name_buf prefix = { 0 };

	(void)state;
	for (unsigned int i = 0; i <= NDN_PREFIX_COMPONENTS_MAX; i++) {
		assert_int_equal(rib_add(&rib, name_span(&prefix), &(struct rib_hop){ .face = 1 }),
				 0);
		name_append(&prefix, TLV_GENERIC_COMPONENT, SPAN_LITERAL("x"));
	}
	assert_int_equal(rib_add(&rib, name_span(&prefix), &(struct rib_hop){ .face = 1 }),
			 -EINVAL);
}

static void attaching_keeps_equal_entries_and_sweeps_the_rest(void **state)
{
	const struct ndn_route *kept;

	(void)state;
	for (unsigned int i = 0; i < FIB_SIZE; i++)
		ADD(numbered(i), .face = 1);
	assert_fib(numbered(0), "1");
	kept = fib_entry(name(numbered(0)));
	rib_release(&rib);
	assert_int_equal(rib_init(&rib, tables.faces_count), 0);
	ADD(numbered(0), .face = 1);
	ADD("/new", .face = 2);
	assert_int_equal(rib_attach(&rib, &tables, false), 0);
	assert_ptr_equal(fib_entry(name(numbered(0))), kept);
	assert_fib(numbered(1), "absent");
	assert_fib("/new", "2");
}

static struct span random_name(unsigned short dice[3])
{
	static struct name_buf buffer;

	buffer.len = 0;
	for (long depth = nrand48(dice) % 4; depth; depth--)
		name_append_number(&buffer, TLV_GENERIC_COMPONENT, nrand48(dice) % 3);
	return name_span(&buffer);
}

static void random_change(unsigned short dice[3])
{
	struct rib_hop hop = { .face = 1 + nrand48(dice) % 3,
			       .cost = nrand48(dice) % 4,
			       .flags = nrand48(dice) % 8 & 3 };
	struct span prefix = random_name(dice);
	struct rib_route *route = rib_find_route(&rib, prefix, hop.face, 0);
	long choice = nrand48(dice) % 20;

	if (choice < 6)
		assert_int_equal(rib_add(&rib, prefix, &hop), 0);
	else if (choice < 9)
		assert_int_equal(
			rib_set_strategy(&rib, prefix, nrand48(dice) % 5 % 3 * (choice == 6)), 0);
	else if (choice == 9)
		rib_remove_face(&rib, hop.face);
	else if (route)
		rib_remove(&rib, route);
}

static struct rib_entry *parent_by_search(const struct rib_entry *entry)
{
	struct span prefix = entry->node.name;
	struct rib_entry *parent = NULL;
	struct tlv_element last;

	while (!parent && !name_take_last(&prefix, &last))
		parent = rib_find(&rib, prefix);
	return parent;
}

static void piecemeal_updates_equal_resolving_everything(void **state)
{
	unsigned short dice[3] = { 1, 2, 3 };

	(void)state;
	for (unsigned int round = 0; round < 5000; round++) {
		struct span probe;
		struct ndn_route route;

		for (long batch = 1 + nrand48(dice) % 4; batch; batch--)
			random_change(dice);
		assert_int_equal(rib_commit(&rib), 0);
		for (const struct rib_entry *e = rib_first(&rib); e; e = rib_next(e)) {
			assert_ptr_equal(rib_parent(e), parent_by_search(e));
			rib_resolve(e, &route);
			assert_string_equal(route_text(fib_entry(e->node.name), (char[256]){ 0 }),
					    route_text(&route, (char[256]){ 0 }));
		}
		probe = random_name(dice);
		assert_int_equal(!fib_entry(probe), !rib_find(&rib, probe));
	}
}

static void many_prefixes_come_and_go(void **state)
{
	const unsigned int count = 100000;

	teardown(state);
	assert_int_equal(start(count + 1), 0);
	for (unsigned int i = 0; i < count; i++)
		ADD(numbered(i), .face = 1 + i % 2);
	ADD("/site", .face = 3, .cost = 1, .flags = RIB_CHILD_INHERIT);
	assert_fib(numbered(count - 1), "2 3");
	rib_remove_face(&rib, 2);
	assert_fib(numbered(count - 1), "absent");
	assert_fib(numbered(count - 2), "1 3");
	assert_int_equal(rib.entries.count, count / 2 + 1);
}

/* A square a-b-d-c-a, and e hanging from d. */
static const char square[] = "[nodes]\na: _ prefix=/a,/both\nb: _\nc: _\nd: _ prefix=/d\n"
			     "e: _ prefix=/a/moved,/both\n"
			     "[links]\na:b delay=1ms\na:c delay=1ms\nb:d delay=1ms\nc:d delay=1ms\n"
			     "d:e delay=1ms\n";

enum {
	A,
	B,
	C,
	D,
	E,
	NODES
};

static struct topology *square_plan(struct route_plan *plan)
{
	struct topology *topology;

	assert_int_equal(topology_parse("square", square, strlen(square), NULL, &topology), 0);
	assert_int_equal(route_plan_build(plan, topology, 0, NODES), 0);
	return topology;
}

static void a_plan_routes_over_the_faces_that_exist(void **state)
{
	const struct neighbour_face faces[] = { { C, 5 }, { B, 7 } };
	struct route_plan plan;

	(void)state;
	topology_free(square_plan(&plan));
	ADD("/a/app", .face = 9);
	assert_int_equal(route_plan_apply(&plan, A, faces, 1, &rib), 0);
	assert_fib("/d", "5");
	assert_int_equal(route_plan_apply(&plan, A, faces, 2, &rib), 0);
	assert_fib("/d", "7 5");
	assert_int_equal(rib_find(&rib, name("/d"))->routes->hop.cost, 2);
	assert_fib("/a", "origin");
	assert_fib("/a/app", "9 origin");
	assert_fib("/a/moved", "7 5");
	assert_fib("/both", "origin");
	assert_int_equal(route_plan_apply(&(struct route_plan){ 0 }, A, faces, 2, &rib), 0);
	assert_fib("/a/app", "9");
	assert_int_equal(rib.entries.count, 1);
	route_plan_release(&plan);
}

static void a_shared_prefix_leads_to_its_nearest_host(void **state)
{
	const struct neighbour_face faces[] = { { B, 1 }, { C, 2 }, { E, 3 } };
	struct route_plan plan;
	struct plan centralities = { .topology = square_plan(&plan) };
	struct ndn_policy policy = { .scheme = NDN_SCHEME_BETW };

	(void)state;
	assert_int_equal(route_plan_apply(&plan, D, faces, 3, &rib), 0);
	assert_fib("/both", "3 1 2");
	assert_int_equal(route_plan_policy(&centralities, B, &policy), 0);
	assert_int_equal(policy.centrality, NDN_CENTRALITY_SCALE);
	assert_int_equal(policy.centrality_max, 7 * NDN_CENTRALITY_SCALE / 2);
	plan_release(&centralities);
	topology_free((struct topology *)centralities.topology);
	route_plan_release(&plan);
}

static void a_plan_that_does_not_fit_changes_nothing(void **state)
{
	struct route_plan plan;

	(void)state;
	topology_free(square_plan(&plan));
	for (unsigned int i = 0; i < FIB_SIZE - 3; i++)
		ADD(numbered(i), .face = 1);
	assert_int_equal(route_plan_apply(&plan, A, &(struct neighbour_face){ B, 2 }, 1, &rib),
			 -ENOSPC);
	assert_int_equal(rib.entries.count, FIB_SIZE - 3);
	route_plan_release(&plan);
}

#define CASE(function) cmocka_unit_test_setup_teardown(function, setup, teardown)

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(hops_are_cheapest_first_and_one_to_a_face),
		CASE(the_cheapest_hops_fill_a_full_entry),
		CASE(child_inherit_reaches_down_to_a_capture),
		CASE(a_strategy_is_inherited_and_hides_no_route),
		CASE(routes_expire_unless_renewed),
		CASE(a_full_fib_refuses_only_new_prefixes),
		CASE(a_prefix_of_too_many_components_is_refused),
		CASE(attaching_keeps_equal_entries_and_sweeps_the_rest),
		CASE(piecemeal_updates_equal_resolving_everything),
		CASE(many_prefixes_come_and_go),
		CASE(a_plan_routes_over_the_faces_that_exist),
		CASE(a_shared_prefix_leads_to_its_nearest_host),
		CASE(a_plan_that_does_not_fit_changes_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
