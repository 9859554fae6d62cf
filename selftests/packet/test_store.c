// SPDX-License-Identifier: GPL-2.0-or-later
/* The Content Store. */
#include <stdio.h>
#include <string.h>

#include "selftests/support/scenario.h"
#include "user/datapath/inspect.h"

#define FETCH(interest, data)                                    \
	{ ALICE, interest, NDN_INTEREST_FORWARDED, { { UP } } }, \
	{                                                        \
		UP, data, NDN_DATA_FORWARDED,                    \
		{                                                \
			{                                        \
				ALICE                            \
			}                                        \
		}                                                \
	}

/* clang-format off */
static const struct scenario scenarios[] = {
	{ "a stored name is answered in XDP on the arrival face, with its token", {
		FETCH("interest /a nonce=1", "data /a size=1001"),
		{ BOB, "interest /a nonce=2", NDN_CS_HIT, { { BOB, "data /a size=1001" } }, .in_xdp = true },
		{ LAN, "interest /a", NDN_CS_HIT, { { LAN, "data /a size=1001" } }, .in_xdp = true },
		{ UDP4, "interest /a nonce=3 token=01", NDN_CS_HIT, { { UDP4, "data /a size=1001 token=01" } }, .in_xdp = true },
		{ UDP6, "interest /a nonce=4 token=0102", NDN_CS_HIT, { { UDP6, "data /a size=1001 token=0102" } }, .in_xdp = true } } },
	{ "MustBeFresh is answered only within the freshness period", {
		FETCH("interest /a nonce=1", "data /a fresh=100"),
		{ BOB, "interest /a fresh nonce=2", NDN_CS_HIT, { { BOB, "data /a fresh=100" } }, 99 },
		{ BOB, "interest /a fresh nonce=3", NDN_INTEREST_FORWARDED, { { UP } }, 1 },
		{ ALICE, "interest /a nonce=4", NDN_CS_HIT, { { ALICE, "data /a fresh=100" } } },
		{ UP, "data /a fresh=100 size=1", NDN_DATA_FORWARDED, { { BOB } } },
		{ BOB, "interest /a fresh nonce=5", NDN_CS_HIT, { { BOB, "data /a fresh=100 size=1" } }, 99 } } },
	{ "Data without a period is stale at once, and with a huge one never", {
		FETCH("interest /a fresh nonce=1", "data /a"),
		FETCH("interest /a fresh nonce=2", "data /a fresh=18446744073709551615"),
		{ BOB, "interest /a fresh nonce=3", NDN_CS_HIT, { { BOB, "data /a fresh=18446744073709551615" } }, 4000000000 } } },
	{ "CanBePrefix finds Data under the name that fetched it", {
		FETCH("interest /a/b prefix nonce=1", "data /a/b/v=1/seg=0"),
		{ BOB, "interest /a/b prefix nonce=2", NDN_CS_HIT, { { BOB, "data /a/b/v=1/seg=0" } }, .in_xdp = true },
		{ BOB, "interest /a/b/v=1/seg=0 prefix nonce=3", NDN_CS_HIT, { { BOB, "data /a/b/v=1/seg=0" } } },
		{ BOB, "interest /a/b nonce=4", NDN_INTEREST_FORWARDED, { { UP } } },
		FETCH("interest /a/b prefix fresh nonce=5", "data /a/b/v=2/seg=0"),
		{ UDP4, "interest /a/b prefix nonce=6", NDN_CS_HIT, { { UDP4, "data /a/b/v=2/seg=0" } } } } },
	{ "CanBePrefix finds Data under any prefix of its name", {
		FETCH("interest /a/b/c/d nonce=1", "data /a/b/c/d"),
		{ BOB, "interest /a prefix nonce=2", NDN_CS_HIT, { { BOB, "data /a/b/c/d" } }, .in_xdp = true },
		{ BOB, "interest /a/b/c prefix nonce=3", NDN_CS_HIT, { { BOB, "data /a/b/c/d" } } },
		{ BOB, "interest /a/c prefix nonce=4", NDN_INTEREST_FORWARDED, { { UP } } } } },
	{ "unsolicited Data is not stored", {
		{ UP, "data /a", NDN_UNSOLICITED_DATA },
		{ ALICE, "interest /a nonce=1", NDN_INTEREST_FORWARDED, { { UP } } } } },
	{ "CachePolicy is honoured and not passed on", {
		{ ALICE, "interest /a nonce=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ UP, "data /a nocache", NDN_DATA_FORWARDED, { { ALICE, "data /a" } } },
		{ ALICE, "interest /a nonce=2", NDN_INTEREST_FORWARDED, { { UP } } } } },
	{ "only between neighbours does CachePolicy travel on", {
		{ WEST, "interest /east nonce=1", NDN_INTEREST_FORWARDED, { { EAST } } },
		{ EAST, "data /east nocache", NDN_DATA_FORWARDED, { { WEST } } } } },
	{ "a packet of 8800 bytes is stored whole", {
		{ APP, "interest /jumbo nonce=1", NDN_INTEREST_FORWARDED, { { JUMBO } } },
		{ JUMBO, "data /jumbo size=8744", NDN_DATA_FORWARDED, { { APP } } },
		{ JUMBO, "interest /jumbo nonce=2", NDN_CS_HIT, { { JUMBO, "data /jumbo size=8744" } } } } },
};
/* clang-format on */

/* Returns whether the store answered. */
static bool fetch(int number, int size)
{
	static int nonce;
	char data[64], interest[64];
	bool hit;

	snprintf(interest, sizeof(interest), "interest /jumbo/%d nonce=%d", number, ++nonce);
	snprintf(data, sizeof(data), "data /jumbo/%d size=%d", number, size);
	hit = rig_send(APP, interest) == NDN_CS_HIT;
	if (!hit)
		rig_send(JUMBO, data);
	assert_true(rig_has_sent(APP, data));
	return hit;
}

static void capacity_is_exact_and_what_is_used_stays(void **state)
{
	fetch(0, 10);
	for (int i = 1; i < 400; i++) {
		assert_false(fetch(i, 10));
		assert_true(fetch(0, 10));
	}
	assert_false(fetch(1, 10));
	RIG_EACH(tables, assert_int_equal(inspect_cs_count(tables), SCENARIO_CACHE));
	assert_int_equal(rig.host.counters.value[NDN_CS_INSERT] -
				 rig.host.counters.value[NDN_CS_EVICT],
			 SCENARIO_CACHE);
}

static void cells_run_out_and_come_back(void **state)
{
	const struct tables *tables = &rig.host.tables;
	int hits = 0;

	for (int i = 0; i < 40; i++)
		fetch(i, 1150 + i * 190);
	assert_int_not_equal(rig.host.counters.value[NDN_CS_NO_ROOM], 0);
	for (int i = 0; i < 40; i++)
		hits += fetch(i, 1150 + i * 190);
	assert_int_equal(hits, inspect_cs_count(tables));
	assert_in_range(hits, 30, 39);
	for (int i = 100; i < 500; i++)
		fetch(i, 10);
	assert_int_equal(tables->cs_cells_used, 0);
	assert_false(fetch(0, 8000));
	assert_true(fetch(0, 8000));
}

static void name_spoil(struct tables *tables)
{
	for (uint32_t i = 0; i < tables->cs_slots_count; i++)
		if (tables->cs_slots[i].len)
			tables->cs_slots[i].bytes[tables->cs_slots[i].name_at +
						  tables->cs_slots[i].name_len - 1] ^= 1;
}

static void a_matching_hash_is_not_enough_for_a_hit(void **state)
{
	fetch(12345, 10);
	RIG_EACH(tables, name_spoil(tables));
	assert_false(fetch(12345, 10));
}

static void erasing_takes_a_prefix_and_its_aliases(void **state)
{
	struct name_buf prefix;

	fetch(1, 10);
	rig_send(ALICE, "interest /a prefix nonce=1");
	rig_send(UP, "data /a/b");
	name_from_uri(&prefix, "/a");
	RIG_EACH(tables,
		 assert_int_equal(inspect_cs_erase(tables, name_span(&prefix), UINT32_MAX), 1));
	assert_int_equal(rig_send(ALICE, "interest /a prefix nonce=2"), NDN_INTEREST_FORWARDED);
	assert_int_equal(rig_send(ALICE, "interest /a/b nonce=3"), NDN_INTEREST_FORWARDED);
	assert_true(fetch(1, 10));
}

int main(void)
{
	const struct CMUnitTest others[] = {
		cmocka_unit_test(capacity_is_exact_and_what_is_used_stays),
		cmocka_unit_test(cells_run_out_and_come_back),
		cmocka_unit_test(a_matching_hash_is_not_enough_for_a_hit),
		cmocka_unit_test(erasing_takes_a_prefix_and_its_aliases),
	};

	return scenarios_run(scenarios, ARRAY_SIZE(scenarios), others, ARRAY_SIZE(others));
}
