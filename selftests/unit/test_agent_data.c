// SPDX-License-Identifier: GPL-2.0-or-later
/* What agents tell each other: signatures, and neighbour lists. */
#include <errno.h>

#include "selftests/support/testing.h"
#include "user/agent/ego_list.h"
#include "user/agent/hmac.h"

#define NAME SPAN_LITERAL("\010\001a")

static const struct hmac_key key = { 16, "sixteen bytes..." }, other = { 16, "sixteen others.." },
			     none;

static bool data_passes(struct span wire, const struct hmac_key *with)
{
	struct data data;

	return !data_decode(wire, &data) && hmac_data_valid(&data, with);
}

static bool interest_passes(struct span wire, const struct hmac_key *with)
{
	struct interest interest;

	return !interest_decode(wire, &interest) && hmac_interest_valid(&interest, with);
}

static void check_signature(struct tlv_writer *w,
			    bool (*passes)(struct span, const struct hmac_key *))
{
	assert_true(passes(tlv_written(w), &key));
	assert_false(passes(tlv_written(w), &other));
	for (size_t bit = 0; bit < 8 * w->len; bit++) {
		w->data[bit / 8] ^= 1 << bit % 8;
		assert_false(passes(tlv_written(w), &key));
		w->data[bit / 8] ^= 1 << bit % 8;
	}
}

static void signed_data_bears_no_change(void **state)
{
	uint8_t buffer[256];
	struct tlv_writer w = TLV_WRITER(buffer);

	(void)state;
	hmac_data_encode(&w, &(struct data){ .name = NAME, .content = SPAN_LITERAL("x") }, &key);
	check_signature(&w, data_passes);
}

static void signed_interest_bears_no_change(void **state)
{
	uint8_t buffer[256];
	struct tlv_writer w = TLV_WRITER(buffer);

	(void)state;
	hmac_interest_encode(&w, &(struct interest){ .name = NAME }, &key);
	check_signature(&w, interest_passes);
}

static void nothing_is_valid_without_a_key(void **state)
{
	uint8_t buffer[256];
	struct tlv_writer w = TLV_WRITER(buffer);

	(void)state;
	hmac_data_encode(&w, &(struct data){ .name = NAME }, &none);
	assert_false(data_passes(tlv_written(&w), &none));
}

static void longest_list_is_read_back_and_no_part_of_it(void **state)
{
	static struct ego_list list = { .id = UINT64_MAX, .count = NDN_FACES_MAX }, copy;
	uint8_t buffer[NDN_PACKET_MAX];
	struct tlv_writer w = TLV_WRITER(buffer);

	(void)state;
	for (uint32_t i = 0; i < list.count; i++)
		list.neighbours[i] = (uint64_t)i << 40 | 1;
	ego_list_encode(&w, &list);
	assert_int_equal(ego_list_decode(tlv_written(&w), &copy), 0);
	assert_memory_equal(&list, &copy, sizeof(list));
	for (size_t len = 0; len < w.len; len++)
		assert_int_equal(ego_list_decode((struct span){ buffer, len }, &copy), -EBADMSG);
}

static void link_needs_both_its_ends(void **state)
{
	static struct ego_list a = { 1, 2, { 2, 99 } }, b = { 2, 1, { 1 } },
			       liar = { 3, 3, { 1, 2, 3 } };
	const struct ego_list *lists[] = { &a, &b, &liar, NULL };
	struct ego_result result;

	(void)state;
	assert_int_equal(ego_lists_evaluate(lists, 4, &result), 0);
	assert_true(result.centrality == 5);
	assert_int_equal(result.unconfirmed, 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(signed_data_bears_no_change),
		cmocka_unit_test(signed_interest_bears_no_change),
		cmocka_unit_test(nothing_is_valid_without_a_key),
		cmocka_unit_test(longest_list_is_read_back_and_no_part_of_it),
		cmocka_unit_test(link_needs_both_its_ends),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
