// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/util/text.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "user/util/utf8.h"

#define READ_CHUNK 65536
#define DIGITS "0123456789"

struct signature {
	const char *bytes;
	size_t len;
	const char *name;
};

/* UTF-32LE comes first because its mark begins with that of UTF-16LE. */
static const struct signature byte_order_marks[] = {
	{ "\xff\xfe\0\0", 4, "UTF-32LE" }, { "\0\0\xfe\xff", 4, "UTF-32BE" },
	{ "\xff\xfe", 2, "UTF-16LE" },	   { "\xfe\xff", 2, "UTF-16BE" },
	{ "\xef\xbb\xbf", 3, "UTF-8" },	   { 0 },
};

static const struct signature not_text[] = {
	{ "\x1f\x8b", 2, "is compressed; unpack it first" },
	{ "\xfd"
	  "7zXZ",
	  5, "is compressed; unpack it first" },
	{ "PK\3\4", 4, "is a ZIP archive or a workbook; unpack it, or save it as CSV" },
	{ "\xd0\xcf\x11\xe0", 4, "is a workbook or a document; save it as CSV or plain text" },
	{ 0 },
};

void text_error(const struct text *text, const char *format, ...)
{
	char message[LOG_LINE_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	/* It quotes the file, perhaps cut in the middle of a character. */
	utf8_sanitise(message);
	if (text->line)
		log_error("%s:%u: %s", text->source, text->line, message);
	else
		log_error("%s: %s", text->source, message);
}

static int read_stream(FILE *file, size_t max, char **bytes, size_t *len)
{
	struct stat status;
	size_t room = 0;

	if (!fstat(fileno(file), &status) && (size_t)status.st_size > max)
		return -EFBIG;
	while (*len == room && *len <= max) {
		char *grown;

		room = room ? 2 * room : READ_CHUNK;
		room = room > max ? max + 1 : room;
		grown = realloc(*bytes, room);
		if (!grown)
			return -ENOMEM;
		*bytes = grown;
		*len += fread(grown + *len, 1, room - *len, file);
	}
	if (ferror(file))
		return errno ? -errno : -EIO;
	return *len > max ? -EFBIG : 0;
}

int text_read_file(const char *path, size_t max, char **bytes, size_t *len)
{
	FILE *file = fopen(path, "rbe");
	int err = errno ? -errno : -EIO;

	*bytes = NULL;
	*len = 0;
	if (file) {
		err = read_stream(file, max, bytes, len);
		fclose(file);
	}
	if (!err)
		return 0;
	free(*bytes);
	*bytes = NULL;
	if (err == -EFBIG)
		return fail(err, "%s: larger than the limit of %zu MiB; use a part of it", path,
			    max >> 20);
	return fail(err, "cannot read %s: %s", path, strerror(-err));
}

static const char *signature_find(const struct signature *row, const char *bytes, size_t len)
{
	for (; row->name; row++)
		if (len >= row->len && !memcmp(bytes, row->bytes, row->len))
			return row->name;
	return NULL;
}

/* Without a mark, UTF-16 shows in the zero halves of its ASCII characters. */
static const char *unmarked_utf16(const char *bytes, size_t len)
{
	size_t zeros[2] = { 0 };

	len = len < 256 ? len : 256;
	for (size_t i = 0; i < len; i++)
		zeros[i % 2] += !bytes[i];
	if (zeros[1] > len / 8 && zeros[1] > 4 * zeros[0])
		return "UTF-16LE";
	return zeros[0] > len / 8 && zeros[0] > 4 * zeros[1] ? "UTF-16BE" : NULL;
}

static uint32_t usual_form(uint32_t c)
{
	if (c == '\r')
		return '\n';
	if (c == 0xa0 || c == 0x202f || c == 0x3000)
		return ' ';
	/* East Asian keyboards type ASCII at full width. */
	return c >= 0xff01 && c <= 0xff5e ? c - 0xff01 + '!' : c;
}

/* Gives look-alikes one form in place, counting lines. Stops at what is not text. */
static bool normalise(struct text *text, size_t len)
{
	const char *in = text->data, *end = in + len;
	char *out = text->data;

	text->line = 1;
	while (in < end) {
		uint32_t c = utf8_next(&in);
		uint32_t composed = c > 0x7f && out > text->data ? utf8_compose(out[-1], c) : 0;

		if (!c || c == UTF8_INVALID)
			return false;
		if (c == '\r' && *in == '\n')
			continue;
		/* Byte-order marks, zero-width spaces and the end-of-file mark of DOS. */
		if (c == 0xfeff || c == 0x200b || (c == 0x1a && in == end))
			continue;
		if (composed)
			out--;
		c = composed ?: usual_form(c);
		text->line += c == '\n';
		out += utf8_put(out, c);
	}
	*out = '\0';
	return true;
}

static int convert(struct text *text, const char *bytes, size_t len, const char *encoding)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	char *in = (char *)bytes, *out;
	size_t room = 4 * len;

	if ((intptr_t)converter == -1)
		return text_fail(text, "unknown encoding \"%s\"; \"iconv -l\" lists them",
				 encoding);
	out = text->data = malloc(room + 1);
	if (out && len)
		iconv(converter, &in, &len, &out, &room);
	iconv_close(converter);
	if (!out)
		return fail(-ENOMEM, "out of memory while reading %s", text->source);
	*out = '\0';
	if (!normalise(text, out - text->data))
		return text_fail(text, "binary data; expected a text file");
	if (len)
		return text_fail(text,
				 "not valid %s; save the file as UTF-8, or name its encoding, "
				 "as in --encoding windows-1252",
				 encoding);
	return 0;
}

int text_decode(struct text *text, const char *source, const void *bytes, size_t len,
		const char *encoding)
{
	const char *marked = signature_find(byte_order_marks, bytes, len);
	const char *refusal = signature_find(not_text, bytes, len);
	int err;

	*text = (struct text){ .source = source };
	if (refusal)
		return text_fail(text, "%s", refusal);
	err = convert(text, bytes, len, marked ?: unmarked_utf16(bytes, len) ?: encoding ?: "UTF-8");
	if (err)
		text_release(text);
	text->next = text->data;
	text->line = 0;
	return err;
}

int text_load(struct text *text, const char *path, size_t max, const char *encoding)
{
	char *bytes;
	size_t len;
	int err = text_read_file(path, max, &bytes, &len);

	*text = (struct text){ .source = path };
	if (!err)
		err = text_decode(text, path, bytes, len, encoding);
	free(bytes);
	return err;
}

void text_release(struct text *text)
{
	free(text->data);
	text->data = text->next = NULL;
}

char *text_next_line(struct text *text)
{
	char *line = text->next, *end = strchrnul(line, '\n');

	if (!*line)
		return NULL;
	text->next = *end ? end + 1 : end;
	text->line++;
	*end = '\0';
	return text_trim(line);
}

void text_advance(struct text *text, char *to)
{
	for (; text->next < to; text->next++)
		text->line += *text->next == '\n';
}

char *text_trim(char *string)
{
	char *end = string + strlen(string);

	while (isspace((unsigned char)*string))
		string++;
	while (end > string && isspace((unsigned char)end[-1]))
		end--;
	*end = '\0';
	return string;
}

bool text_is_one_of(const char *word, const char *choices)
{
	size_t len = strlen(word);

	for (;;) {
		const char *end = strchrnul(choices, '|');

		if ((size_t)(end - choices) == len && !strncasecmp(word, choices, len))
			return true;
		if (!*end)
			return false;
		choices = end + 1;
	}
}

int text_number(const char *string, double *value, const char **rest)
{
	size_t len = strspn(string, DIGITS "+-.,eE");
	char copy[64], *comma, *end;

	if (len >= sizeof(copy))
		return -EINVAL;
	memcpy(copy, string, len);
	copy[len] = '\0';
	comma = strchr(copy, ',');
	if (comma) {
		if (copy[0] != '0' && strspn(comma + 1, DIGITS) == 3)
			return -EDOM;
		*comma = '.';
	}
	*value = strtod(copy, &end);
	if (end == copy || !isfinite(*value))
		return -EINVAL;
	string += end - copy;
	*rest = string + strspn(string, " \t");
	return 0;
}
