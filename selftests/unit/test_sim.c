// SPDX-License-Identifier: GPL-2.0-or-later
/* The simulator's parts, and small runs with exact outcomes. */
#include "selftests/support/testing.h"

#include <string.h>

#include "selftests/support/topologies.h"
#include "user/sim/absorption.h"
#include "user/sim/batch.h"
#include "user/sim/chance.h"
#include "user/sim/queue.h"
#include "user/util/ledger.h"
#include "user/util/util.h"

#define CHAIN                                             \
	"[nodes]\na: users=1\nb: _\nc: _\no: prefix=/o\n" \
	"[links]\na:b delay=1ms\nb:c delay=2ms\nc:o delay=4ms\n"

/* A user at u, one at w, and an origin beyond their common router v. */
#define FORK "[nodes]\nu: users=1\nw: users=1\nv: _\no: prefix=/o\n[links]\nu:v\nw:v\nv:o\n"

static void absorption_has_its_test_vectors(void **state)
{
	static const struct {
		double rate, leave;
		uint64_t holders;
		double time_s;
	} cases[] = {
		{ 0.005, 0.005, 1, 343.656366 },  { 0.005, 0.005, 3, 574.625463 },
		{ 0.001, 0.005, 2, 328.416549 },  { 0.02, 0.005, 4, 3704.864143 },
		{ 0.05, 0.005, 10, 498115.9983 }, { 0, 0.5, 3, 2 * (1 + 1 / 2.0 + 1 / 3.0) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_near(
			absorption_of(cases[i].rate, cases[i].leave, cases[i].holders).mean_time_s,
			cases[i].time_s, cases[i].time_s * 1e-8);
}

static void absorption_does_not_overflow(void **state)
{
	struct absorption huge = absorption_of(1e6, 1, 1);

	assert_near(huge.log10_mean_time_s, 1e6 / M_LN10 - 6, 1e-6);
	assert_true(isinf(huge.mean_time_s) && huge.probability == 1);
	/* The two ways of summing meet here. */
	assert_near(absorption_of(600 + 1e-9, 1, 5000).log10_mean_time_s,
		    absorption_of(600, 1, 5000).log10_mean_time_s, 1e-8);
	assert_true(absorption_of(1, 0, 1).probability == 0);
}

static void a_lottery_follows_its_weights(void **state)
{
	static const double shares[] = { 0.5, 0, 0.05, 0.3, 0.15 };
	struct chance chance = chance_start(1, CHANCE_DEMAND);
	double weights[5], drawn[5] = { 0 };
	struct lottery lottery;

	memcpy(weights, shares, sizeof(shares));
	assert_int_equal(lottery_init(&lottery, weights, 5), 0);
	for (int i = 0; i < 100000; i++)
		drawn[lottery_draw(&lottery, &chance)] += 1e-5;
	for (int i = 0; i < 5; i++)
		assert_near(drawn[i], shares[i], shares[i] * 0.05);
	lottery_release(&lottery);
}

static void a_ledger_agrees_with_an_array(void **state)
{
	struct chance chance = chance_start(1, CHANCE_USERS);
	struct ledger ledger = { 0 };
	uint64_t counts[500] = { 0 };

	for (int i = 0; i < 50000; i++) {
		uint32_t key = 1 + chance_below(&chance, ARRAY_SIZE(counts) - 1);
		struct ledger_entry *entry = ledger_find(&ledger, key);

		assert_int_equal(entry ? entry->count : 0, counts[key]);
		if (entry && chance_below(&chance, 2)) {
			ledger_remove(&ledger, entry);
			counts[key] = 0;
		} else {
			assert_int_equal(++ledger_add(&ledger, key)->count, ++counts[key]);
		}
	}
	ledger_release(&ledger);
}

static void packets_come_by_time_and_then_in_order(void **state)
{
	uint64_t now_ns = 0, last = 0;
	struct queue queue = { 0 };
	struct sim_packet *packet;

	for (uint32_t i = 1; i <= 1000; i++) {
		packet = queue_packet_new(&queue, i);
		assert_true(queue_push_at(&queue, packet, i * 7 % 10));
	}
	for (int i = 0; i < 500; i++) {
		packet = queue_pop(&queue, 4, &now_ns);
		assert_true(now_ns * 10000 + packet->len > last);
		last = now_ns * 10000 + packet->len;
		queue_packet_free(&queue, packet);
	}
	assert_null(queue_pop(&queue, 4, &now_ns));
	queue_release(&queue);
}

static void intervals_use_students_t(void **state)
{
	const struct sim_result results[] = { { { 1, NAN } }, { { 2, 5 } }, { { 6, NAN } } };
	struct sim_summary summary;

	sim_summarise(&summary, results, 3);
	assert_near(summary.mean[0], 3, 1e-12);
	assert_near(summary.ci95[0], 4.303 * sqrt(7 / 3.0), 1e-9);
	assert_true(summary.mean[1] == 5 && isnan(summary.ci95[1]));
}

static struct sim_setup one_item(const char *scheme, const char *rescue)
{
	struct sim_setup setup;

	assert_int_equal(sim_setup_preset(&setup, NULL), 0);
	setup.scheme = scheme;
	setup.rescue = rescue;
	setup.items = 1;
	setup.requests = 100;
	setup.rate = 0.01;
	setup.warmup = 0.5;
	return setup;
}

static struct sim_summary run_on(struct topology *topology, struct sim_setup setup)
{
	struct sim_scene scene = { .topology = topology, .plan.topology = topology };
	const struct sim_batch batch = { .seed = 1, .runs = 1, .scene = &scene };
	struct sim_summary summary;

	assert_int_equal(origins_of_topology(&scene.origins, topology), 0);
	assert_int_equal(sim_batch_run(&batch, &setup, 1, &summary), 0);
	sim_scene_release(&scene);
	return summary;
}

static double measure(const char *topology, struct sim_setup setup, enum sim_metric metric)
{
	return run_on(topology_from_text(topology, NULL), setup).mean[metric];
}

static void hops_and_delays_add_up(void **state)
{
	assert_near(measure(CHAIN, one_item("none", "none"), SIM_TOTAL_HOPS), 400, 0);
	assert_near(measure(CHAIN, one_item("none", "none"), SIM_DELAY_MS), 14, 0.001);
	assert_near(measure(CHAIN, one_item("lce", "none"), SIM_TOTAL_HOPS), 4 + 99, 0);
	/* Each request draws the copy one router nearer. */
	assert_near(measure(CHAIN, one_item("lcd", "none"), SIM_TOTAL_HOPS), 4 + 3 + 2 + 97, 0);
	assert_near(measure(CHAIN, one_item("lcd", "none"), SIM_HOP_RATIO), 0.25, 0);
}

static void overlapping_requests_share_an_answer(void **state)
{
	struct sim_setup setup = one_item("none", "none");

	setup.rate = 1e6;
	assert_near(measure(CHAIN, setup, SIM_SATISFACTION), 1, 0);
	assert_near(measure(CHAIN, setup, SIM_ORIGIN_REQUESTS), 1, 0);
}

static void only_a_rescue_reaches_other_users(void **state)
{
	static const struct {
		const char *rescue, *routes;
		double satisfaction;
	} cases[] = {
		{ "none", "local", 0 },	       { "flood:0", "withdrawn", 0 },
		{ "flood:1", "withdrawn", 1 }, { "flood:1", "local", 1 },
		{ "sit:0", "withdrawn", 1 },   { "sit-all:0", "local", 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct sim_setup setup = one_item("none", cases[i].rescue);

		setup.keep = setup.fail_origins = 1;
		setup.leave = 0;
		setup.routes = cases[i].routes;
		assert_near(measure(FORK, setup, SIM_SATISFACTION), cases[i].satisfaction, 0);
	}
}

static void copies_go_with_their_routers(void **state)
{
	struct sim_setup setup = one_item("lce", "none");

	setup.failed_nodes = (struct sim_names){ (const char *[]){ "o", "c", "b", "a" }, 3 };
	assert_near(measure(CHAIN, setup, SIM_STRANDED_ITEMS), 1, 0);
	assert_near(measure(CHAIN, setup, SIM_ABSORBED_RATIO), 0, 0);
	setup.failed_nodes.count = 4;
	assert_near(measure(CHAIN, setup, SIM_STRANDED_ITEMS), 0, 0);
	assert_true(isnan(measure(CHAIN, setup, SIM_SATISFACTION)));
}

/* For the sanitizers as much as for the sums. */
static void everything_at_once_keeps_its_accounts(void **state)
{
	struct sim_setup setup = one_item("betw", "sit:2");
	struct sim_summary summary;

	setup.scheme_after = "modularity";
	setup.delay = "2";
	setup.items = 300;
	setup.cache = 10;
	setup.requests = 6000;
	setup.rate = 300;
	setup.shift = 1000;
	setup.keep = setup.leave = 0.5;
	setup.fail_nodes = setup.fail_links = setup.fail_origins = 0.2;
	summary = run_on(topology_from_spec("ba:30,2", NULL), setup);
	assert_near(summary.mean[SIM_SATISFACTION], 0.7, 0.25);
	assert_true(summary.mean[SIM_USER_RATIO] > 0.01 && summary.mean[SIM_ABSORBED_RATIO] > 0.1);
	assert_true(summary.mean[SIM_DATA_HOPS] > summary.mean[SIM_MEAN_HOPS]);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(absorption_has_its_test_vectors),
		cmocka_unit_test(absorption_does_not_overflow),
		cmocka_unit_test(a_lottery_follows_its_weights),
		cmocka_unit_test(a_ledger_agrees_with_an_array),
		cmocka_unit_test(packets_come_by_time_and_then_in_order),
		cmocka_unit_test(intervals_use_students_t),
		cmocka_unit_test(hops_and_delays_add_up),
		cmocka_unit_test(overlapping_requests_share_an_answer),
		cmocka_unit_test(only_a_rescue_reaches_other_users),
		cmocka_unit_test(copies_go_with_their_routers),
		cmocka_unit_test(everything_at_once_keeps_its_accounts),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
