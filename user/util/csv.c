// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/util/csv.h"

#include <ctype.h>
#include <string.h>

#include "user/util/util.h"

#define BLANKS " \t"
#define DELIMITERS "\t;,|"

/* What a spreadsheet writes for a cell that it could not work out. Its row must not vanish. */
static bool is_cell_error(const char *line)
{
	static const char *const errors[] = { "#N/A",	"#REF!", "#VALUE!", "#DIV/0!",
					      "#NAME?", "#NUM!", "#NULL!" };

	for (size_t i = 0; i < ARRAY_SIZE(errors); i++) {
		size_t len = strlen(errors[i]);

		if (!strncmp(line, errors[i], len) && line[len] && strchr(DELIMITERS, line[len]))
			return true;
	}
	return false;
}

static bool is_comment(const char *line)
{
	return (*line == '#' && !is_cell_error(line)) || *line == '%' || !strncmp(line, "//", 2);
}

/* A comment may also follow a row: a # with blanks on both sides. */
static bool is_trailing_comment(const char *at)
{
	return (at[0] == ' ' || at[0] == '\t') && at[1] == '#' &&
	       (!at[2] || strchr(" \t\n", at[2]));
}

/* Commas also stand in Rocketfuel's "Austin,+TX", and in the decimals of "a b 1,5". */
static bool comma_delimits(const char *at, unsigned int blank_runs)
{
	if (at[1] == '+' && !isdigit((unsigned char)at[2]))
		return false;
	return blank_runs < 2 || !isdigit((unsigned char)at[-1]) || !isdigit((unsigned char)at[1]);
}

/* Returns a bit for each of DELIMITERS that separates fields in a row, and goes to its last line.
 */
static unsigned int delimiters_in(const char **cursor)
{
	unsigned int found = 0, blank_runs = 0;
	const char *row = *cursor, *at = row;

	for (; *at && *at != '\n' && !is_trailing_comment(at); at++) {
		const char *delimiter = strchr(DELIMITERS, *at);

		if (*at == '"' && (at == row || strchr(DELIMITERS " \"", at[-1])))
			at = strchr(at + 1, '"') ?: at;
		/* What follows is attributes, like {'a': 1, 'b': 2}. */
		if (blank_runs >= 2 && *at == '{')
			break;
		blank_runs += strchr(BLANKS, *at) && !strchr(BLANKS, at[1]);
		/* A tab after another delimiter only lines the columns up. */
		if (*at == '\t' && strchr(DELIMITERS, at[-1]))
			continue;
		if (delimiter && (*at != ',' || comma_delimits(at, blank_runs)))
			found |= 1U << (delimiter - DELIMITERS);
	}
	*cursor = at;
	return found;
}

/* All lines vote, so that their order does not matter. */
static char guess_delimiter(const char *at)
{
	size_t votes[sizeof(DELIMITERS)] = { 0 }, lines = 0;

	for (; *(at += strspn(at, BLANKS "\n")); at = strchrnul(at, '\n')) {
		unsigned int found;

		if (is_comment(at))
			continue;
		found = delimiters_in(&at);
		lines++;
		for (size_t i = 0; DELIMITERS[i]; i++)
			votes[i] += found >> i & 1;
	}
	for (size_t i = 0; DELIMITERS[i]; i++)
		if (2 * votes[i] > lines)
			return DELIMITERS[i];
	return ' ';
}

void csv_open(struct csv *csv, struct text *text)
{
	const char *first = text->next;

	csv->text = text;
	csv->count = 0;
	if (!strncasecmp(first, "sep=", 4) && first[4] && strchr(DELIMITERS " ", first[4])) {
		csv->delimiter = first[4];
		text_next_line(text);
	} else {
		csv->delimiter = guess_delimiter(first);
	}
	csv->next_line = text->line + 1;
}

static bool ends_field(const struct csv *csv, const char *at)
{
	return !*at || *at == '\n' || *at == csv->delimiter || is_trailing_comment(at) ||
	       (csv->delimiter == ' ' && *at == '\t');
}

static int store(struct csv *csv, size_t *used, char c)
{
	if (*used == sizeof(csv->row))
		return text_fail(csv->text, "a row of more than %d bytes; is a quote left open?",
				 CSV_ROW_MAX);
	csv->row[(*used)++] = c;
	return 0;
}

static int take_quoted(struct csv *csv, char **cursor, size_t *used)
{
	char *at = *cursor + 1;
	int err = 0;

	for (; !err && (*at != '"' || at[1] == '"'); at++) {
		if (!*at)
			return text_fail(csv->text, "a quote is never closed; add the missing \"");
		at += *at == '"';
		csv->next_line += *at == '\n';
		err = store(csv, used, *at);
	}
	*cursor = at + !err;
	return err;
}

static int take_field(struct csv *csv, char **at, size_t *used)
{
	char *field = csv->row + *used;
	int err = 0;

	while ((**at == ' ' || (**at == '\t' && csv->delimiter != '\t')) &&
	       !is_trailing_comment(*at))
		(*at)++;
	if (**at == '"')
		err = take_quoted(csv, at, used);
	for (; !err && !ends_field(csv, *at); (*at)++)
		err = store(csv, used, **at);
	err = err ?: store(csv, used, '\0');
	if (err)
		return err;
	if (csv->count == CSV_FIELDS_MAX)
		return text_fail(csv->text, "more than %d columns; remove some", CSV_FIELDS_MAX);
	csv->fields[csv->count++] = text_trim(field);
	return 0;
}

static int take_row(struct csv *csv)
{
	char *at = csv->text->next;
	bool more = !is_comment(at + strspn(at, BLANKS));
	size_t used = 0;

	csv->count = 0;
	csv->text->line = csv->next_line++;
	while (more) {
		int err = take_field(csv, &at, &used);

		if (err)
			return err;
		more = *at && *at != '\n' && !is_trailing_comment(at);
		at += more;
	}
	at = strchrnul(at, '\n');
	csv->text->next = *at ? at + 1 : at;
	while (csv->count && !*csv->fields[csv->count - 1])
		csv->count--;
	return 0;
}

int csv_next(struct csv *csv)
{
	while (*csv->text->next) {
		int err = take_row(csv);

		if (err || csv->count)
			return err ?: 1;
	}
	return 0;
}

const char *csv_field(const struct csv *csv, int column)
{
	return column >= 0 && column < (int)csv->count ? csv->fields[column] : "";
}

int csv_column(const struct csv *csv, const char *names)
{
	for (unsigned int i = 0; i < csv->count; i++)
		if (text_is_one_of(csv->fields[i], names))
			return (int)i;
	return -1;
}

void csv_write_text(FILE *out, const char *string)
{
	bool formula = *string && strchr("=+-@\t\r", *string);
	bool quoted = formula || is_comment(string) || strpbrk(string, DELIMITERS " \"\r\n");

	if (quoted)
		fputs(formula ? "\"'" : "\"", out);
	for (; *string; string++) {
		if (*string == '"')
			fputc('"', out);
		fputc(*string, out);
	}
	if (quoted)
		fputc('"', out);
}
