// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/record.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "user/util/util.h"

static int unescape(char *value)
{
	char *to = strchr(value, '\\');

	if (!to)
		return 0;
	for (const char *from = to; *from; to++) {
		if (*from != '\\') {
			*to = *from++;
			continue;
		}
		if (from[1] != 'x' || !isxdigit((uint8_t)from[2]) || !isxdigit((uint8_t)from[3]))
			return -EBADMSG;
		*to = (char)strtoul((char[]){ from[2], from[3], '\0' }, NULL, 16);
		if (!*to)
			return -EBADMSG;
		from += 4;
	}
	*to = '\0';
	return 0;
}

int record_parse(char *line, struct record *record)
{
	char *rest, *word;

	*record = (struct record){ .verb = strtok_r(line, " ", &rest) };
	if (!record->verb)
		return -EBADMSG;
	while ((word = strtok_r(NULL, " ", &rest))) {
		char *value = strchr(word, '=');

		if (!value || record->count == RECORD_FIELDS_MAX || unescape(value + 1))
			return -EBADMSG;
		*value = '\0';
		record->fields[record->count].key = word;
		record->fields[record->count++].value = value + 1;
	}
	return 0;
}

const char *record_text(const struct record *record, const char *key)
{
	for (unsigned int i = 0; i < record->count; i++)
		if (!strcmp(record->fields[i].key, key))
			return record->fields[i].value;
	return "";
}

uint64_t record_number(struct record *record, const char *key, uint64_t max)
{
	const char *text = record_text(record, key);
	uint64_t number = 0;

	if (*text && parse_u64(text, 0, max, &number))
		record->bad_key = key;
	return number;
}

void record_put_text(FILE *file, const char *key, const char *value)
{
	if (!value || !*value)
		return;
	fprintf(file, " %s=", key);
	for (const uint8_t *c = (const uint8_t *)value; *c; c++) {
		if (*c == ' ' || *c == '\\' || iscntrl(*c))
			fprintf(file, "\\x%02x", *c);
		else
			putc_unlocked(*c, file);
	}
}

void record_put_number(FILE *file, const char *key, uint64_t value)
{
	if (value)
		fprintf(file, " %s=%" PRIu64, key, value);
}
