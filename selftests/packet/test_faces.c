// SPDX-License-Identifier: GPL-2.0-or-later
/* Framing: which frames are ours, checksums, padding and the MTU. */
#include <stdio.h>
#include <string.h>

#include "include/inet.h"
#include "selftests/support/scenario.h"

#define IP_AT ETHER_HEADER_LEN
#define UDP4_AT (IP_AT + IPV4_HEADER_LEN)
#define UDP6_AT (IP_AT + IPV6_HEADER_LEN)

/* clang-format off */
static const struct scenario scenarios[] = {
	{ "packets cross between IPv4 and IPv6 in XDP", {
		{ UDP4, "interest /udp6 nonce=1 hops=3", NDN_INTEREST_FORWARDED,
		  { { UDP6, "interest /udp6 nonce=1 hops=2" } }, .in_xdp = true },
		{ UDP6, "data /udp6 size=1300", NDN_DATA_FORWARDED, { { UDP4 } }, .in_xdp = true } } },
	{ "a packet may fill the MTU, and then leaves its mark behind", {
		{ WEST, "interest /east nonce=1", NDN_INTEREST_FORWARDED, { { EAST, "interest /east nonce=1 mark=0" } } },
		{ EAST, "data /east size=1445", NDN_DATA_FORWARDED, { { WEST } }, .in_xdp = true } }, "betw" },
};
/* clang-format on */

/* Odd and even lengths of header and body each shift the sum differently. */
static void checksums_hold_at_every_length(void **state)
{
	static const char *const tokens[] = { "", " token=01", " token=0102" };

	for (int size = 0; size < 270; size++) {
		char interest[64], in[64], out[64];

		snprintf(interest, sizeof(interest), "interest /udp6/%d nonce=1%s", size,
			 tokens[size % 3]);
		snprintf(in, sizeof(in), "data /udp6/%d size=%d%s", size, size,
			 tokens[size / 3 % 3]);
		snprintf(out, sizeof(out), "data /udp6/%d size=%d%s", size, size, tokens[size % 3]);
		assert_int_equal(rig_send(UDP4, interest), NDN_INTEREST_FORWARDED);
		assert_int_equal(rig_send(UDP6, in), NDN_DATA_FORWARDED);
		assert_true(rig_has_sent(UDP4, out));
		assert_int_equal(rig_send(UDP6, interest), NDN_CS_HIT);
		assert_true(rig_has_sent(UDP6, out));
	}
}

static enum ndn_reason send_changed(enum rig_face face, size_t at, uint8_t flip)
{
	struct test_frame frame;

	rig_frame(&frame, face, FRAME_TO_ROUTER, "interest /a nonce=1");
	frame.bytes[at] ^= flip;
	return rig_inject(&frame);
}

static void a_damaged_datagram_is_dropped(void **state)
{
	assert_int_equal(send_changed(UDP4, UDP4_AT + UDP_HEADER_LEN + 6, 1), NDN_BAD_CHECKSUM);
	assert_int_equal(send_changed(UDP6, UDP6_AT + UDP_CHECKSUM, 1), NDN_BAD_CHECKSUM);
}

static void only_ipv4_may_leave_its_checksum_out(void **state)
{
	struct test_frame frame;

	rig_frame(&frame, UDP4, FRAME_TO_ROUTER, "interest /a nonce=1");
	memset(frame.bytes + UDP4_AT + UDP_CHECKSUM, 0, 2);
	assert_int_equal(rig_inject(&frame), NDN_INTEREST_FORWARDED);
	rig_frame(&frame, UDP6, FRAME_TO_ROUTER, "interest /a nonce=2");
	memset(frame.bytes + UDP6_AT + UDP_CHECKSUM, 0, 2);
	assert_int_equal(rig_inject(&frame), NDN_BAD_CHECKSUM);
}

static void an_offloaded_checksum_is_accepted_and_finished(void **state)
{
	for (int tc_only = 0; tc_only <= 1; tc_only++) {
		struct test_frame frame;

		rig_reset(tc_only);
		rig_frame(&frame, UDP4, FRAME_TO_ROUTER, "interest /udp6 nonce=1");
		frame_offload_checksum(&frame);
		assert_int_equal(rig_inject(&frame), NDN_INTEREST_FORWARDED);
		assert_true(rig_has_sent(UDP6, "interest /udp6 nonce=1"));
		rig_frame(&frame, UDP6, FRAME_TO_ROUTER, "data /udp6 size=999");
		frame_offload_checksum(&frame);
		assert_int_equal(rig_inject(&frame), NDN_DATA_FORWARDED);
		assert_true(rig_has_sent(UDP4, "data /udp6 size=999"));
	}
}

static void other_traffic_passes_untouched(void **state)
{
	assert_int_equal(send_changed(LAN, ETHER_TYPE, 1), NDN_PASS);
	assert_int_equal(send_changed(LAN, 5, 1), NDN_PASS);
	assert_int_equal(send_changed(ALICE, 5, 1), NDN_PASS);
	assert_int_equal(send_changed(UDP4, 5, 1), NDN_PASS);
	assert_int_equal(send_changed(UDP4, IP_AT + IPV4_TTL, 1), NDN_PASS);
	assert_int_equal(send_changed(UDP4, UDP4_AT + UDP_SOURCE, 1), NDN_PASS);
	assert_int_equal(send_changed(UDP4, UDP4_AT + UDP_DESTINATION, 1), NDN_PASS);
	assert_int_equal(send_changed(UDP4, UDP4_AT + UDP_LENGTH, 1), NDN_PASS);
	assert_int_equal(send_changed(UDP6, IP_AT + IPV6_NEXT_HEADER, 1), NDN_PASS);
	assert_int_equal(send_changed(UDP6, IP_AT + IPV6_SOURCE + 15, 1), NDN_PASS);
	assert_int_equal(send_changed(UDP6, IP_AT + IPV6_DESTINATION + 15, 1), NDN_PASS);
	assert_int_equal(rig.host.counters.value[NDN_BY_TC], 0);
}

static void a_tagged_frame_is_not_the_untagged_face(void **state)
{
	/* A tap moves the tag of the longer frame out of the bytes, as an offloading NIC does. */
	static const char *const packets[] = { "interest /a nonce=1",
					       "interest /a nonce=1 size=4000" };

	for (size_t i = 0; i < ARRAY_SIZE(packets); i++) {
		struct test_frame frame;

		rig_frame(&frame, JUMBO, FRAME_TO_ROUTER, packets[i]);
		memmove(frame.bytes + ETHER_TYPE + 4, frame.bytes + ETHER_TYPE,
			frame.len - ETHER_TYPE);
		memcpy(frame.bytes + ETHER_TYPE, (uint8_t[]){ 0x81, 0, 0, 7 }, 4);
		frame.len += 4;
		assert_int_equal(rig_inject(&frame), NDN_PASS);
	}
}

static void a_stranger_on_a_port_is_answered_by_multicast(void **state)
{
	assert_int_equal(send_changed(ALICE, ETHER_SOURCE + 3, 1), NDN_INTEREST_FORWARDED);
	rig_send(UP, "data /a");
	assert_true(rig_has_sent(LAN, "data /a"));
}

static void the_agent_cannot_name_a_free_slot(void **state)
{
	RIG_EACH(tables, face_table_clear(tables, APP2));
	assert_int_equal(rig_send(APP2, "interest /a nonce=1"), NDN_UNKNOWN_FACE);
}

int main(void)
{
	const struct CMUnitTest others[] = {
		cmocka_unit_test(checksums_hold_at_every_length),
		cmocka_unit_test(a_damaged_datagram_is_dropped),
		cmocka_unit_test(only_ipv4_may_leave_its_checksum_out),
		cmocka_unit_test(an_offloaded_checksum_is_accepted_and_finished),
		cmocka_unit_test(other_traffic_passes_untouched),
		cmocka_unit_test(a_tagged_frame_is_not_the_untagged_face),
		cmocka_unit_test(a_stranger_on_a_port_is_answered_by_multicast),
		cmocka_unit_test(the_agent_cannot_name_a_free_slot),
	};

	return scenarios_run(scenarios, ARRAY_SIZE(scenarios), others, ARRAY_SIZE(others));
}
