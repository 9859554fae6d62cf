// SPDX-License-Identifier: GPL-2.0-or-later
/* Cutting a packet in two for the host port. */
#include "user/ndn/message.h"
#include "user/ndn/split.h"

#include "selftests/support/testing.h"

static struct message piece_decode(const struct split_piece *piece)
{
	static uint8_t buffer[NDN_FRAME_MAX];
	struct tlv_writer w = TLV_WRITER(buffer);
	struct message message;

	tlv_put_raw(&w, (struct span){ piece->head, piece->head_len });
	tlv_put_raw(&w, piece->slice);
	assert_int_equal(message_decode(tlv_written(&w), &message), 0);
	assert_true(message.kind == MESSAGE_FRAGMENT && message.link.frag_count == 2);
	return message;
}

static bool split(const struct link_headers *link, struct split_piece pieces[2])
{
	static const uint8_t packet[8000] = { TLV_DATA, TLV_TWO_BYTES, 0x1f, 0x3c, [7999] = 7 };
	static uint8_t buffer[NDN_FRAME_MAX];
	struct tlv_writer w = TLV_WRITER(buffer);

	message_wrap(&w, link, (struct span){ packet, sizeof(packet) });
	return split_packet(tlv_written(&w), 40, pieces);
}

static void link_headers_stay_with_the_first_piece(void **state)
{
	const struct link_headers rows[] = {
		{ 0 },
		{ .pit_token = SPAN_LITERAL("token!"), .congestion_mark = 1 },
		{ .has_sequence = true, .sequence = 9, .frag_count = 1, .congestion_mark = 2 },
	};
	struct split_piece pieces[2];
	struct message piece;

	for (size_t i = 0; i < sizeof(rows) / sizeof(rows[0]); i++) {
		assert_true(split(&rows[i], pieces));
		piece = piece_decode(&pieces[0]);
		assert_true(piece.link.sequence == 40 && piece.packet.len == 7999);
		assert_true(span_equal(piece.link.pit_token, rows[i].pit_token));
		assert_int_equal(piece.link.congestion_mark, rows[i].congestion_mark);
		piece = piece_decode(&pieces[1]);
		assert_true(piece.link.sequence == 41 && piece.link.frag_index == 1);
		assert_true(span_equal(piece.packet, SPAN_LITERAL("\007")));
	}
}

static void a_fragment_is_left_alone(void **state)
{
	struct split_piece pieces[2];

	assert_false(
		split(&(struct link_headers){ .has_sequence = true, .frag_count = 2 }, pieces));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(link_headers_stay_with_the_first_piece),
		cmocka_unit_test(a_fragment_is_left_alone),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
