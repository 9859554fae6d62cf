// SPDX-License-Identifier: GPL-2.0-or-later
/* The caching schemes. WEST is the consumers' side and EAST the origin's. */
#include <stdio.h>

#include "selftests/support/scenario.h"
#include "user/ndn/message.h"

#define STORED                                              \
	{                                                   \
		BOB, "interest /east nonce=99", NDN_CS_HIT, \
		{                                           \
			{                                   \
				BOB, "data /east"           \
			}                                   \
		}                                           \
	}
#define NOT_STORED(mark)                                                \
	{                                                               \
		BOB, "interest /east nonce=99", NDN_INTEREST_FORWARDED, \
		{                                                       \
			{                                               \
				EAST, "interest /east nonce=99" mark    \
			}                                               \
		}                                                       \
	}
#define ASK(in, out)                                                               \
	{                                                                          \
		WEST, "interest /east nonce=1" in, NDN_INTEREST_FORWARDED,         \
			{ { EAST, "interest /east nonce=1" out } }, .in_xdp = true \
	}
#define ANSWER(in, out)                                                                    \
	{                                                                                  \
		EAST, "data /east" in, NDN_DATA_FORWARDED, { { WEST, "data /east" out } }, \
			.in_xdp = true                                                     \
	}

/* clang-format off */
static const struct scenario scenarios[] = {
	{ "lce stores everything and sends no marks", { ASK(" mark=9", ""), ANSWER(" mark=9", ""), STORED }, "lce" },
	{ "none stores nothing", { ASK("", ""), ANSWER("", ""), NOT_STORED("") }, "none" },
	{ "betw: the most central router raises the mark and stores",
	  { ASK(" mark=3", " mark=5"), ANSWER(" mark=5", " mark=5"), STORED }, "betw", 5 },
	{ "betw: a router that ties stores too",
	  { ASK(" mark=5", " mark=5"), ANSWER(" mark=5", " mark=5"), STORED }, "betw", 5 },
	{ "betw: a more central router upstream wins",
	  { ASK("", " mark=5"), ANSWER(" mark=300", " mark=300"), NOT_STORED(" mark=5") }, "betw", 5 },
	{ "betw: Data without a mark ends the path, here with a win",
	  { ASK(" mark=3", " mark=5"), ANSWER("", " mark=5"), STORED }, "betw", 5 },
	{ "betw: Data without a mark ends the path, here with a loss",
	  { ASK(" mark=7", " mark=7"), ANSWER("", " mark=7"), NOT_STORED(" mark=5") }, "betw", 5 },
	{ "betw: a hit returns the Interest's mark without the router's own", {
		ASK("", " mark=5"), ANSWER("", " mark=5"),
		{ WEST, "interest /east nonce=2 mark=2", NDN_CS_HIT, { { WEST, "data /east mark=2" } } } }, "betw", 5 },
	{ "betw: an aggregated downstream gets its own mark back", {
		ASK(" mark=1", " mark=5"),
		{ JUMBO, "interest /east nonce=2 mark=2", NDN_INTEREST_AGGREGATED },
		{ EAST, "data /east mark=8", NDN_DATA_FORWARDED, { { WEST }, { JUMBO, "data /east mark=2" } } } }, "betw", 5 },
	{ "betw: marks are neither believed nor sent on other faces", {
		{ ALICE, "interest /a nonce=1 mark=9", NDN_INTEREST_FORWARDED, { { UP, "interest /a nonce=1" } } },
		{ UP, "data /a mark=9", NDN_DATA_FORWARDED, { { ALICE, "data /a" } } },
		{ BOB, "interest /a nonce=2", NDN_CS_HIT, { { BOB, "data /a" } } } }, "betw", 5 },
	{ "betw: a mark above the plan's maximum is clamped",
	  { ASK(" mark=5000000000", " mark=1000"), ANSWER(" mark=1001", " mark=1000"), STORED }, "betw", 1000 },
	{ "betw: the origin's router neither stores nor competes", {
		{ WEST, "interest /origin nonce=1 mark=2", NDN_INTEREST_FORWARDED, { { APP, "interest /origin nonce=1" } } },
		{ APP, "data /origin", NDN_DATA_FORWARDED, { { WEST, "data /origin mark=2" } } },
		{ BOB, "interest /origin nonce=2", NDN_INTEREST_FORWARDED, { { APP } } } }, "betw", 5 },
	{ "top=2: the mark is the second highest so far",
	  { ASK(" mark=3 leader=9", " mark=5 leader=9"), ANSWER(" mark=5", " mark=5"), STORED }, "betw:top=2", 5 },
	{ "top=2: the highest stores too",
	  { ASK(" mark=1 leader=3", " mark=3 leader=5"), ANSWER("", " mark=3"), STORED }, "ego:top=2", 5 },
	{ "top=2: the third does not",
	  { ASK(" mark=7 leader=9", " mark=7 leader=9"), ANSWER("", " mark=7"), NOT_STORED(" mark=0 leader=5") }, "betw:top=2", 5 },
	{ "above=1: a router above the threshold stores", { ASK("", ""), ANSWER("", ""), STORED }, "betw:above=1", 1000001 },
	{ "above=1: one at it does not", { ASK("", ""), ANSWER("", ""), NOT_STORED("") }, "betw:above=1", 1000000 },
	{ "lcd: the router next to the answer stores, and says so when it answers", {
		ASK("", ""), ANSWER(" mark=1", " mark=0"),
		{ WEST, "interest /east nonce=2", NDN_CS_HIT, { { WEST, "data /east mark=1" } } } }, "lcd" },
	{ "lcd: the others do not", { ASK("", ""), ANSWER(" mark=0", " mark=0"), NOT_STORED("") }, "lcd" },
	{ "modularity: the first router stamps and does not store",
	  { ASK("", ""), ANSWER("", " module=2"), NOT_STORED("") }, "modularity" },
	{ "modularity: nor does another of that module",
	  { ASK("", ""), ANSWER(" module=2", " module=2"), NOT_STORED("") }, "modularity" },
	{ "modularity: Data from another module is stored, and a hit sends its ID", {
		ASK("", ""), ANSWER(" module=700", " module=700"),
		{ WEST, "interest /east nonce=2", NDN_CS_HIT, { { WEST, "data /east module=700" } } } }, "modularity" },
};
/* clang-format on */

/* Returns whether the store answered. */
static bool fetch(int number)
{
	rig_wait_ms(1);
	if (rig_send_numbered(ALICE, "interest /east/%d", number) == NDN_CS_HIT)
		return true;
	assert_int_equal(rig_send_numbered(EAST, "data /east/%d", number), NDN_DATA_FORWARDED);
	return false;
}

static void prob_stores_its_share(void **state)
{
	rig_scheme("prob:0.25", 0);
	for (int i = 0; i < 2000; i++)
		fetch(i);
	assert_in_range(rig.host.counters.value[NDN_CS_INSERT], 430, 570);
}

/* The router downstream has drawn the middle of the range. */
static void random_stores_if_and_only_if_its_draw_is_highest(void **state)
{
	const uint64_t rival = 1U << 31;
	uint64_t wins = 0;

	rig_scheme("random", 0);
	for (int i = 0; i < 1000; i++) {
		rig_send_numbered(WEST, "interest /east/%d mark=2147483648", i);
		assert_true(rig_first_sent().link.centrality >= rival);
		wins += rig_first_sent().link.centrality > rival;
		rig_send_numbered(EAST, "data /east/%d", i);
		assert_int_equal(rig.host.counters.value[NDN_CS_INSERT], wins);
	}
	assert_in_range(wins, 440, 560);
}

static int rounds_of(int first, int rounds)
{
	static int once = 1000;
	int hits = 0;

	while (rounds--) {
		hits = 0;
		for (int i = 0; i < SCENARIO_CACHE / 2; i++) {
			hits += fetch(first + i);
			for (int j = 0; j < 4; j++)
				fetch(once++);
		}
	}
	return hits;
}

static void frequency_resists_a_scan_and_follows_a_change(void **state)
{
	assert_in_range(rounds_of(0, 4), 0, 2);
	rig_scheme("frequency", 0);
	assert_in_range(rounds_of(0, 6), 48, 50);
	assert_in_range(rounds_of(100, 20), 48, 50);
}

int main(void)
{
	const struct CMUnitTest others[] = {
		cmocka_unit_test(prob_stores_its_share),
		cmocka_unit_test(random_stores_if_and_only_if_its_draw_is_highest),
		cmocka_unit_test(frequency_resists_a_scan_and_follows_a_change),
	};

	return scenarios_run(scenarios, ARRAY_SIZE(scenarios), others, ARRAY_SIZE(others));
}
