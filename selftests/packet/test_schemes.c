// SPDX-License-Identifier: GPL-2.0-or-later
/* The caching schemes. WEST is the consumers' side and EAST the origin's. */
#include "selftests/support/scenario.h"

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
};
/* clang-format on */

int main(void)
{
	return scenarios_run(scenarios, ARRAY_SIZE(scenarios), NULL, 0);
}
