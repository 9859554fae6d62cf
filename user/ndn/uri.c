// SPDX-License-Identifier: GPL-2.0-or-later
/* Names as text. */
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "user/ndn/name.h"
#include "user/util/log.h"

#define PERIODS_ADDED 3 /* To a value that is empty or all periods. */
#define URI_SHOWN_MAX 200

/* Component types that go by a word. Those that are not digests hold a number. */
static const struct alias {
	const char *word;
	uint32_t type;
	bool digest;
} aliases[] = {
	{ "sha256digest", TLV_IMPLICIT_DIGEST, true },
	{ "params-sha256", TLV_PARAMETERS_DIGEST, true },
	{ "seg", TLV_SEGMENT_COMPONENT, false },
	{ "off", TLV_OFFSET_COMPONENT, false },
	{ "v", TLV_VERSION_COMPONENT, false },
	{ "t", TLV_TIMESTAMP_COMPONENT, false },
	{ "seq", TLV_SEQUENCE_COMPONENT, false },
};

static const char too_long[] = "it is too long; a name holds 2048 bytes";
_Static_assert(NDN_NAME_MAX == 2048, "the message states the limit");

static bool all_periods(struct span bytes)
{
	for (size_t i = 0; i < bytes.len; i++)
		if (bytes.data[i] != '.')
			return false;
	return true;
}

static int hex_digit(uint8_t c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 0x20;
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

static bool parse_hex_byte(const uint8_t *text, uint8_t *byte)
{
	int high = hex_digit(text[0]), low = hex_digit(text[1]);

	if (high < 0 || low < 0)
		return false;
	*byte = high << 4 | low;
	return true;
}

static bool parse_decimal(struct span text, uint64_t min, uint64_t max, uint64_t *number)
{
	char digits[sizeof("18446744073709551615")] = "";

	if (text.len >= sizeof(digits) || (text.len > 1 && text.data[0] == '0'))
		return false;
	memcpy(digits, text.data, text.len);
	return !parse_u64(digits, min, max, number);
}

/* The parse_ functions below append one component. They return NULL, or cause and cure. */

static const char *parse_escaped(struct name_buf *name, uint32_t type, struct span text)
{
	uint8_t bytes[NDN_NAME_MAX];
	struct span value = { bytes, 0 };

	for (size_t i = 0; i < text.len; i++, value.len++) {
		if (value.len == sizeof(bytes))
			return too_long;
		bytes[value.len] = text.data[i];
		if (text.data[i] != '%')
			continue;
		if (text.len - i < 3 || !parse_hex_byte(text.data + i + 1, bytes + value.len))
			return "% must be followed by two hex digits; write a percent sign as %25";
		i += 2;
	}
	if (all_periods(value)) {
		if (value.len < PERIODS_ADDED)
			return "a component is empty, \".\" or \"..\"; add three periods if that is meant";
		value.len -= PERIODS_ADDED;
	}
	if (type <= TLV_PARAMETERS_DIGEST && value.len != NDN_DIGEST_LEN)
		return "a component of type 1 or 2 is a digest and needs 32 bytes";
	return name_append(name, type, value) ? too_long : NULL;
}

static const char *parse_digest(struct name_buf *name, uint32_t type, struct span text)
{
	uint8_t digest[NDN_DIGEST_LEN];

	for (size_t i = 0; i < sizeof(digest); i++)
		if (text.len != 2 * sizeof(digest) ||
		    !parse_hex_byte(text.data + 2 * i, digest + i))
			return "a digest needs exactly 64 hex digits";
	return name_append(name, type, (struct span){ digest, sizeof(digest) }) ? too_long : NULL;
}

static const char *parse_number(struct name_buf *name, uint32_t type, struct span text)
{
	uint64_t number;

	if (!parse_decimal(text, 0, UINT64_MAX, &number))
		return "seg=, off=, v=, t= and seq= take a whole number without leading zeros";
	return name_append_number(name, type, number) ? too_long : NULL;
}

static const char *parse_component(struct name_buf *name, struct span text)
{
	const uint8_t *equals = memchr(text.data, '=', text.len);
	struct span label, value;
	uint64_t type;

	if (!equals)
		return parse_escaped(name, TLV_GENERIC_COMPONENT, text);
	label = (struct span){ text.data, equals - text.data };
	value = (struct span){ equals + 1, text.len - label.len - 1 };
	for (const struct alias *a = aliases; a < aliases + ARRAY_SIZE(aliases); a++)
		if (span_equal(label, span_of_text(a->word)))
			return (a->digest ? parse_digest : parse_number)(name, a->type, value);
	if (!parse_decimal(label, 1, UINT16_MAX, &type))
		return "\"=\" must follow a type from 1 to 65535 or a word such as seg; write a plain one as %3D";
	return parse_escaped(name, type, value);
}

static const char *parse_path(struct name_buf *name, const char *path)
{
	if (!strncmp(path, "ndn:", 4))
		path += 4;
	if (*path != '/')
		return "it must start with a slash, as in /example/data";
	if (path[1] == '/')
		path = strchrnul(path + 2, '/');
	while (path[0] && path[1]) {
		struct span text = { (const uint8_t *)path + 1, strcspn(path + 1, "/") };
		const char *fault = parse_component(name, text);

		if (fault)
			return fault;
		path += 1 + text.len;
	}
	return NULL;
}

const char *name_read_uri(struct name_buf *name, const char *uri)
{
	name->len = 0;
	return parse_path(name, uri);
}

int name_from_uri(struct name_buf *name, const char *uri)
{
	const char *fault = name_read_uri(name, uri);

	if (!fault)
		return 0;
	return fail(-EINVAL, "bad name \"%.*s%s\": %s", URI_SHOWN_MAX, uri,
		    strlen(uri) > URI_SHOWN_MAX ? "..." : "", fault);
}

struct text {
	char *at;
	size_t room; /* With the terminator, so never 0. */
};

static PRINTF_LIKE(2) void print(struct text *out, const char *format, ...)
{
	va_list args;
	size_t len;

	va_start(args, format);
	len = vsnprintf(out->at, out->room, format, args);
	va_end(args);
	if (len >= out->room)
		len = out->room - 1;
	out->at += len;
	out->room -= len;
}

/* Most of a URI goes this way, and formatting would cost ten times as much. */
static void print_char(struct text *out, char c)
{
	if (out->room > 1) {
		*out->at++ = c;
		out->room--;
	}
	*out->at = '\0';
}

static bool is_unreserved(uint8_t c)
{
	return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
	       (c && strchr("-._~", c));
}

/* Only a number in its shortest form reads back as the same bytes. */
static bool is_shortest_number(struct span value, uint64_t *number)
{
	return !tlv_to_nni(value, number) && (value.len == 1 || *number >> 4 * value.len);
}

static bool print_alias(struct text *out, const struct alias *alias, struct span value)
{
	uint64_t number;

	if (alias->digest && value.len == NDN_DIGEST_LEN) {
		print(out, "%s=", alias->word);
		for (size_t i = 0; i < value.len; i++)
			print(out, "%02x", value.data[i]);
		return true;
	}
	if (alias->digest || !is_shortest_number(value, &number))
		return false;
	print(out, "%s=%" PRIu64, alias->word, number);
	return true;
}

static void print_component(struct text *out, uint32_t type, struct span value)
{
	for (const struct alias *a = aliases; a < aliases + ARRAY_SIZE(aliases); a++)
		if (a->type == type && print_alias(out, a, value))
			return;
	if (type != TLV_GENERIC_COMPONENT)
		print(out, "%" PRIu32 "=", type);
	if (all_periods(value))
		print(out, "...");
	for (size_t i = 0; i < value.len; i++) {
		if (is_unreserved(value.data[i]))
			print_char(out, (char)value.data[i]);
		else
			print(out, "%%%02X", value.data[i]);
	}
}

const char *name_to_uri(struct span name, char *uri, size_t size)
{
	struct text out = { uri, size };
	struct tlv_element component;

	do {
		print_char(&out, '/');
		if (tlv_take(&name, &component)) {
			print(&out, "%s", name.len ? "(malformed)" : "");
			break;
		}
		print_component(&out, component.type, component.value);
	} while (name.len);
	return uri;
}
