// SPDX-License-Identifier: GPL-2.0-or-later
/* NICE and CENC in the data path. The origin lies EAST, and the other cache beyond JUMBO. */
#include <stdio.h>

#include "maps/set.h"
#include "selftests/support/advice.h"
#include "selftests/support/scenario.h"

#define HELD "interest /east/held"
#define FORWARDED NDN_INTEREST_FORWARDED

/* clang-format off */
#define STEERED { ALICE, HELD " nonce=1", FORWARDED, { { JUMBO, HELD " nonce=1 target=2" } }, .in_xdp = true }
#define PASSING { EAST, HELD " nonce=1 target=3", FORWARDED, { { WEST } }, .in_xdp = true }
#define DIRECT { { EAST, HELD " nonce=%u" } }

static const struct scenario scenarios[] = {
	{ "a user's Interest goes to the holder, and the Data comes back", {
		STEERED, { JUMBO, "data /east/held", NDN_DATA_FORWARDED, { { ALICE } }, .in_xdp = true } }, "nice" },
	{ "one for an item that no cache holds takes its route",
	  { { ALICE, "interest /east/other nonce=1", FORWARDED, { { EAST } } } }, "nice" },
	{ "a neighbour's direct Interest stays direct", { { WEST, HELD " nonce=1", FORWARDED, { { EAST } } } }, "nice" },
	{ "a neighbour's steered Interest keeps its target", { PASSING }, "nice" },
	{ "a target from another face is not believed",
	  { { ALICE, "interest /east/other nonce=1 target=3", FORWARDED, { { EAST, "interest /east/other nonce=1" } } } }, "nice" },
	{ "nor by another scheme", { { WEST, HELD " nonce=1 target=2", FORWARDED, { { EAST, HELD " nonce=1" } } } }, "lce" },
	{ "an impossible target is malformed", { { WEST, HELD " nonce=1 target=65536", NDN_BAD_LINK_HEADER } }, "nice" },
	{ "a low HopLimit is not spent on a detour",
	  { { ALICE, HELD " nonce=1 hops=9", FORWARDED, { { EAST, HELD " nonce=1 hops=8" } } } }, "nice" },
	{ "a target that lacks the item asks the origin",
	  { { WEST, HELD " nonce=1 target=1", FORWARDED, DIRECT, .in_xdp = true } }, "nice" },
	{ "even if that is back the way it came, and then it has the item", {
		{ EAST, HELD " nonce=1 target=1", FORWARDED, DIRECT },
		{ EAST, "data /east/held", NDN_NO_DOWNSTREAM },
		{ WEST, HELD " nonce=2 target=1", NDN_CS_HIT, { { WEST, "data /east/held" } } } }, "nice" },
	{ "a returning Interest overtakes the steered one, and both are answered", {
		STEERED, { JUMBO, HELD " nonce=2", FORWARDED, DIRECT },
		{ EAST, "data /east/held", NDN_DATA_FORWARDED, { { ALICE }, { JUMBO } } } }, "nice" },
	{ "an unknown target turns direct", { { WEST, HELD " nonce=1 target=900", FORWARDED, DIRECT } }, "nice" },
	{ "so does one that lies behind", { { WEST, HELD " nonce=1 target=3", FORWARDED, DIRECT } }, "nice" },
	{ "an Interest waits behind the same or a lower target", {
		STEERED, { BOB, HELD " nonce=2", NDN_INTEREST_AGGREGATED, .after_ms = 50 },
		{ WEST, HELD " nonce=3 target=2", NDN_INTEREST_AGGREGATED },
		{ JUMBO, HELD " nonce=4 target=3", NDN_INTEREST_AGGREGATED } }, "nice" },
	{ "and overtakes a higher one", { PASSING, { WEST, HELD " nonce=2 target=2", FORWARDED, { { JUMBO } } } }, "nice" },
	{ "a steered Interest waits behind a direct one", {
		{ WEST, HELD " nonce=1", FORWARDED, { { EAST } } },
		{ EAST, HELD " nonce=2 target=2", NDN_INTEREST_AGGREGATED } }, "nice" },
	{ "a retransmission goes direct", {
		STEERED, { ALICE, HELD " nonce=2", NDN_INTEREST_AGGREGATED },
		{ ALICE, HELD " nonce=3", FORWARDED, DIRECT, .after_ms = 10 } }, "nice" },
	{ "also once the first has expired",
	  { STEERED, { ALICE, HELD " nonce=2", FORWARDED, { { EAST } }, .after_ms = 4100 } }, "nice" },
	{ "a Nack sends it direct, once", {
		STEERED, { JUMBO, "nack /east/held nonce=1 reason=150", NDN_NACK_RESCUED, DIRECT },
		{ EAST, "nack /east/held nonce=%u reason=150", NDN_NACK_FORWARDED, { { ALICE, "nack /east/held nonce=1 reason=150" } } } }, "nice" },
	{ "a dead agent's advice is ignored",
	  { { ALICE, HELD " nonce=1", FORWARDED, { { EAST } }, .after_ms = ADVICE_LEASE_MS } }, "nice" },
	{ "what agents tell each other is not stored", {
		{ WEST, "interest /ndnxdp/news nonce=1 target=2", FORWARDED, { { JUMBO } } },
		{ JUMBO, "data /ndnxdp/news", NDN_DATA_FORWARDED, { { WEST } } },
		{ WEST, "interest /ndnxdp/news nonce=2 target=2", FORWARDED, { { JUMBO } } } }, "nice" },
	{ "cenc: an edge asks the community cache, and stores", {
		STEERED, { JUMBO, "data /east/held", NDN_DATA_FORWARDED, { { ALICE } }, .in_xdp = true },
		{ BOB, HELD " nonce=2", NDN_CS_HIT, { { BOB, "data /east/held" } } } }, "cenc" },
	{ "cenc: the community cache stores what is sent to it", {
		{ WEST, HELD " nonce=1 target=1", FORWARDED, DIRECT },
		{ EAST, "data /east/held", NDN_DATA_FORWARDED, { { WEST } } },
		{ WEST, HELD " nonce=2", NDN_CS_HIT, { { WEST, "data /east/held" } } } }, "cenc" },
	{ "cenc: other routers store nothing", {
		{ WEST, HELD " nonce=1", FORWARDED, { { EAST } } },
		{ EAST, "data /east/held", NDN_DATA_FORWARDED, { { WEST } } },
		{ WEST, HELD " nonce=2", FORWARDED, { { EAST } } } }, "cenc" },
};
/* clang-format on */

/* The names of one set of the store, which has 14 ways. */
#define WAYS 14
static char names[WAYS + 4][32];

static void start(const char *scheme)
{
	rig_scheme(scheme, 0);
	for (size_t found = 0, i = 0; found < ARRAY_SIZE(names); i++) {
		struct name_buf name;

		snprintf(names[found], sizeof(names[found]), "/east/%zu", i);
		assert_int_equal(name_from_uri(&name, names[found]), 0);
		found +=
			hash_scale(tables_hash_name(&rig.host.tables, name.data, name.len), 7) == 6;
	}
}

/* Returns whether the store answered. */
static bool fetch(int number)
{
	static unsigned int nonce;
	char text[64];

	snprintf(text, sizeof(text), "interest %s nonce=%u", names[number], ++nonce);
	if (rig_send(ALICE, text) == NDN_CS_HIT)
		return true;
	snprintf(text, sizeof(text), "data %s", names[number]);
	assert_int_equal(rig_send(EAST, text), NDN_DATA_FORWARDED);
	return false;
}

static bool is_held(int number)
{
	const struct tables *tables = &rig.host.tables;
	struct name_buf name;

	assert_int_equal(name_from_uri(&name, names[number]), 0);
	for (int slot = 0; slot < SCENARIO_CACHE; slot++)
		if (tables->cs_slots[slot].hash == tables_hash_name(tables, name.data, name.len))
			return true;
	return false;
}

static void nice_replaces_the_least_worth_for_a_greater_only(void **state)
{
	start("nice");
	for (int i = 0; i < WAYS; i++) {
		advice_name(names[i], HOLDERS_NONE, i == 5 ? 100 : 200 + i);
		fetch(i);
	}
	advice_name(names[WAYS], HOLDERS_NONE, 100);
	advice_name(names[WAYS + 1], HOLDERS_HALF, 190);
	advice_name(names[WAYS + 2], HOLDERS_NONE, 101);
	for (int i = WAYS; i < WAYS + 4; i++) {
		fetch(i);
		assert_int_equal(is_held(i), i == WAYS + 2);
	}
	assert_false(is_held(5));
	assert_int_equal(rig.host.counters.value[NDN_CS_EVICT], 1);
}

static void unknown_items_replace_each_other(void **state)
{
	start("nice");
	for (int i = 0; i <= WAYS; i++)
		fetch(i);
	assert_true(is_held(WAYS) && !is_held(0));
}

static void without_its_agent_the_sketch_decides(void **state)
{
	start("nice");
	rig_wait_ms(ADVICE_LEASE_MS);
	for (int i = 0; i < 32 * WAYS; i++)
		fetch(i / 32);
	fetch(WAYS);
	assert_false(is_held(WAYS));
	for (int i = 0; i < 100 && !is_held(WAYS); i++)
		fetch(WAYS);
	assert_true(is_held(WAYS) && !is_held(0));
}

static void traits_set(int number, union ndn_traits traits)
{
	advice_name(names[number], 0, traits.word);
}

/* Item 0 is pinned, 1 has been used again, and 3 is the least wanted. */
static int cenc_first_victim(const char *scheme)
{
	int victim = 0;

	rig_reset(false);
	start(scheme);
	for (int i = 0; i <= WAYS; i++) {
		traits_set(i, (union ndn_traits){ .local_level = i == 3 ? 1 : 2,
						  .flags = i ? 0 : NDN_TRAIT_PINNED });
		if (i == WAYS)
			assert_true(fetch(1));
		fetch(i);
	}
	while (victim < WAYS && is_held(victim))
		victim++;
	return victim;
}

static void cenc_evicts_by_each_rule_but_never_a_pin(void **state)
{
	assert_int_equal(cenc_first_victim("cenc:fifo"), 1);
	assert_int_equal(cenc_first_victim("cenc:lru"), 2);
	assert_int_equal(cenc_first_victim("cenc"), 3);
	fetch(WAYS + 1);
	assert_false(is_held(WAYS + 1));
	traits_set(WAYS + 1, (union ndn_traits){ .local_level = 1, .cost = 9 });
	fetch(WAYS + 1);
	assert_true(is_held(WAYS + 1));
}

static void cenc_leaves_a_rising_item_to_the_community(void **state)
{
	start("cenc");
	traits_set(0, (union ndn_traits){ .flags = NDN_TRAIT_RISING });
	fetch(0);
	assert_false(is_held(0));
	advice_route("/east", 0, 0);
	fetch(0);
	assert_true(is_held(0));
}

static void equal_paths_get_their_shares(void **state)
{
	int west = 0;

	rig_scheme("nice", 0);
	advice_route("/east", TARGET_SPLIT, 0);
	for (int i = 0; i < 400; i++) {
		rig_send_numbered(ALICE, "interest /east/%d", i);
		assert_int_equal(rig_first_sent().link.target, TARGET_SPLIT);
		west += rig.sent.frames[0].ifindex == rig.faces[WEST].ifindex;
		rig_send_numbered(JUMBO, "data /east/%d", i);
	}
	assert_in_range(west, 70, 130);
}

static void reports_check(const struct tables *tables)
{
	uint32_t len = tables->requests_count;

	assert_int_equal(tables->rings[NDN_RING_REQUESTS].head, len);
	assert_int_equal(tables->requests[len - 1].sequence, len);
	assert_memory_equal(tables->requests[0].name, "\010\004east\010\0010", 9);
	assert_int_equal(tables->changes[0].sequence, 1);
}

static void reports_stop_when_the_ring_is_full(void **state)
{
	int len = (int)rig.host.tables.requests_count;

	rig_scheme("nice", 0);
	rig_send(WEST, "interest /east/passing");
	for (int i = 0; i < len + 5; i++) {
		rig_send_numbered(ALICE, "interest /east/%d", i % 3);
		rig_send_numbered(EAST, "data /east/%d", i % 3);
	}
	RIG_EACH(tables, reports_check(tables));
	assert_int_equal(rig.host.tables.rings[NDN_RING_CHANGES].head, 3);
	assert_int_equal(rig.host.counters.value[NDN_REQUEST_UNREPORTED], 5);
}

int main(void)
{
	const struct CMUnitTest others[] = {
		cmocka_unit_test(nice_replaces_the_least_worth_for_a_greater_only),
		cmocka_unit_test(unknown_items_replace_each_other),
		cmocka_unit_test(without_its_agent_the_sketch_decides),
		cmocka_unit_test(cenc_evicts_by_each_rule_but_never_a_pin),
		cmocka_unit_test(cenc_leaves_a_rising_item_to_the_community),
		cmocka_unit_test(equal_paths_get_their_shares),
		cmocka_unit_test(reports_stop_when_the_ring_is_full),
	};

	return scenarios_run(scenarios, ARRAY_SIZE(scenarios), others, ARRAY_SIZE(others));
}
