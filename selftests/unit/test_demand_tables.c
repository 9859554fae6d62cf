// SPDX-License-Identifier: GPL-2.0-or-later
/* The marks in front of the agent's advice, and the sketch's counting in bursts. */
#include <stdlib.h>

#include "maps/items.h"
#include "maps/sketch.h"
#include "selftests/support/testing.h"
#include "user/datapath/item_table.h"

#define ITEMS 5004 /* An odd number of buckets, at several levels. */
#define STRANGERS 4000

static struct host_router router;

static int router_open(void **state)
{
	host_current = &router;
	return host_router_init(&router, &(struct table_sizes){ .cache = 256, .items = ITEMS }, 1);
}

static int router_close(void **state)
{
	host_router_free(&router);
	return 0;
}

static uint64_t name(int number)
{
	return hash_mix(number + 1);
}

static void advise(int number, uint32_t value)
{
	item_table_write(&router.tables, name(number), (union ndn_item){ .value = value });
}

static void assert_marks_fit(int count)
{
	int passed = 0;

	for (int i = 0; i < count; i++)
		assert_int_equal(item_of(name(i)).word, item_lookup(name(i)));
	for (int i = ITEMS; i < ITEMS + STRANGERS; i++)
		passed += !(ndn_item_mark(name(i)) & ~item_marks_of(name(i))->bits);
	assert_in_range(passed, 0, STRANGERS / 12);
}

static void marks_pass_every_item_and_few_strangers(void **state)
{
	const struct ndn_coop *coop = &router.tables.settings->coop;
	int count = 0;

	item_table_clear(&router.tables);
	assert_int_equal(coop->marks.number, NDN_MARK_LEVELS - 1);
	for (; count < ITEMS; count++) {
		advise(count, 1 + count);
		if (count % 50 == 0)
			assert_marks_fit(count + 1);
	}
	assert_int_equal(coop->marks.number, 0);
	while (count--) {
		advise(count, 0);
		if (count % 50 == 0)
			assert_marks_fit(count);
	}
	assert_int_equal(coop->items_used, 0);
	for (uint32_t i = 0; i < router.tables.item_marks_count; i++)
		assert_int_equal(router.tables.item_marks[i].bits, 0);
}

static void miss(struct work *w, int number)
{
	w->packet.cs_missed = true;
	w->packet.hash = name(number);
	sketch_count(w);
}

static void a_burst_is_counted_late_but_whole(void **state)
{
	static struct work w;

	router.tables.settings->policy.window = 100;
	miss(&w, 0);
	assert_int_equal(sketch_estimate(name(0)), 1);
	w.clock.sharers = CLOCK_SHARERS_MAX;
	for (int i = 0; i < WORK_UNCOUNTED + 2; i++)
		miss(&w, 1 + i / 2);
	for (int i = 0; i < WORK_UNCOUNTED / 2; i++)
		assert_int_equal(sketch_estimate(name(1 + i)), 2);
	assert_int_equal(sketch_estimate(name(1 + WORK_UNCOUNTED / 2)), 0);
	w.clock.sharers = 1;
	miss(&w, 0);
	assert_int_equal(sketch_estimate(name(1 + WORK_UNCOUNTED / 2)), 2);
	assert_int_equal(sketch_estimate(name(0)), 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(marks_pass_every_item_and_few_strangers),
		cmocka_unit_test(a_burst_is_counted_late_but_whole),
	};

	return cmocka_run_group_tests(tests, router_open, router_close);
}
