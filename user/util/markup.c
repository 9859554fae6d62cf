// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/util/markup.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "user/util/utf8.h"
#include "user/util/util.h"

#define REFERENCE_MAX 12 /* Bytes, as in "&#x0010ffff;". */

static const struct {
	char character;
	const char *reference;
} entities[] = {
	{ '&', "&amp;" }, { '<', "&lt;" }, { '>', "&gt;" }, { '"', "&quot;" }, { '\'', "&apos;" },
};

static const char *reference_for(uint32_t c)
{
	for (size_t i = 0; i < ARRAY_SIZE(entities); i++)
		if (c == (uint32_t)entities[i].character)
			return entities[i].reference;
	return utf8_is_printable(c) || c == '\n' || c == '\t' ? NULL : "&#xfffd;";
}

void markup_write(FILE *out, const char *string)
{
	while (*string) {
		const char *start = string, *reference = reference_for(utf8_next(&string));

		if (reference)
			fputs(reference, out);
		else
			fwrite(start, 1, string - start, out);
	}
}

/* Returns the character that the text from '&' to ';' stands for, or 0. */
static uint32_t character_for(const char *reference, const char *semicolon)
{
	unsigned long c;
	bool hex;
	char *end;

	for (size_t i = 0; i < ARRAY_SIZE(entities); i++)
		if (!strncmp(reference, entities[i].reference, semicolon + 1 - reference))
			return entities[i].character;
	if (reference[1] != '#')
		return 0;
	hex = reference[2] == 'x' || reference[2] == 'X';
	if (!isxdigit((unsigned char)reference[2 + hex]))
		return 0;
	c = strtoul(reference + 2 + hex, &end, hex ? 16 : 10);
	return end == semicolon && c <= 0x10ffff && (c < 0xd800 || c >= 0xe000) ? c : 0;
}

size_t markup_decode(char *out, const char *in, size_t len)
{
	size_t used = 0;

	for (size_t i = 0; i < len; i++) {
		size_t reach = len - i < REFERENCE_MAX ? len - i : REFERENCE_MAX;
		const char *semicolon = in[i] == '&' ? memchr(in + i, ';', reach) : NULL;
		uint32_t c = semicolon ? character_for(in + i, semicolon) : 0;

		if (c) {
			used += utf8_put(out + used, c);
			i = semicolon - in;
		} else {
			out[used++] = in[i];
		}
	}
	return used;
}
