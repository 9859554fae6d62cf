// SPDX-License-Identifier: GPL-2.0-or-later
/* A PIT of the default size, whose shards go from one bucket to another. */
#include "selftests/support/rig.h"

#define PIT 65536
#define FIB 50000  /* So large that a lookup fetches PIT lines too. */
#define NAMES 1500 /* More than there are buckets. */

static unsigned int shards_lent(void)
{
	unsigned int count = 0;

	for (uint32_t i = 0; i < rig.host.tables.pit_pools_count; i++)
		count += bits_count(rig.host.tables.pit_pools[i].lent);
	return count;
}

static void names_come_and_go(int first, int count)
{
	for (int i = first; i < first + count; i++) {
		assert_int_equal(rig_send_numbered(ALICE, "interest /a/brief/%d nonce=1", i),
				 NDN_INTEREST_FORWARDED);
		assert_int_equal(rig_send_numbered(UP, "data /a/brief/%d", i), NDN_DATA_FORWARDED);
	}
}

static void every_name_finds_its_entry_again(void **state)
{
	rig_reset(false);
	for (int i = 0; i < NAMES; i++) {
		assert_int_equal(rig_send_numbered(ALICE, "interest /a/%d nonce=1", i),
				 NDN_INTEREST_FORWARDED);
		names_come_and_go(i, 1);
	}
	assert_in_range(shards_lent(), rig.host.tables.pit_count / 2, rig.host.tables.pit_count);
	for (int i = 0; i < NAMES; i++) {
		int name = i * 7 % NAMES;

		assert_int_equal(rig_send_numbered(BOB, "interest /a/%d nonce=2", name),
				 NDN_INTEREST_AGGREGATED);
		assert_int_equal(rig_send_numbered(UP, "data /a/%d", name), NDN_DATA_FORWARDED);
		assert_int_equal(rig.sent.count, 2);
	}
	assert_int_equal(shards_lent(), 0);
}

static void a_light_load_uses_one_shard_of_each_pool(void **state)
{
	const struct tables *tables = &rig.host.tables;

	rig_reset(false);
	names_come_and_go(0, NAMES);
	assert_int_equal(tables->pit_count, NDN_PIT_POOL * tables->pit_pools_count);
	for (uint32_t shard = 0; shard < tables->pit_count; shard++)
		assert_int_equal(tables->pit_entries[shard].hash != 0,
				 shard < tables->pit_pools_count);
}

static void a_dead_nonce_keeps_its_shard(void **state)
{
	rig_reset(false);
	rig_send(ALICE, "interest /a/stale fresh nonce=7");
	assert_int_equal(rig_send(UP, "data /a/stale"), NDN_DATA_FORWARDED);
	for (int i = 0; i < NAMES; i++)
		rig_send_numbered(ALICE, "interest /a/%d nonce=1", i);
	assert_int_equal(rig_send(LAN, "interest /a/stale fresh nonce=7"), NDN_DEAD_NONCE);
}

static void a_prefix_finds_its_entry_in_another_shard(void **state)
{
	rig_reset(false);
	for (int i = 0; i < NAMES / 3; i++)
		rig_send_numbered(ALICE, "interest /a/%d prefix nonce=1", i);
	for (int i = 0; i < NAMES / 3; i++)
		assert_int_equal(rig_send_numbered(UP, "data /a/%d/more", i), NDN_DATA_FORWARDED);
	assert_int_equal(shards_lent(), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(rig_test_has_kernel),
		cmocka_unit_test(every_name_finds_its_entry_again),
		cmocka_unit_test(a_light_load_uses_one_shard_of_each_pool),
		cmocka_unit_test(a_dead_nonce_keeps_its_shard),
		cmocka_unit_test(a_prefix_finds_its_entry_in_another_shard),
	};
	int failed;

	rig_open(&(struct table_sizes){ .cache = 16, .pit = PIT, .fib = FIB, .faces = RIG_FACES });
	failed = cmocka_run_group_tests(tests, NULL, NULL);
	rig_close();
	return failed;
}
