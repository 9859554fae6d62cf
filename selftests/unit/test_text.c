// SPDX-License-Identifier: GPL-2.0-or-later
/* Decoding text, reading CSV, and keeping names text on the way out. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "user/util/csv.h"
#include "user/util/markup.h"
#include "user/util/utf8.h"

#undef fail
#include <cmocka.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static void every_encoding_gives_the_same_text(void **state __attribute__((unused)))
{
	static const struct {
		const char *bytes;
		size_t len;
		const char *encoding;
	} cases[] = {
		{ BYTES("\xc3\xbc z\n"), NULL },
		{ BYTES("\xef\xbb\xbf\xc3\xbc z\r\n"), NULL },
		{ BYTES("\xef\xbb\xbf\xc3\xbc z\r"), "windows-1252" },
		{ BYTES("\xff\xfe\xfc\0 \0z\0\r\0\n\0"), NULL },
		{ BYTES("\xfe\xff\0\xfc\0 \0z\0\n"), NULL },
		{ BYTES("\xfc\0 \0z\0\n\0"), NULL },
		{ BYTES("\xff\xfe\0\0\xfc\0\0\0 \0\0\0z\0\0\0\n\0\0\0"), NULL },
		{ BYTES("\xfc\xa0z\r\n\x1a"), "windows-1252" },
		{ BYTES("u\u0308\u00a0\uff5a\u200b\n"), NULL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct text text;

		assert_int_equal(
			text_decode(&text, "f", cases[i].bytes, cases[i].len, cases[i].encoding),
			0);
		assert_string_equal(text.data, "\u00fc z\n");
		text_release(&text);
	}
}

static void what_is_not_text_is_refused(void **state __attribute__((unused)))
{
	static const struct {
		const char *bytes;
		size_t len;
		const char *message;
	} cases[] = {
		{ BYTES("a\r\nb\r\n\xfc"), "f:3: not valid UTF-8" },
		{ BYTES("some text\nand a \0 in it"), "f:2: binary data" },
		{ BYTES("\xff\xfe"
			"a\0b"),
		  "f:1: not valid UTF-16LE" },
		{ BYTES("\x1f\x8b\x08"), "f: is compressed" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct text text;

		assert_int_equal(text_decode(&text, "f", cases[i].bytes, cases[i].len, NULL),
				 -EINVAL);
		assert_non_null(strstr(log_last_error(), cases[i].message));
	}
}

static void a_decimal_comma_counts_unless_ambiguous(void **state __attribute__((unused)))
{
	const char *rest;
	double value;

	assert_int_equal(text_number("1,5 ms", &value, &rest), 0);
	assert_true(value == 1.5);
	assert_string_equal(rest, "ms");
	assert_int_equal(text_number("0,125", &value, &rest), 0);
	assert_true(value == 0.125);
	assert_int_equal(text_number("1,250", &value, &rest), -EDOM);
	assert_int_equal(text_number("nan", &value, &rest), -EINVAL);
	assert_int_equal(text_number("1e999", &value, &rest), -EINVAL);
}

/* Gives "LINE:FIELD/FIELD " for each row. */
static void check_rows(const char *input, const char *expected)
{
	char rows[256] = "";
	FILE *out = fmemopen(rows, sizeof(rows), "w");
	struct text text;
	struct csv csv;

	assert_int_equal(text_decode(&text, "f", input, strlen(input), NULL), 0);
	for (csv_open(&csv, &text); csv_next(&csv) > 0; fputc(' ', out)) {
		fprintf(out, "%u:", text.line);
		for (unsigned int i = 0; i < csv.count; i++)
			fprintf(out, "%s%s", i ? "/" : "", csv.fields[i]);
	}
	fclose(out);
	text_release(&text);
	assert_string_equal(rows, expected);
}

static void rows_are_split_however_they_are_delimited(void **state __attribute__((unused)))
{
	check_rows("a, b\n\n# note\n,,\nc ,d,,\n", "1:a/b 5:c/d ");
	check_rows("a;1,5\nb;2,5", "1:a/1,5 2:b/2,5 ");
	check_rows("a b\t\tc\n", "1:a b//c ");
	check_rows("  a \t b # note\nc d\ne f\n", "1:a/b 2:c/d 3:e/f ");
	check_rows("a b 1,5\n", "1:a/b/1,5 ");
	check_rows("sep=,\na;b,c\n", "2:a;b/c ");
	check_rows("\"a,\"\"b\"\"\nc\",d\ne,f\ng,h\n", "1:a,\"b\"\nc/d 3:e/f 4:g/h ");
}

static void check_written(void (*write)(FILE *, const char *), const char *input,
			  const char *expected)
{
	char output[128] = "";
	FILE *out = fmemopen(output, sizeof(output), "w");

	write(out, input);
	fclose(out);
	assert_string_equal(output, expected);
}

static void names_stay_text(void **state __attribute__((unused)))
{
	check_written(csv_write_text, "plain", "plain");
	check_written(csv_write_text, "a,\"b\"", "\"a,\"\"b\"\"\"");
	check_written(csv_write_text, "=1+1", "\"'=1+1\"");
	check_written(markup_write, "<b a=\"'\">&\u00e9",
		      "&lt;b a=&quot;&apos;&quot;&gt;&amp;\u00e9");
	check_written(markup_write, "a\033\xff", "a&#xfffd;&#xfffd;");
}

static void references_are_decoded(void **state __attribute__((unused)))
{
	static const char input[] = "&lt;&#233;&#x4e2d; AT&T; &#0; &#xd800; &amp";
	char output[sizeof(input)];

	output[markup_decode(output, input, strlen(input))] = '\0';
	assert_string_equal(output, "<\u00e9\u4e2d AT&T; &#0; &#xd800; &amp");
}

static void case_and_width_go_beyond_ascii(void **state __attribute__((unused)))
{
	char folded[32];

	utf8_fold("Z\u00dcRICH \u041c", folded, sizeof(folded));
	assert_string_equal(folded, "z\u00fcrich \u043c");
	assert_int_equal(utf8_width("\u00e9\u6771\u4eac"), 5);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_encoding_gives_the_same_text),
		cmocka_unit_test(what_is_not_text_is_refused),
		cmocka_unit_test(a_decimal_comma_counts_unless_ambiguous),
		cmocka_unit_test(rows_are_split_however_they_are_delimited),
		cmocka_unit_test(names_stay_text),
		cmocka_unit_test(references_are_decoded),
		cmocka_unit_test(case_and_width_go_beyond_ascii),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
