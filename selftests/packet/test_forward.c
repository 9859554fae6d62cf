// SPDX-License-Identifier: GPL-2.0-or-later
/* The PIT, the FIB and the strategies. */
#include <stdio.h>

#include "selftests/support/packet_text.h"
#include "selftests/support/scenario.h"
#include "user/datapath/inspect.h"

#define LONG_TOKEN "token=000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f"

/* clang-format off */
static const struct scenario scenarios[] = {
	{ "an Interest and its Data cross in XDP, and the entry is then gone", {
		{ ALICE, "interest /a/x nonce=1", NDN_INTEREST_FORWARDED, { { UP } }, .in_xdp = true },
		{ UP, "data /a/x size=1000", NDN_DATA_FORWARDED, { { ALICE } }, .in_xdp = true },
		{ UP, "data /a/x size=1000", NDN_UNSOLICITED_DATA, .in_xdp = true } } },
	{ "the longest prefix wins, by whole components", {
		{ ALICE, "interest /a/longer/x nonce=1", NDN_INTEREST_FORWARDED, { { BACKUP } } },
		{ ALICE, "interest /a/longerx nonce=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ ALICE, "interest /ab nonce=1", NDN_NO_ROUTE, { { ALICE, "nack /ab nonce=1 reason=150" } } } } },
	{ "Data goes to every waiting face with that face's latest token", {
		{ ALICE, "interest /a nonce=1 token=01", NDN_INTEREST_FORWARDED, { { UP, "interest /a nonce=1" } } },
		{ UDP6, "interest /a nonce=2 " LONG_TOKEN, NDN_INTEREST_AGGREGATED },
		{ APP, "interest /a nonce=3", NDN_INTEREST_AGGREGATED },
		{ ALICE, "interest /a nonce=4 token=020202020202020202", NDN_INTEREST_AGGREGATED },
		{ UP, "data /a token=ff", NDN_DATA_FORWARDED, { { ALICE, "data /a token=020202020202020202" },
			{ UDP6, "data /a " LONG_TOKEN }, { APP, "data /a" } } } } },
	{ "the suppression interval starts at 10 ms and doubles", {
		{ ALICE, "interest /a nonce=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ ALICE, "interest /a nonce=2", NDN_INTEREST_AGGREGATED, .after_ms = 9 },
		{ BOB, "interest /a nonce=3", NDN_INTEREST_FORWARDED, { { UP } }, 1 },
		{ ALICE, "interest /a nonce=4", NDN_INTEREST_AGGREGATED, .after_ms = 19 },
		{ ALICE, "interest /a nonce=4", NDN_INTEREST_FORWARDED, { { UP } }, 1 },
		{ ALICE, "interest /a nonce=5", NDN_INTEREST_FORWARDED, { { UP } }, 40 },
		{ ALICE, "interest /a nonce=6", NDN_INTEREST_FORWARDED, { { UP } }, 80 },
		{ ALICE, "interest /a nonce=7", NDN_INTEREST_FORWARDED, { { UP } }, 160 },
		{ ALICE, "interest /a nonce=8", NDN_INTEREST_AGGREGATED, .after_ms = 249 },
		{ ALICE, "interest /a nonce=9", NDN_INTEREST_FORWARDED, { { UP } }, 1 } } },
	{ "a retransmission tries the next hop not in use, then the one used longest ago", {
		{ ALICE, "interest /two nonce=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ ALICE, "interest /two nonce=2", NDN_INTEREST_FORWARDED, { { BACKUP } }, 300 },
		{ ALICE, "interest /two nonce=3", NDN_INTEREST_FORWARDED, { { UP } }, 300 },
		{ ALICE, "interest /two nonce=4", NDN_INTEREST_FORWARDED, { { BACKUP } }, 300 } } },
	{ "nothing leaves by the face that it came in on", {
		{ UP, "interest /two nonce=1", NDN_INTEREST_FORWARDED, { { BACKUP } } },
		{ UP, "data /two", NDN_NO_DOWNSTREAM },
		{ LAN, "interest /lan nonce=1", NDN_NO_ROUTE } } },
	{ "a repeated nonce is a loop, with a Nack except on a multi-access face", {
		{ ALICE, "interest /a nonce=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ BOB, "interest /a nonce=1 token=07", NDN_DUPLICATE_NONCE, { { BOB, "nack /a nonce=1 reason=100 token=07" } } },
		{ LAN, "interest /a nonce=1", NDN_DUPLICATE_NONCE },
		{ LAN, "interest /a nonce=2", NDN_INTEREST_AGGREGATED },
		{ LAN, "interest /a nonce=2", NDN_DUPLICATE_NONCE } } },
	{ "the nonce of an expired entry is dead for six seconds", {
		{ ALICE, "interest /a nonce=1 life=100", NDN_INTEREST_FORWARDED, { { UP } } },
		{ BOB, "interest /a nonce=1", NDN_DEAD_NONCE, { { BOB, "nack /a nonce=1 reason=100" } }, 6099 },
		{ BOB, "interest /a nonce=1", NDN_INTEREST_FORWARDED, { { UP } }, 1 } } },
	{ "so is that of a MustBeFresh Interest whose Data soon goes stale", {
		{ ALICE, "interest /a fresh nonce=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ UP, "data /a", NDN_DATA_FORWARDED, { { ALICE } } },
		{ LAN, "interest /a fresh nonce=1", NDN_DEAD_NONCE } } },
	{ "each downstream waits for its own lifetime", {
		{ ALICE, "interest /a nonce=1 life=50", NDN_INTEREST_FORWARDED, { { UP } } },
		{ BOB, "interest /a nonce=2", NDN_INTEREST_AGGREGATED },
		{ UP, "data /a", NDN_DATA_FORWARDED, { { BOB } }, 3999 },
		{ ALICE, "interest /a/b nonce=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ UP, "data /a/b", NDN_UNSOLICITED_DATA, .after_ms = 4000 } } },
	{ "lifetimes may be zero or huge", {
		{ ALICE, "interest /a/0 nonce=1 life=0", NDN_INTEREST_FORWARDED, { { UP } } },
		{ UP, "data /a/0", NDN_UNSOLICITED_DATA },
		{ ALICE, "interest /a/1 nonce=1 life=18446744073709551615", NDN_INTEREST_FORWARDED, { { UP } } },
		{ UP, "data /a/1", NDN_DATA_FORWARDED, { { ALICE } }, 3000000 } } },
	{ "one Data satisfies entries at every length, but a prefix needs CanBePrefix", {
		{ ALICE, "interest /a prefix nonce=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ ALICE, "interest /a/b/c nonce=2", NDN_INTEREST_FORWARDED, { { UP } } },
		{ BOB, "interest /a/b prefix fresh nonce=3", NDN_INTEREST_FORWARDED, { { UP } } },
		{ APP, "interest /a/b/c fresh nonce=4", NDN_INTEREST_FORWARDED, { { UP } } },
		{ UDP4, "interest /a/b nonce=5", NDN_INTEREST_FORWARDED, { { UP } } },
		{ BACKUP, "data /a/b/c", NDN_DATA_FORWARDED, { { ALICE }, { BOB }, { APP } } },
		{ UP, "data /a/b", NDN_DATA_FORWARDED, { { UDP4 } }, .in_xdp = true } } },
	{ "a face that waits under two tokens gets both", {
		{ ALICE, "interest /a prefix nonce=1 token=01", NDN_INTEREST_FORWARDED, { { UP, "interest /a prefix nonce=1" } } },
		{ ALICE, "interest /a/b nonce=2 token=02", NDN_INTEREST_FORWARDED, { { UP, "interest /a/b nonce=2" } } },
		{ UP, "data /a/b", NDN_DATA_FORWARDED, { { ALICE, "data /a/b token=01" }, { ALICE, "data /a/b token=02" } } } } },
	{ "multicast uses every next hop, and never sends a Nack", {
		{ ALICE, "interest /all nonce=1", NDN_INTEREST_FORWARDED, { { UP }, { BACKUP }, { APP } } },
		{ BOB, "interest /all nonce=1", NDN_DUPLICATE_NONCE },
		{ BOB, "interest /all nonce=2", NDN_INTEREST_AGGREGATED },
		{ UP, "interest /all nonce=3", NDN_INTEREST_FORWARDED, { { BACKUP }, { APP } }, 10 },
		{ BOB, "interest /all nonce=4", NDN_INTEREST_FORWARDED, { { UP } }, 1 },
		{ UP, "nack /all nonce=4 reason=150", NDN_NACK_RECORDED },
		{ APP, "data /all", NDN_DATA_FORWARDED, { { ALICE }, { BOB }, { UP } } } } },
	{ "HopLimit counts down, and at zero only local faces and the store are left", {
		{ ALICE, "interest /a/x nonce=1 hops=2", NDN_INTEREST_FORWARDED, { { UP, "interest /a/x nonce=1 hops=1" } } },
		{ ALICE, "interest /a/y nonce=1 hops=1", NDN_HOP_LIMIT },
		{ ALICE, "interest /app nonce=1 hops=1", NDN_INTEREST_FORWARDED, { { APP, "interest /app nonce=1 hops=0" } } },
		{ UP, "data /a/x", NDN_DATA_FORWARDED, { { ALICE } } },
		{ BOB, "interest /a/x nonce=2 hops=1", NDN_CS_HIT, { { BOB, "data /a/x" } } },
		{ BOB, "interest /a/x nonce=2 hops=0", NDN_HOP_LIMIT } } },
	{ "/localhost stays among local faces", {
		{ ALICE, "interest /localhost/x nonce=1", NDN_SCOPE },
		{ APP2, "interest /localhost/x nonce=1", NDN_INTEREST_FORWARDED, { { APP } } },
		{ UP, "data /localhost/x", NDN_SCOPE },
		{ APP, "data /localhost/x", NDN_DATA_FORWARDED, { { APP2 } } },
		{ ALICE, "interest /localhost/x nonce=2", NDN_SCOPE },
		{ LAN, "interest /localhosts nonce=2", NDN_NO_ROUTE } } },
	{ "/localhop crosses one link", {
		{ APP2, "interest /localhop/x nonce=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ ALICE, "interest /localhop/y nonce=1", NDN_INTEREST_FORWARDED, { { APP } } } } },
	{ "a Nack goes back to each downstream with its own Interest, except on multi-access", {
		{ ALICE, "interest /a nonce=1 hops=5 token=01", NDN_INTEREST_FORWARDED, { { UP, "interest /a nonce=1 hops=4" } } },
		{ UDP4, "interest /a nonce=2 hops=5", NDN_INTEREST_AGGREGATED },
		{ LAN, "interest /a nonce=3", NDN_INTEREST_AGGREGATED },
		{ UP, "nack /a nonce=2 hops=4 reason=150", NDN_UNSOLICITED_NACK },
		{ BACKUP, "nack /a nonce=1 hops=4 reason=150", NDN_UNSOLICITED_NACK },
		{ UP, "nack /a nonce=1 hops=4 reason=150", NDN_NACK_FORWARDED, {
			{ ALICE, "nack /a nonce=1 hops=5 reason=150 token=01" }, { UDP4, "nack /a nonce=2 hops=5 reason=150" } } },
		{ UP, "data /a", NDN_UNSOLICITED_DATA } } },
	{ "only when all upstreams have refused, and with the lowest reason", {
		{ ALICE, "interest /two nonce=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ ALICE, "interest /two nonce=2", NDN_INTEREST_FORWARDED, { { BACKUP } }, 10 },
		{ UP, "nack /two nonce=1 reason=50", NDN_NACK_RECORDED },
		{ BACKUP, "nack /two nonce=2", NDN_NACK_FORWARDED, { { ALICE, "nack /two nonce=2 reason=50" } } } } },
	{ "a silent upstream that is also a downstream is told", {
		{ ALICE, "interest /two nonce=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ UP, "interest /two nonce=2", NDN_INTEREST_FORWARDED, { { BACKUP } }, 10 },
		{ BACKUP, "nack /two nonce=2 reason=150", NDN_NACK_FORWARDED, { { UP } } },
		{ UP, "data /two", NDN_DATA_FORWARDED, { { ALICE } } } } },
	{ "a Nack from a multi-access face is ignored", {
		{ UP, "interest /lan nonce=1", NDN_INTEREST_FORWARDED, { { LAN } } },
		{ LAN, "nack /lan nonce=1 reason=150", NDN_MULTI_ACCESS_NACK } } },
	{ "a CongestionMark is relayed, but not stored", {
		{ ALICE, "interest /a nonce=1 congested=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ UP, "data /a congested=70000", NDN_DATA_FORWARDED, { { ALICE } } },
		{ BOB, "interest /a nonce=2 congested=1", NDN_CS_HIT, { { BOB, "data /a" } } } } },
};
/* clang-format on */

/* Sizes around 253 bytes make the Interest's own length field grow. */
static void a_missing_nonce_is_supplied_in_its_place(void **state)
{
	for (int len = 225; len < 260; len++) {
		struct message sent;
		char text[96];

		assert_int_equal(
			rig_send_numbered(UDP4, "interest /a/x^%d prefix life=900 hops=9", len),
			NDN_INTEREST_FORWARDED);
		sent = rig_first_sent();
		snprintf(text, sizeof(text), "interest /a/x^%d prefix nonce=%u life=900 hops=8",
			 len, sent.interest.nonce);
		assert_true(rig_has_sent(UP, text));
		assert_int_equal(rig_send_numbered(UP, "data /a/x^%d", len), NDN_DATA_FORWARDED);
	}
}

static void two_hundred_downstreams_each_get_the_data(void **state)
{
	char text[64];

	for (int face = CROWD; face < RIG_FACES; face++) {
		snprintf(text, sizeof(text), "interest /a nonce=%d token=%04x", face, face);
		assert_int_equal(rig_send(face, text),
				 face == CROWD ? NDN_INTEREST_FORWARDED : NDN_INTEREST_AGGREGATED);
	}
	assert_int_equal(rig_send(UP, "data /a"), NDN_DATA_FORWARDED);
	assert_int_equal(rig.sent.count, RIG_FACES - CROWD);
	for (int face = CROWD; face < RIG_FACES; face++) {
		snprintf(text, sizeof(text), "data /a token=%04x", face);
		assert_true(rig_has_sent(face, text));
	}
}

static void a_full_table_refuses_until_entries_expire(void **state)
{
	for (int i = 0; i < 4 * SCENARIO_PIT; i++)
		rig_send_numbered(CROWD + i % 200, "interest /a/%d nonce=1", i);
	assert_int_equal(inspect_pit_count(&rig.host.tables), SCENARIO_PIT);
	assert_int_equal(rig.host.counters.value[NDN_PIT_FULL], 3 * SCENARIO_PIT);
	assert_int_equal(rig_send(CROWD, "interest /a/new nonce=1"), NDN_PIT_FULL);
	assert_true(rig_has_sent(CROWD, "nack /a/new nonce=1 reason=50"));
	assert_int_equal(rig_send(BOB, "interest /a/0 nonce=2"), NDN_INTEREST_AGGREGATED);
	assert_int_equal(rig_send(UP, "data /a/0"), NDN_DATA_FORWARDED);
	rig_wait_ms(4000);
	for (int i = 0; i < SCENARIO_PIT / 4; i++)
		assert_int_equal(rig_send_numbered(ALICE, "interest /a/later/%d nonce=1", i),
				 NDN_INTEREST_FORWARDED);
}

static void one_face_cannot_take_the_whole_table(void **state)
{
	static const char *const floods[] = { "interest /a/%d nonce=1",
					      "interest /all/%d nonce=1" };

	for (size_t kind = 0; kind < ARRAY_SIZE(floods); kind++) {
		rig_wait_ms(4000);
		for (int i = 0; i < 4 * SCENARIO_PIT; i++)
			rig_send_numbered(BOB, floods[kind], i);
		assert_int_equal(inspect_pit_count(&rig.host.tables), SCENARIO_PIT * 7 / 8);
		assert_int_equal(rig_send(BOB, "interest /a/more nonce=1"), NDN_PIT_SHARE);
		assert_true(rig_has_sent(BOB, "nack /a/more nonce=1 reason=50"));
		for (int i = 0; i < 200; i++) {
			assert_int_equal(rig_send_numbered(ALICE, "interest /a/x/%d fresh nonce=1",
							   i + 200 * (int)kind),
					 NDN_INTEREST_FORWARDED);
			assert_int_equal(rig_send_numbered(UP, "data /a/x/%d", i + 200 * (int)kind),
					 NDN_DATA_FORWARDED);
			rig_send_numbered(BOB, floods[kind], 1000 + i);
		}
	}
}

static void a_face_that_is_down_is_passed_over(void **state)
{
	assert_int_equal(rig_send(UP, "interest /east nonce=1"), NDN_INTEREST_FORWARDED);
	rig.faces[UP].flags = 0;
	rig_face_update(UP);
	assert_int_equal(rig_send(ALICE, "interest /two nonce=1"), NDN_INTEREST_FORWARDED);
	assert_true(rig_has_sent(BACKUP, "interest /two nonce=1"));
	rig_send(EAST, "data /east");
	assert_int_equal(rig.sent.count, 0);
	assert_int_equal(rig.host.counters.value[NDN_FACE_DOWN], 1);
}

static void the_root_prefix_is_a_default_route(void **state)
{
	rig_route("/", (struct ndn_route){ { UDP6 }, 1, 0 });
	assert_int_equal(rig_send(ALICE, "interest /z*40 nonce=1"), NDN_INTEREST_FORWARDED);
	assert_true(rig_has_sent(UDP6, "interest /z*40 nonce=1"));
}

int main(void)
{
	const struct CMUnitTest others[] = {
		cmocka_unit_test(a_missing_nonce_is_supplied_in_its_place),
		cmocka_unit_test(two_hundred_downstreams_each_get_the_data),
		cmocka_unit_test(a_full_table_refuses_until_entries_expire),
		cmocka_unit_test(one_face_cannot_take_the_whole_table),
		cmocka_unit_test(a_face_that_is_down_is_passed_over),
		cmocka_unit_test(the_root_prefix_is_a_default_route),
	};

	return scenarios_run(scenarios, ARRAY_SIZE(scenarios), others, ARRAY_SIZE(others));
}
