// SPDX-License-Identifier: GPL-2.0-or-later
/* NDNLP: fragments in both directions, Acks, greetings and local fields. */
#include <stdio.h>
#include <string.h>

#include "selftests/support/packet_text.h"
#include "selftests/support/scenario.h"

#define TX_SEQUENCE "fd0348 08 0102030405060708"
#define ACK "hex 640c fd0344 08 0102030405060708"
#define ASK "hex 6405 fd03ac0101"
#define ANSWER "hex 6405 fd03ac0102"
#define BARE_INTEREST "050b 0703080161 0a0400000001"

/* clang-format off */
static const struct scenario scenarios[] = {
	{ "a TxSequence is acknowledged, except on a multi-access face", {
		{ UDP4, "hex 641b " TX_SEQUENCE " 500d " BARE_INTEREST, NDN_INTEREST_FORWARDED, { { UP, "interest /a nonce=1" }, { UDP4, ACK } } },
		{ ALICE, "hex 640c " TX_SEQUENCE, NDN_IDLE, { { ALICE, ACK } } },
		{ LAN, "hex 640c " TX_SEQUENCE, NDN_IDLE },
		{ ALICE, ACK, NDN_IDLE, .in_xdp = true } } },
	{ "a neighbour's greeting is answered, and a stranger's is not", {
		{ WEST, ASK, NDN_IDLE, { { WEST, ANSWER } } },
		{ WEST, ANSWER, NDN_IDLE },
		{ ALICE, ASK, NDN_IDLE } } },
	{ "NextHopFaceId needs local fields", {
		{ APP, "interest /a nonce=1 via=1003", NDN_BAD_LINK_HEADER },
		{ ALICE, "interest /a nonce=1 via=1003", NDN_BAD_LINK_HEADER } } },
};
/* clang-format on */

struct whole {
	uint8_t bytes[2 * NDN_PACKET_MAX];
	size_t len;
};

static const struct whole *whole_of(const char *text)
{
	static struct whole whole;
	struct tlv_writer w = TLV_WRITER(whole.bytes);

	packet_from_text(&w, text);
	whole.len = tlv_written(&w).len;
	return &whole;
}

static void fragment_frame(struct test_frame *frame, enum rig_face face, const struct whole *whole,
			   struct link_headers link)
{
	size_t slice = (whole->len + link.frag_count - 1) / link.frag_count,
	       at = link.frag_index * slice;
	uint8_t bytes[NDN_FRAME_MAX];
	struct tlv_writer w = TLV_WRITER(bytes);

	link.has_sequence = true;
	link.sequence += link.frag_index;
	message_wrap(&w, &link,
		     (struct span){ whole->bytes + at,
				    at + slice < whole->len ? slice : whole->len - at });
	frame_build(frame, &rig.faces[face], face, FRAME_TO_ROUTER, tlv_written(&w));
}

static enum ndn_reason fragment_send(enum rig_face face, const char *text, uint64_t first,
				     unsigned int index, unsigned int count)
{
	struct test_frame frame;

	fragment_frame(&frame, face, whole_of(text),
		       (struct link_headers){
			       .sequence = first, .frag_index = index, .frag_count = count });
	return rig_inject(&frame);
}

/* The frames that were just sent are correct ones for the face, and add up to the packet. */
static void assert_fragments(enum rig_face face, size_t headers, const char *text,
			     struct span token)
{
	const struct whole *whole = whole_of(text);
	uint64_t first = 0;
	size_t at = 0;

	assert_in_range(rig.sent.count, 2, NDN_FRAGMENTS_MAX);
	for (unsigned int i = 0; i < rig.sent.count; i++) {
		const struct test_frame *frame = &rig.sent.frames[i];
		struct span rest = { frame->bytes + headers, frame->len - headers }, slice;
		struct test_frame expected;
		struct tlv_element payload;
		struct link_headers link;

		assert_in_range(frame->len, ETH_ZLEN, ETH_HLEN + rig.faces[face].mtu);
		assert_int_equal(tlv_take(&rest, &payload), 0);
		frame_build(&expected, &rig.faces[face], face, FRAME_FROM_ROUTER, payload.whole);
		assert_memory_equal(frame->bytes, expected.bytes, frame->len);
		assert_int_equal(message_unwrap(payload.whole, &link, &slice), 0);
		first = i ? first : link.sequence;
		assert_int_equal(link.sequence, first + i);
		assert_int_equal(link.frag_index, i);
		assert_int_equal(link.frag_count, rig.sent.count);
		assert_int_equal(link.pit_token.len, token.len);
		assert_memory_equal(slice.data, whole->bytes + at, slice.len);
		at += slice.len;
	}
	assert_int_equal(at, whole->len);
}

static void large_data_leaves_in_fragments_also_from_the_store(void **state)
{
	const char *data = "data /jumbo size=8744";

	rig_send(ALICE, "interest /jumbo nonce=1");
	assert_int_equal(rig_send(JUMBO, data), NDN_DATA_FORWARDED);
	assert_fragments(ALICE, ETH_HLEN, data, (struct span){ 0 });
	assert_int_equal(rig_send(UDP4, "interest /jumbo nonce=2 token=010203"), NDN_CS_HIT);
	assert_fragments(UDP4, ETH_HLEN + 28, data, SPAN_LITERAL("123"));
	assert_int_equal(rig_send(UDP6, "interest /jumbo nonce=3"), NDN_CS_HIT);
	assert_fragments(UDP6, ETH_HLEN + 48, data, (struct span){ 0 });
}

static void every_size_around_the_mtu_gets_through(void **state)
{
	char data[64];

	for (int size = 1420; size < 1450; size++) {
		snprintf(data, sizeof(data), "data /a/%d size=%d", size, size);
		rig_send_numbered(ALICE, "interest /a/%d nonce=1 token=0102", size);
		assert_int_equal(rig_send(JUMBO, data), NDN_DATA_FORWARDED);
		if (whole_of(data)->len + 12 > 1500)
			assert_fragments(ALICE, ETH_HLEN, data, SPAN_LITERAL("12"));
		else
			assert_int_equal(rig.sent.count, 1);
	}
}

static void an_mtu_can_change_and_be_too_small(void **state)
{
	const char *data = "data /a size=8000";

	rig_send(APP, "interest /a nonce=1");
	rig_send(JUMBO, data);
	rig.faces[ALICE].mtu = 200;
	rig_face_update(ALICE);
	rig_send(ALICE, "interest /a nonce=2");
	assert_fragments(ALICE, ETH_HLEN, data, (struct span){ 0 });
	rig.faces[ALICE].payload_max = 100;
	rig_face_update(ALICE);
	rig_send(ALICE, "interest /a nonce=3");
	assert_int_equal(rig.sent.count, 0);
	assert_int_equal(rig.host.counters.value[NDN_OVER_MTU], 1);
}

static void fragments_come_in_any_order_twice_and_across_the_wrap(void **state)
{
	static const unsigned int order[] = { 5, 0, 3, 6, 1, 4 };
	static const enum rig_face faces[] = { UP, UDP4, UDP6, APP2, LAN };
	char data[64];

	for (size_t f = 0; f < ARRAY_SIZE(faces); f++) {
		snprintf(data, sizeof(data), "data /a/%zu size=8700", f);
		rig_send_numbered(APP, "interest /a/%d nonce=1", (int)f);
		for (size_t i = 0; i < ARRAY_SIZE(order); i++) {
			assert_int_equal(fragment_send(faces[f], data, -3, order[i], 7),
					 NDN_FRAGMENT_HELD);
			assert_int_equal(fragment_send(faces[f], data, -3, order[i], 7),
					 NDN_DUPLICATE_FRAGMENT);
		}
		assert_int_equal(fragment_send(faces[f], data, -3, 2, 7), NDN_DATA_FORWARDED);
		assert_true(rig_has_sent(APP, data));
		assert_int_equal(rig_send_numbered(APP, "interest /a/%d nonce=2", (int)f),
				 NDN_CS_HIT);
		assert_true(rig_has_sent(APP, data));
	}
}

static void the_first_fragment_has_the_fields(void **state)
{
	const struct whole *interest = whole_of("interest /app/x^2000 nonce=1");
	struct test_frame first, last;

	fragment_frame(&first, ALICE, interest,
		       (struct link_headers){ .frag_count = 2,
					      .pit_token = SPAN_LITERAL("\1\2"),
					      .congestion_mark = 7 });
	fragment_frame(&last, ALICE, interest,
		       (struct link_headers){ .frag_index = 1, .frag_count = 2 });
	assert_int_equal(rig_inject(&first), NDN_FRAGMENT_HELD);
	assert_int_equal(rig_inject(&last), NDN_INTEREST_FORWARDED);
	assert_true(rig_has_sent(APP, "interest /app/x^2000 nonce=1 congested=7"));
	rig_send(APP, "data /app/x^2000");
	assert_fragments(ALICE, ETH_HLEN, "data /app/x^2000", SPAN_LITERAL("12"));
}

static void senders_on_one_lan_are_kept_apart(void **state)
{
	struct test_frame frame;

	fragment_send(LAN, "interest /a/1 nonce=1", 9, 0, 2);
	fragment_frame(&frame, LAN, whole_of("interest /a/2 nonce=2"),
		       (struct link_headers){ .sequence = 9, .frag_index = 1, .frag_count = 2 });
	frame.bytes[ETH_ALEN + 3] ^= 1;
	assert_int_equal(rig_inject(&frame), NDN_FRAGMENT_HELD);
	assert_int_equal(fragment_send(LAN, "interest /a/1 nonce=1", 9, 1, 2),
			 NDN_INTEREST_FORWARDED);
	assert_true(rig_has_sent(UP, "interest /a/1 nonce=1"));
}

/* As in a burst: XDP holds the early fragments, while the last ones wait in a batch for TC. */
static void assert_burst_is_reassembled(int round, int packets, int senders, unsigned int count)
{
	char text[64];

	for (int last = 0; last < 2; last++)
		for (int i = 0; i < packets; i++) {
			uint64_t first = (uint64_t)(round * packets + i) * count;

			snprintf(text, sizeof(text), "data /unasked/%d size=300", i);
			for (unsigned int index = last ? count - 1 : 0; index < count - !last;
			     index++)
				assert_int_equal(fragment_send(CROWD + i % senders, text, first,
							       index, count),
						 last ? NDN_UNSOLICITED_DATA : NDN_FRAGMENT_HELD);
		}
}

static void eight_senders_never_displace_each_other(void **state)
{
	for (int round = 0; round < 20; round++)
		assert_burst_is_reassembled(round, 8, 8, 2);
}

static void a_burst_of_one_sender_spreads_over_the_sets(void **state)
{
	for (int round = 0; round < 20; round++)
		assert_burst_is_reassembled(round, 12, 1, 2 + round % 5);
}

static void loss_and_nonsense_do_no_harm(void **state)
{
	const char *interest = "interest /a/x^1000 nonce=1";

	assert_int_equal(fragment_send(UP, interest, 0, 0, NDN_FRAGMENTS_MAX + 1),
			 NDN_BAD_FRAGMENT);
	assert_int_equal(
		rig_send(UP, "hex 6417 5108 0000000000000001 5308 ffffffffffffffff 500105"),
		NDN_BAD_FRAGMENT);
	assert_int_equal(rig_send(UP, "hex 6406 530102 500105"), NDN_BAD_FRAGMENT);
	assert_int_equal(fragment_send(UP, interest, 0, 0, 3), NDN_FRAGMENT_HELD);
	assert_int_equal(fragment_send(UP, interest, 0, 1, 2), NDN_BAD_FRAGMENT);
	assert_int_equal(fragment_send(JUMBO, "data /a size=12000", 0, 0, 2), NDN_FRAGMENT_HELD);
	assert_int_equal(fragment_send(JUMBO, "data /a size=12000", 0, 1, 2), NDN_OVERSIZED);

	assert_int_equal(fragment_send(ALICE, interest, 0, 0, 2), NDN_FRAGMENT_HELD);
	rig_wait_ms(500);
	assert_int_equal(fragment_send(ALICE, interest, 0, 1, 2), NDN_FRAGMENT_HELD);
	for (int i = 1; i < 100; i++, rig_wait_ms(1))
		assert_int_equal(fragment_send(ALICE, interest, 2ULL * i, 0, 2), NDN_FRAGMENT_HELD);
	/* Of the 102 that never completed, all but those that still fill the table. */
	assert_int_equal(rig.host.counters.value[NDN_REASSEMBLY_ABANDONED],
			 102 - rig_host_tables()->partials_count * NDN_PARTIAL_WAYS);
	assert_int_equal(fragment_send(ALICE, interest, 198, 1, 2), NDN_INTEREST_FORWARDED);
}

static void local_fields_tell_and_choose_faces(void **state)
{
	rig.faces[APP].flags |= NDN_FACE_LOCAL_FIELDS;
	rig_face_update(APP);
	rig_send(ALICE, "interest /app nonce=1");
	assert_true(rig_has_sent(APP, "interest /app nonce=1 from=1005"));
	rig_send(APP, "interest /nowhere nonce=2 via=1005");
	assert_true(rig_has_sent(ALICE, "interest /nowhere nonce=2"));
	rig_send(APP, "interest /nowhere nonce=3 via=1006");
	assert_true(rig_has_sent(BOB, "interest /nowhere nonce=3"));
	rig_send(BOB, "data /nowhere");
	assert_true(rig_has_sent(APP, "data /nowhere from=1006"));
	rig_send(APP, "interest /nowhere nonce=4");
	assert_true(rig_has_sent(APP, "data /nowhere from=254"));
	assert_int_equal(rig_send(APP, "interest /a nonce=5 via=77"), NDN_NO_ROUTE);
	assert_int_equal(rig_send(APP, "interest /localhost/x nonce=6 via=1005"), NDN_NO_ROUTE);
}

static void the_agent_greets_across_a_face_that_is_down(void **state)
{
	rig.faces[APP].flags |= NDN_FACE_LOCAL_FIELDS | NDN_FACE_AGENT;
	rig.faces[WEST].flags &= ~NDN_FACE_UP;
	rig_face_update(APP);
	rig_face_update(WEST);
	rig.host.traffic[WEST].greetings = 0;
	rig_send(APP, "hex 640b fd03300203ea fd03ac0101");
	assert_true(rig_has_sent(WEST, ASK));
	rig_send(WEST, ASK);
	assert_true(rig_has_sent(WEST, ANSWER));
	assert_int_equal(rig.host.traffic[WEST].greetings, 0);
	rig_send(WEST, ANSWER);
	assert_int_equal(rig.host.traffic[WEST].greetings, 1);
}

int main(void)
{
	const struct CMUnitTest others[] = {
		cmocka_unit_test(large_data_leaves_in_fragments_also_from_the_store),
		cmocka_unit_test(every_size_around_the_mtu_gets_through),
		cmocka_unit_test(an_mtu_can_change_and_be_too_small),
		cmocka_unit_test(fragments_come_in_any_order_twice_and_across_the_wrap),
		cmocka_unit_test(the_first_fragment_has_the_fields),
		cmocka_unit_test(senders_on_one_lan_are_kept_apart),
		cmocka_unit_test(eight_senders_never_displace_each_other),
		cmocka_unit_test(a_burst_of_one_sender_spreads_over_the_sets),
		cmocka_unit_test(loss_and_nonsense_do_no_harm),
		cmocka_unit_test(local_fields_tell_and_choose_faces),
		cmocka_unit_test(the_agent_greets_across_a_face_that_is_down),
	};

	return scenarios_run(scenarios, ARRAY_SIZE(scenarios), others, ARRAY_SIZE(others));
}
