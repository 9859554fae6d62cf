// SPDX-License-Identifier: GPL-2.0-or-later
/* TLV elements and names. */
#include <errno.h>
#include <string.h>

#include "user/ndn/name.h"
#include "user/util/log.h"

#undef fail /* cmocka has one of its own. */
#include "selftests/support/testing.h"

#define S SPAN_LITERAL
#define HEX_DIGEST "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f"

static void elements_are_read_strictly(void **state)
{
	const struct {
		struct span wire;
		int result;
	} rows[] = {
		{ S("\x08\x00"), 0 },
		{ S("\xfd\x03\x20\x01z"), 0 },
		{ S("\xfe\xff\xff\xff\xff\x00"), 0 },
		{ S(""), -EAGAIN },
		{ S("\x08"), -EAGAIN },
		{ S("\x08\x02z"), -EAGAIN },
		{ S("\x08\xfd\x01"), -EAGAIN },
		{ S("\x08\xff\xff\xff\xff\xff\xff\xff\xff\xff"), -EAGAIN },
		{ S("\x00\x00"), -EBADMSG },
		{ S("\xfd\x00\x08\x00"), -EBADMSG },
		{ S("\x08\xfd\x00\x01z"), -EBADMSG },
		{ S("\xff\x00\x00\x00\x01\x00\x00\x00\x00\x00"), -EBADMSG },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct span input = rows[i].wire;
		struct tlv_element element;

		assert_int_equal(tlv_take(&input, &element), rows[i].result);
		assert_int_equal(input.len, rows[i].result ? rows[i].wire.len : 0);
	}
}

static void numbers_take_their_shortest_form(void **state)
{
	static const uint64_t rows[][2] = {
		{ 0, 1 },
		{ 255, 1 },
		{ 256, 2 },
		{ 65535, 2 },
		{ 65536, 4 },
		{ UINT32_MAX, 4 },
		{ UINT32_MAX + 1ULL, 8 },
		{ UINT64_MAX, 8 },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		uint8_t bytes[16];
		struct tlv_writer w = TLV_WRITER(bytes);
		struct span value;
		uint64_t number;

		tlv_put_nni(&w, 12, rows[i][0]);
		assert_int_equal(tlv_search(tlv_written(&w), 12, &value), 0);
		assert_int_equal(value.len, rows[i][1]);
		assert_int_equal(tlv_to_nni(value, &number), 0);
		assert_int_equal(number, rows[i][0]);
	}
}

static void nested_elements_equal_flat_ones_whatever_the_estimate(void **state)
{
	static const size_t sizes[] = { 0, 252, 253, 65535, 65536 };
	static uint8_t value[65536], flat_bytes[65600], nested_bytes[65600];

	(void)state;
	for (size_t i = 0; i < sizeof(value); i++)
		value[i] = i * 7;
	for (size_t i = 0; i < ARRAY_SIZE(sizes) * ARRAY_SIZE(sizes); i++) {
		struct tlv_writer flat = TLV_WRITER(flat_bytes), nested = TLV_WRITER(nested_bytes);
		struct span bytes = { value, sizes[i / ARRAY_SIZE(sizes)] };
		size_t opened = tlv_open(&nested, 800, sizes[i % ARRAY_SIZE(sizes)]);

		tlv_put_raw(&nested, bytes);
		tlv_close(&nested, opened);
		tlv_put(&flat, 800, bytes);
		assert_true(span_equal(tlv_written(&flat), tlv_written(&nested)));
	}
}

static void uris_read_and_print(void **state)
{
	const struct {
		const char *uri;
		struct span bytes;
		const char *printed; /* If it differs. */
	} rows[] = {
		{ "/", S(""), NULL },
		{ "/x/yz", S("\x08\x01x\x08\x02yz"), NULL },
		{ "ndn:/x/", S("\x08\x01x"), "/x" },
		{ "ndn://host/8=x", S("\x08\x01x"), "/x" },
		{ "/.../....", S("\x08\x00\x08\x01."), NULL },
		{ "/x y%2f%00\xc3\xa9", S("\x08\x07x y/\x00\xc3\xa9"), "/x%20y%2F%00%C3%A9" },
		{ "/32=x/65535=...", S("\x20\x01x\xfd\xff\xff\x00"), NULL },
		{ "/v=256/seg=0", S("\x36\x02\x01\x00\x32\x01\x00"), NULL },
		{ "/off=1/t=2/seq=3", S("\x34\x01\x01\x38\x01\x02\x3a\x01\x03"), NULL },
		{ "/50=%01", S("\x32\x01\x01"), "/seg=1" },
		{ "/50=%00%01", S("\x32\x02\x00\x01"), NULL },
		{ "/8=x=y", S("\x08\x03x=y"), "/x%3Dy" },
	};
	struct name_buf name;

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		assert_int_equal(name_from_uri(&name, rows[i].uri), 0);
		assert_true(span_equal(name_span(&name), rows[i].bytes));
		assert_string_equal(NAME_URI(rows[i].bytes), rows[i].printed ?: rows[i].uri);
	}
	assert_int_equal(name_from_uri(&name, "/sha256digest=" HEX_DIGEST), 0);
	assert_memory_equal(name.data, "\x01\x20\x00\x01\x02", 5);
	assert_string_equal(NAME_URI(name_span(&name)), "/sha256digest=" HEX_DIGEST);
}

static void bad_uris_say_what_is_wrong(void **state)
{
	static const char *const rows[][2] = {
		{ "", "start with a slash" },
		{ "a/b", "start with a slash" },
		{ "/a//b", "empty" },
		{ "/a/..", "three periods" },
		{ "/100%", "%25" },
		{ "/%4g", "two hex digits" },
		{ "/a=b", "%3D" },
		{ "/0=a", "1 to 65535" },
		{ "/65536=a", "1 to 65535" },
		{ "/08=a", "1 to 65535" },
		{ "/seg=", "whole number" },
		{ "/v=18446744073709551616", "whole number" },
		{ "/sha256digest=00", "64 hex digits" },
		{ "/1=short", "32 bytes" },
	};
	struct name_buf name;

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		assert_int_equal(name_from_uri(&name, rows[i][0]), -EINVAL);
		assert_non_null(strstr(log_last_error(), rows[i][1]));
	}
}

static void the_longest_uri_reads_back_and_a_longer_one_is_refused(void **state)
{
	struct name_buf name = { 0 }, again;
	char uri[NAME_URI_MAX + 2], cut[6];

	(void)state;
	while (!name_append(&name, 252, S("")))
		continue;
	assert_int_equal(name_count(name_span(&name)), NDN_COMPONENTS_MAX);
	name_to_uri(name_span(&name), uri, NAME_URI_MAX);
	assert_int_equal(name_from_uri(&again, uri), 0);
	assert_true(span_equal(name_span(&name), name_span(&again)));
	assert_string_equal(name_to_uri(name_span(&name), cut, sizeof(cut)), "/252=");
	memcpy(uri + strlen(uri), "/x", 3);
	assert_int_equal(name_from_uri(&again, uri), -EINVAL);
	assert_non_null(strstr(log_last_error(), "too long"));
}

static void numbers_come_off_either_end(void **state)
{
	struct span name = S("\x36\x01\x07\x08\x01x\x32\x01\x09");
	uint64_t number;

	(void)state;
	assert_false(name_take_last_number(&name, TLV_VERSION_COMPONENT, &number));
	assert_true(name_take_last_number(&name, TLV_SEGMENT_COMPONENT, &number));
	assert_int_equal(number, 9);
	assert_true(name_take_number(&name, TLV_VERSION_COMPONENT, &number));
	assert_int_equal(number, 7);
	assert_string_equal(NAME_URI(name), "/x");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(elements_are_read_strictly),
		cmocka_unit_test(numbers_take_their_shortest_form),
		cmocka_unit_test(nested_elements_equal_flat_ones_whatever_the_estimate),
		cmocka_unit_test(uris_read_and_print),
		cmocka_unit_test(bad_uris_say_what_is_wrong),
		cmocka_unit_test(the_longest_uri_reads_back_and_a_longer_one_is_refused),
		cmocka_unit_test(numbers_come_off_either_end),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
