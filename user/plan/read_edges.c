// SPDX-License-Identifier: GPL-2.0-or-later
/* Edge lists: a link on each row, as two names and then attributes, with or without a header. */
#include <ctype.h>
#include <string.h>

#include "user/plan/readers.h"
#include "user/util/csv.h"

#define WORD_SIZE 64

/* Headings of the two ends. The weak ones count only beside a noun, as in "Node A". */
static const char *const end_words[] = { "source|src|from|start|origin",
					 "target|dst|dest|destination|to|end" };
static const char *const weak_end_words[] = { "a|1|u", "b|2|v|z" };
static const char *const nouns[] = { "endpoint", "node",   "router", "host", "site",
				     "device",	 "vertex", "name",   "id" };

enum heading {
	NO_HEADING,
	WEAK_HEADING, /* Could as well be a node's name. */
	STRONG_HEADING
};

struct edges {
	struct draft *draft;
	struct csv csv;
	struct text head; /* Where the first row is. */
	struct csv
		header; /* The first row, if it is a header for certain; else it has no fields. */
	int ends[2];	/* Their columns. */
	const char *third;		/* What an unnamed third column holds, or NULL. */
	unsigned int rows, valued_rows; /* Links read, and those with a number in that column. */
};

/* Reduces "Source Node_ID" to "source". Returns whether it had a noun. */
static bool heading_core(const char *heading, char *core)
{
	bool had_noun = false;
	size_t len = 0;

	while (*heading && len < WORD_SIZE - 1) {
		size_t noun = 0;

		for (size_t i = 0; i < ARRAY_SIZE(nouns) && !noun; i++)
			if (!strncasecmp(heading, nouns[i], strlen(nouns[i])))
				noun = strlen(nouns[i]);
		if (!noun && !strchr(" _-.", *heading))
			core[len++] = *heading;
		heading += noun ?: 1;
		had_noun |= noun > 0;
	}
	core[len] = '\0';
	return had_noun;
}

/* Looks in the current row for the heading of one end, and sets its column. */
static enum heading find_end(const struct csv *csv, int end, int *column)
{
	enum heading best = NO_HEADING;

	for (unsigned int i = 0; i < csv->count; i++) {
		char core[WORD_SIZE];
		bool weak = heading_core(csv->fields[i], core) &&
			    text_is_one_of(core, weak_end_words[end]);
		enum heading kind = text_is_one_of(core, end_words[end]) ? STRONG_HEADING : weak;

		if (kind > best) {
			best = kind;
			*column = (int)i;
		}
	}
	return best;
}

static enum heading find_ends(const struct csv *csv, int *ends)
{
	int found[2] = { 0, 1 };
	enum heading from = find_end(csv, 0, &found[0]), to = find_end(csv, 1, &found[1]);

	if (from && to)
		memcpy(ends, found, sizeof(found));
	return from < to ? from : to;
}

static bool is_number(const char *field)
{
	const char *rest;
	double value;

	return text_number(field, &value, &rest) != -EINVAL;
}

static bool is_value(const char *field)
{
	return is_number(field) || *field == '{' || strchr(field, '=');
}

/* Splits "Delay (us)" or "delay_us" into its key and unit, in @copy. */
static const char *split_heading(const char *heading, char *copy)
{
	char *mark;

	snprintf(copy, WORD_SIZE, "%s", heading);
	mark = strpbrk(copy, "([");
	if (!mark && (!strncasecmp(copy, "delay", 5) || !strncasecmp(copy, "latency", 7))) {
		mark = strpbrk(copy, "_ ");
		if (mark && !text_is_one_of(mark + 1, "s|ms|us|ns"))
			mark = NULL;
	}
	if (!mark)
		return "";
	*mark++ = '\0';
	mark[strcspn(mark, ")]")] = '\0';
	text_trim(copy);
	return text_trim(mark);
}

static bool names_attribute(const struct edges *edges, const char *heading)
{
	const char *weight = edges->draft->options->weight;
	char key[WORD_SIZE];

	split_heading(heading, key);
	return text_is_one_of(key, DRAFT_DELAY_KEYS "|" DRAFT_WEIGHT_KEYS) ||
	       (weight && !strcasecmp(key, weight));
}

/* With only two columns it never is certain: a node may well be called "source". */
static bool is_certain_header(const struct edges *edges)
{
	const struct csv *csv = &edges->csv;
	int ends[2];
	bool known = find_ends(csv, ends) == STRONG_HEADING;

	for (unsigned int i = 0; i < csv->count; i++) {
		if (is_value(csv->fields[i]))
			return false;
		known |= names_attribute(edges, csv->fields[i]);
	}
	return known && csv->count > 2;
}

static int read_column(struct edges *edges, struct draft_link *link, int column)
{
	const char *heading = csv_field(&edges->header, column);
	const char *value = csv_field(&edges->csv, column);
	char key[WORD_SIZE], with_unit[2 * WORD_SIZE];
	const char *unit = split_heading(heading, key);

	if (!*unit || !*value || !text_is_one_of(key, DRAFT_DELAY_KEYS) ||
	    !isdigit((unsigned char)value[strlen(value) - 1]))
		return draft_link_attribute(edges->draft, link, key, value);
	snprintf(with_unit, sizeof(with_unit), "%.60s %.60s", value, unit);
	return draft_link_attribute(edges->draft, link, key, with_unit);
}

/* Reads "delay=5ms", or the pieces of NetworkX's "{'weight': 3, 'delay': 5}". */
static int read_pairs(struct edges *edges, struct draft_link *link)
{
	static const char punctuation[] = "{}'\",:";
	const char *key = NULL;
	int err = 0;

	for (unsigned int i = 2; i < edges->csv.count && !err; i++) {
		char *field = edges->csv.fields[i], *end = field + strlen(field);
		bool is_key = end > field && end[-1] == ':';
		char *value = strchr(field, '=');

		while (end > field && strchr(punctuation, end[-1]))
			*--end = '\0';
		field += strspn(field, punctuation);
		if (value) {
			*value++ = '\0';
			err = draft_link_attribute(edges->draft, link, field, value);
		} else if (key) {
			err = draft_link_attribute(edges->draft, link, key, field);
		}
		key = is_key ? field : NULL;
	}
	return err;
}

static int read_unnamed(struct edges *edges, struct draft_link *link)
{
	const char *value = csv_field(&edges->csv, 2), *weight = edges->draft->options->weight;
	struct draft *draft = edges->draft;
	const char *key = edges->third;
	int err;

	if (*value && !is_value(value) && edges->csv.delimiter == ' ')
		return text_fail(draft->text,
				 "expected a number after two names, not \"%.60s\"; "
				 "put a name with spaces in quotes",
				 value);
	if (!is_number(value))
		return read_pairs(edges, link);
	edges->valued_rows++;
	if (tolower((unsigned char)value[strlen(value) - 1]) == 's')
		key = "delay";
	err = key ? draft_link_attribute(draft, link, key, value) : 0;
	if (!err && weight && !link->weight)
		err = draft_link_attribute(draft, link, weight, value);
	return err ?: read_pairs(edges, link);
}

static int read_row(struct edges *edges)
{
	const struct csv *csv = &edges->csv;
	struct draft_link link = { 0 };
	int err = 0;

	for (int end = 0; end < 2; end++) {
		const char *name = csv_field(csv, edges->ends[end]);
		int node = *name ? draft_mention(edges->draft, name)
				 : text_fail(csv->text, "expected the names of a link's two ends");

		if (node < 0)
			return node;
		link.ends[end] = node;
	}
	edges->rows++;
	if (!edges->header.count)
		err = read_unnamed(edges, &link);
	for (int i = 0; i < (int)edges->header.count && !err; i++)
		if (i != edges->ends[0] && i != edges->ends[1])
			err = read_column(edges, &link, i);
	return err ?: draft_add_link(edges->draft, &link);
}

/* Reads the first row again, into @csv. */
static int reread_head(const struct edges *edges, struct csv *csv)
{
	struct text *text = edges->draft->text, place = *text;
	int more;

	*text = edges->head;
	csv->text = text;
	csv->delimiter = edges->csv.delimiter;
	csv->next_line = text->line;
	more = csv_next(csv);
	text->next = place.next;
	return more < 0 ? more : 0;
}

static unsigned int filled_fields(const struct csv *csv)
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < csv->count; i++)
		count += *csv->fields[i] != '\0';
	return count;
}

/* Goes to the first row that has two fields. Those before it must be titles above a header. */
static int find_head(struct edges *edges)
{
	struct text *text = edges->draft->text;
	unsigned int title_line = 0;
	int more, ends[2];

	do {
		edges->head = *text;
		edges->head.line = edges->csv.next_line;
		more = csv_next(&edges->csv);
		if (more > 0 && filled_fields(&edges->csv) < 2 && !title_line)
			title_line = text->line;
	} while (more > 0 && filled_fields(&edges->csv) < 2);
	if (more < 0 || !title_line ||
	    (more && (find_ends(&edges->csv, ends) || is_certain_header(edges))))
		return more;
	text->line = title_line;
	return text_fail(text, "expected the names of a link's two ends; begin a comment with #");
}

/* Weak headings like "node1,node2" are names, if other nodes are named in the same way. */
static bool has_namesake(const struct draft *draft, const char *name)
{
	size_t stem = strlen(name) - 1;

	for (uint32_t i = 0; i < draft->node_count; i++)
		if (!strncasecmp(draft->nodes[i].node.name, name, stem))
			return true;
	return !draft->node_count;
}

/* A doubtful first row is judged last, when the other rows are known. A guess is said aloud. */
static int settle_head(struct edges *edges)
{
	const struct csv *csv = &edges->csv;
	struct draft *draft = edges->draft;
	const char *a = csv_field(csv, 0), *b = csv_field(csv, 1), *third = csv_field(csv, 2);
	bool known = draft_find(draft, a) >= 0 || draft_find(draft, b) >= 0;
	int ends[2];
	enum heading heading = find_ends(csv, ends);

	if (is_value(third))
		return read_row(edges);
	if (!known &&
	    (heading == STRONG_HEADING || (heading && !has_namesake(draft, csv->fields[ends[0]]))))
		return 0;
	if (*third && edges->valued_rows && (heading || !known)) {
		log_info("%s:%u: taken as a header, as its third field is not a number",
			 csv->text->source, csv->text->line);
		return 0;
	}
	if (heading == STRONG_HEADING || (!known && edges->rows > 1 && !is_number(a)))
		log_info("%s:%u: taken as a link; if it is a header, begin it with #",
			 csv->text->source, csv->text->line);
	return read_row(edges);
}

static bool is_same_row(const struct csv *csv, const struct csv *other)
{
	for (unsigned int i = 0; i < csv->count; i++)
		if (strcasecmp(csv->fields[i], csv_field(other, (int)i)) != 0)
			return false;
	return csv->count == other->count;
}

/* Files that were joined repeat their first row. */
static int read_body(struct edges *edges, const struct csv *head)
{
	int err = 0;

	while (!err && (err = csv_next(&edges->csv)) > 0) {
		if (is_same_row(&edges->csv, head))
			err = 0;
		else if (!edges->rows && !edges->header.count && is_certain_header(edges))
			err = text_fail(
				edges->csv.text,
				"a header, but not the first row; begin those above with #");
		else
			err = read_row(edges);
	}
	return err;
}

static int read_rows(struct edges *edges)
{
	struct csv doubtful;
	int err = find_head(edges);

	if (err <= 0)
		return err;
	if (is_certain_header(edges)) {
		find_ends(&edges->csv, edges->ends);
		return reread_head(edges, &edges->header) ?: read_body(edges, &edges->header);
	}
	if (!*edges->csv.fields[0])
		find_ends(&edges->csv, edges->ends);
	err = reread_head(edges, &doubtful) ?: read_body(edges, &doubtful);
	return err ?: reread_head(edges, &edges->csv) ?: settle_head(edges);
}

int read_edges(struct draft *draft)
{
	struct edges edges = { .draft = draft, .ends = { 0, 1 } };

	csv_open(&edges.csv, draft->text);
	return read_rows(&edges);
}

/* Rocketfuel has two such files for each network: latencies.intra and weights.intra. */
int read_intra(struct draft *draft)
{
	struct edges edges = { .draft = draft, .ends = { 0, 1 } };

	csv_open(&edges.csv, draft->text);
	if (edges.csv.delimiter == ',')
		edges.csv.delimiter = ' ';
	if (strcasestr(basename(draft->text->source), "latenc"))
		edges.third = "delay";
	return read_rows(&edges);
}
