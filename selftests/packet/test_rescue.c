// SPDX-License-Identifier: GPL-2.0-or-later
/* Flooding and the SIT. /lost has no route, and /east leads to EAST. */
#include <stdio.h>

#include "selftests/support/scenario.h"
#include "user/datapath/inspect.h"

/* A fetch that leaves a trail to "face" for the item /east/v=1. */
#define TRAIL_TO(face, segment)                                          \
	{ face,                                                          \
	  "interest /east/v=1/seg=" segment " nonce=90",                 \
	  NDN_INTEREST_FORWARDED,                                        \
	  { { EAST } } },                                                \
	{                                                                \
		EAST, "data /east/v=1/seg=" segment, NDN_DATA_FORWARDED, \
		{                                                        \
			{                                                \
				face                                     \
			}                                                \
		}                                                        \
	}
#define WANTED "/east/v=1/seg=9"

/* clang-format off */
static const struct scenario scenarios[] = {
	{ "without a route the consumer's router floods, and passes on only the first Data", {
		{ ALICE, "interest /lost nonce=1 hops=9", NDN_INTEREST_FORWARDED, { { WEST, "interest /lost nonce=1 hops=8 flood=1" },
			{ EAST, "interest /lost nonce=1 hops=8 flood=1" }, { APP, "interest /lost nonce=1 hops=8" } } },
		{ WEST, "interest /lost nonce=1 flood=1", NDN_DUPLICATE_NONCE },
		{ EAST, "data /lost", NDN_DATA_FORWARDED, { { ALICE } } },
		{ WEST, "data /lost", NDN_UNSOLICITED_DATA },
		{ WEST, "interest /lost nonce=1 flood=1", NDN_DEAD_NONCE } }, "none", .rescue = "flood:2" },
	{ "a transit router leaves flooding to the consumer's", {
		{ WEST, "interest /lost nonce=1", NDN_NO_ROUTE, { { WEST, "nack /lost nonce=1 reason=150" } } } }, .rescue = "flood:2" },
	{ "a scope of 0 asks only the local store", {
		{ ALICE, "interest /lost nonce=1", NDN_NO_ROUTE, { { ALICE, "nack /lost nonce=1 reason=150" } } } }, .rescue = "flood:0" },
	{ "a flood ignores the FIB, and its scope is capped by each router", {
		{ WEST, "interest /east nonce=1 flood=200", NDN_INTEREST_FORWARDED, { { EAST, "interest /east nonce=1 flood=1" },
			{ ALICE, "interest /east nonce=1" }, { APP, "interest /east nonce=1" } } },
		{ WEST, "interest /east/b nonce=1 flood=0", NDN_DEAD_END } }, .rescue = "flood:3" },
	{ "a router without rescue spreads no flood", {
		{ WEST, "interest /east nonce=1 flood=5", NDN_DEAD_END } }, .rescue = "none" },
	{ "a host cannot claim to be flooding", {
		{ ALICE, "interest /east nonce=1 flood=5", NDN_INTEREST_FORWARDED, { { EAST, "interest /east nonce=1" } } } }, .rescue = "flood:3" },
	{ "a producer or a store inside the scope answers", {
		{ WEST, "interest /app nonce=1 flood=0", NDN_INTEREST_FORWARDED, { { APP, "interest /app nonce=1" } } },
		{ APP, "data /app", NDN_DATA_FORWARDED, { { WEST } } },
		{ EAST, "interest /app nonce=2 flood=0", NDN_CS_HIT, { { EAST, "data /app" } } } }, .rescue = "flood:1" },
	{ "no-cache keeps rescued Data out of the store", {
		{ WEST, "interest /app nonce=1 flood=0", NDN_INTEREST_FORWARDED, { { APP, "interest /app nonce=1" } } },
		{ APP, "data /app", NDN_DATA_FORWARDED, { { WEST } } },
		{ EAST, "interest /app nonce=2", NDN_INTEREST_FORWARDED, { { APP } } } }, "lce:no-cache", .rescue = "flood:1" },
	{ "a Nack starts the search under a new nonce, but not for congestion", {
		{ ALICE, "interest /east nonce=1 hops=9", NDN_INTEREST_FORWARDED, { { EAST, "interest /east nonce=1 hops=8" } } },
		{ EAST, "nack /east nonce=1 hops=8 reason=150", NDN_NACK_RESCUED, { { WEST, "interest /east nonce=%u hops=8 flood=0" },
			{ EAST, "interest /east nonce=%u hops=8 flood=0" }, { APP, "interest /east nonce=%u hops=8" } } },
		{ APP, "data /east", NDN_DATA_FORWARDED, { { ALICE } } },
		{ ALICE, "interest /east/b nonce=1", NDN_INTEREST_FORWARDED, { { EAST } } },
		{ EAST, "nack /east/b nonce=1 reason=50", NDN_NACK_FORWARDED, { { ALICE } } } }, .rescue = "flood:1" },
	{ "unanswered retransmissions try the trail, then a flood, then the route again", {
		TRAIL_TO(WEST, "0"),
		{ ALICE, "interest " WANTED " nonce=1", NDN_INTEREST_FORWARDED, { { EAST } } },
		{ ALICE, "interest " WANTED " nonce=2", NDN_INTEREST_FORWARDED, { { EAST } }, 4000 },
		{ ALICE, "interest " WANTED " nonce=3", NDN_INTEREST_AGGREGATED },
		{ ALICE, "interest " WANTED " nonce=4", NDN_INTEREST_FORWARDED, { { WEST, "interest " WANTED " nonce=4 trail" } }, 300 },
		{ ALICE, "interest " WANTED " nonce=5", NDN_INTEREST_FORWARDED, { { WEST, "interest " WANTED " nonce=5 flood=0" },
			{ EAST, "interest " WANTED " nonce=5 flood=0" }, { APP } }, 300 },
		{ ALICE, "interest " WANTED " nonce=6", NDN_INTEREST_FORWARDED, { { EAST } }, 300 } }, .rescue = "sit:1" },
	{ "a trail follows the freshest face that is not the arrival face, hits included", {
		TRAIL_TO(ALICE, "0"),
		TRAIL_TO(APP, "1"),
		{ EAST, "interest " WANTED " nonce=1 trail", NDN_INTEREST_FORWARDED, { { APP, "interest " WANTED " nonce=1" } } },
		{ WEST, "interest /east/v=1/seg=0 nonce=2", NDN_CS_HIT, { { WEST, "data /east/v=1/seg=0" } }, .in_xdp = true },
		{ EAST, "interest /east/v=1/seg=8 nonce=1 flood=1", NDN_INTEREST_FORWARDED, { { WEST, "interest /east/v=1/seg=8 nonce=1 trail" } } },
		{ WEST, "interest /east/v=1/seg=7 nonce=1 trail", NDN_INTEREST_FORWARDED, { { APP, "interest /east/v=1/seg=7 nonce=1" } } },
		{ WEST, "interest /east/v=2/seg=7 nonce=1 trail", NDN_DEAD_END, { { WEST, "nack /east/v=2/seg=7 nonce=1 reason=150" } } } },
	  .rescue = "sit:2" },
	{ "sit-all follows every face", {
		TRAIL_TO(ALICE, "0"),
		TRAIL_TO(WEST, "1"),
		{ EAST, "interest " WANTED " nonce=1 trail", NDN_INTEREST_FORWARDED, { { WEST }, { ALICE, "interest " WANTED " nonce=1" } } } },
	  .rescue = "sit-all:2" },
	{ "the name that discovered an item has a trail too", {
		{ ALICE, "interest /east/32=metadata prefix nonce=1", NDN_INTEREST_FORWARDED, { { EAST } } },
		{ EAST, "data /east/32=metadata/v=5/seg=0", NDN_DATA_FORWARDED, { { ALICE } } },
		{ WEST, "interest /east/32=metadata prefix fresh nonce=2 trail", NDN_INTEREST_FORWARDED,
		  { { ALICE, "interest /east/32=metadata prefix fresh nonce=2" } } } }, .rescue = "sit:2" },
	{ "only configured prefixes get entries", {
		{ ALICE, "interest /app nonce=1", NDN_INTEREST_FORWARDED, { { APP } } },
		{ APP, "data /app", NDN_DATA_FORWARDED, { { ALICE } } },
		{ APP, "interest /app nonce=2 fresh", NDN_INTEREST_FORWARDED, { { WEST, "interest /app nonce=2 fresh flood=0" },
			{ EAST, "interest /app nonce=2 fresh flood=0" }, { ALICE } } } }, .rescue = "sit:1" },
	{ "a Nack removes the face and goes back along the trail, where a flood may follow it", {
		TRAIL_TO(ALICE, "0"),
		{ WEST, "interest " WANTED " nonce=1 trail", NDN_INTEREST_FORWARDED, { { ALICE, "interest " WANTED " nonce=1" } } },
		{ ALICE, "nack " WANTED " nonce=1 reason=150", NDN_NACK_FORWARDED, { { WEST } } },
		{ WEST, "interest " WANTED " nonce=1 flood=1", NDN_INTEREST_FORWARDED, { { EAST, "interest " WANTED " nonce=1 flood=0" },
			{ ALICE, "interest " WANTED " nonce=1" }, { APP, "interest " WANTED " nonce=1" } } } }, .rescue = "sit:2" },
	{ "the router where a dead trail began floods on", {
		TRAIL_TO(WEST, "0"),
		{ EAST, "interest " WANTED " nonce=1 flood=1", NDN_INTEREST_FORWARDED, { { WEST, "interest " WANTED " nonce=1 trail" } } },
		{ WEST, "nack " WANTED " nonce=1 reason=150", NDN_NACK_RESCUED, { { WEST, "interest " WANTED " nonce=1 flood=0" },
			{ ALICE, "interest " WANTED " nonce=1" }, { APP, "interest " WANTED " nonce=1" } } } }, .rescue = "sit:2" },
	{ "a face that lets an Interest expire is removed, and one that answers is not", {
		TRAIL_TO(ALICE, "0"),
		{ WEST, "interest " WANTED " nonce=1 trail", NDN_INTEREST_FORWARDED, { { ALICE, "interest " WANTED " nonce=1" } } },
		{ ALICE, "data " WANTED, NDN_DATA_FORWARDED, { { WEST } } },
		{ WEST, "interest /east/v=1/seg=8 nonce=1 trail", NDN_INTEREST_FORWARDED, { { ALICE, "interest /east/v=1/seg=8 nonce=1" } }, 5000 },
		{ WEST, "interest /east/v=1/seg=7 nonce=1 trail", NDN_DEAD_END, { { WEST, "nack /east/v=1/seg=7 nonce=1 reason=150" } }, 4000 } },
	  .rescue = "sit:2" },
};
/* clang-format on */

static void floods_are_limited_for_each_arrival_face(void **state)
{
	rig_rescue("flood:2", 50);
	for (int i = 0; i < 5; i++)
		assert_int_equal(rig_send_numbered(ALICE, "interest /lost/%d nonce=1", i),
				 NDN_INTEREST_FORWARDED);
	assert_int_equal(rig.sent.count, RIG_FACES - 2);
	assert_int_equal(rig_send(ALICE, "interest /lost/more nonce=1"), NDN_FLOOD_LIMITED);
	assert_true(rig_has_sent(ALICE, "nack /lost/more nonce=1 reason=50"));
	assert_int_equal(rig_send(BOB, "interest /lost/other nonce=1"), NDN_INTEREST_FORWARDED);
	rig_wait_ms(20);
	assert_int_equal(rig_send(ALICE, "interest /lost/more nonce=2"), NDN_INTEREST_FORWARDED);
	assert_int_equal(rig.host.counters.value[NDN_RESCUE_STARTED], 7);
}

static void the_table_and_its_face_lists_are_bounded(void **state)
{
	struct satisfied_item item;
	uint32_t cursor = 0;

	rig_rescue("sit:1", 0);
	rig_send(ALICE, "interest /east nonce=1");
	rig_send(EAST, "data /east");
	for (int i = 0; i < 20; i++)
		assert_int_equal(rig_send(CROWD + i, "interest /east nonce=1"), NDN_CS_HIT);
	assert_true(inspect_sit_next(&rig.host.tables, &cursor, &item));
	assert_int_equal(item.face_count, NDN_SIT_FACES);
	for (int i = 0; i < NDN_SIT_FACES; i++)
		assert_int_equal(item.faces[i], CROWD + 19 - i);
	for (int i = 0; i < 1000; i++) {
		rig_send_numbered(ALICE, "interest /east/v=%d/seg=0 nonce=1", i);
		rig_send_numbered(EAST, "data /east/v=%d/seg=0", i);
	}
	RIG_EACH(tables, assert_int_equal(inspect_sit_count(tables), tables->sit_count));
}

int main(void)
{
	const struct CMUnitTest others[] = {
		cmocka_unit_test(floods_are_limited_for_each_arrival_face),
		cmocka_unit_test(the_table_and_its_face_lists_are_bounded),
	};

	return scenarios_run(scenarios, ARRAY_SIZE(scenarios), others, ARRAY_SIZE(others));
}
