// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Mini-NDN's topology files. Switches are not routers, so the nodes that they join become each
 * other's neighbours. A [faces] section says which nodes are neighbours, in place of the links.
 */
#include <string.h>

#include "user/plan/readers.h"

#define BLANKS " \t"
#define SWITCHES_MAX 1024

/* In the order in which they are read, whatever their order in the file. */
enum section {
	NODES,
	SWITCHES,
	LINKS,
	FACES,
	IGNORED,
	NO_SECTION
};

static const char *const section_names[] = { "nodes|hosts", "switches", "links", "faces" };

struct minindn {
	struct draft *draft;
	uint32_t router_count;		 /* The nodes after these are switches. */
	struct draft_link_entry *cables; /* The links, once faces have taken their place. */
	bool has_faces;
};

static void cut_comment(char *line)
{
	for (char *c = line; *c; c++)
		if ((*c == '#' || *c == ';') && (c == line || strchr(BLANKS, c[-1]))) {
			*c = '\0';
			return;
		}
}

/* Cuts out a word or a quoted string, and steps over the blanks and the one @stop after it. */
static char *take_word(char **at, char stop, bool *stopped)
{
	const char ends[] = { ' ', '\t', stop, '\0' };
	char *word = *at + strspn(*at, BLANKS), *end = NULL, *next;

	if (*word == '"' || *word == '\'')
		end = strchr(word + 1, *word);
	if (end) {
		word++;
		next = end + 1;
	} else {
		next = end = word + strcspn(word, ends);
	}
	next += strspn(next, BLANKS);
	*stopped = stop && *next == stop;
	*at = next + *stopped;
	*end = '\0';
	return word;
}

/* Takes the next KEY=VALUE. Returns 1, or 0 at the end of the line. */
static int take_attribute(struct draft *draft, char **at, char **key, char **value)
{
	bool assigned;

	do {
		if (!(*at)[strspn(*at, BLANKS)])
			return 0;
		*key = take_word(at, '=', &assigned);
	} while (!assigned && !strcmp(*key, "_"));
	if (!assigned)
		return text_fail(draft->text, "unexpected \"%.60s\"; expected KEY=VALUE", *key);
	*value = take_word(at, '\0', &assigned);
	if (!**value)
		return text_fail(draft->text, "%.60s has no value; give it one or remove it", *key);
	return 1;
}

static int read_node(struct draft *draft, char *line)
{
	char *key, *value;
	bool colon;
	int more, node = draft_declare(draft, take_word(&line, ':', &colon));

	if (node < 0)
		return node;
	while ((more = take_attribute(draft, &line, &key, &value)) > 0) {
		int err = draft_node_attribute(draft, &draft->nodes[node], key, value);

		if (err)
			return err;
	}
	return more;
}

static int find_end(struct minindn *file, const char *name, bool face, uint32_t *end)
{
	struct draft *draft = file->draft;
	int node = draft_find(draft, name);

	if (node < 0)
		return text_fail(draft->text, "unknown node \"%.60s\"; add it to [nodes]", name);
	if (face && (uint32_t)node >= file->router_count)
		return text_fail(draft->text, "%s is a switch; a face joins two nodes", name);
	*end = node;
	return 0;
}

static int read_link(struct minindn *file, char *line, bool face)
{
	struct draft *draft = file->draft;
	const struct draft_link *cable;
	struct draft_link link = { 0 };
	bool colon, ignored;
	char *a = take_word(&line, ':', &colon), *b = take_word(&line, ':', &ignored), *key, *value;
	int err;

	if (!colon || !*b)
		return text_fail(draft->text, "expected a link like \"a:b delay=10ms\"");
	err = find_end(file, a, face, &link.ends[0]) ?: find_end(file, b, face, &link.ends[1]);
	if (err)
		return err;
	cable = draft_find_link(file->cables, link.ends[0], link.ends[1]);
	if (cable)
		link = *cable;
	link.line = draft->text->line;
	while (!err && (err = take_attribute(draft, &line, &key, &value)) > 0)
		err = draft_link_attribute(draft, &link, key, value);
	return err ?: draft_add_link(draft, &link);
}

static int read_face(struct minindn *file, char *line)
{
	if (!file->has_faces) {
		file->cables = file->draft->links;
		file->draft->links = NULL;
		file->has_faces = true;
	}
	return read_link(file, line, true);
}

static int read_header(struct draft *draft, char *line, enum section *section)
{
	char *end = strchr(line, ']');

	if (!end || end[1])
		return text_fail(draft->text, "expected a section's name alone, like [nodes]");
	*end = '\0';
	line = text_trim(line + 1);
	for (*section = NODES; *section < IGNORED; (*section)++)
		if (text_is_one_of(line, section_names[*section]))
			return 0;
	if (!strncasecmp(line, "overlay", 7))
		return 0;
	return text_fail(
		draft->text,
		"unknown section [%.60s]; expected [nodes], [switches], [links] or [faces]", line);
}

static int read_lines(struct minindn *file, enum section wanted)
{
	enum section section = NO_SECTION;
	struct draft *draft = file->draft;
	char *line;
	int err = 0;

	while (!err && (line = text_next_line(draft->text))) {
		cut_comment(line);
		if (!*text_trim(line))
			continue;
		if (*line == '[')
			err = read_header(draft, line, &section);
		else if (section == NO_SECTION)
			err = text_fail(draft->text, "text before any section; begin with [nodes]");
		else if (section == wanted && section == FACES)
			err = read_face(file, line);
		else if (section == wanted)
			err = section == LINKS ? read_link(file, line, false)
					       : read_node(draft, line);
	}
	return err;
}

/* Reading cuts the text up, so each pass works on a copy. */
static int read_section(struct minindn *file, enum section wanted)
{
	struct text *text = file->draft->text;
	char *copy = strdup(text->data);
	int err;

	if (!copy)
		return plan_no_memory();
	text->next = copy;
	text->line = 0;
	err = read_lines(file, wanted);
	text->next = text->data;
	text->line = 0;
	free(copy);
	return err;
}

/* Each spoke's first end is its far one. */
static int join_spokes(struct draft *draft, const struct draft_link *x, const struct draft_link *y)
{
	struct draft_link link = {
		.ends = { x->ends[0], y->ends[0] },
		.delay_ms = x->delay_ms + y->delay_ms,
		.weight = x->weight + y->weight,
		.has_delay = x->has_delay || y->has_delay,
		.line = x->line,
	};

	return draft_add_link(draft, &link);
}

/* Switches go from the last down, so the nodes that remain all come before this one. */
static int remove_switch(struct draft *draft, uint32_t hub, struct draft_link *spokes)
{
	uint32_t count = 0;
	int err = 0;

	for (uint32_t v = 0; v < hub; v++) {
		const struct draft_link *link = draft_find_link(draft->links, v, hub);

		if (link)
			spokes[count++] = *link;
	}
	for (uint32_t i = 0; i < count; i++)
		for (uint32_t j = 0; j < i && !err; j++)
			err = join_spokes(draft, &spokes[i], &spokes[j]);
	draft->nodes[hub].dropped = true;
	return err;
}

static int remove_switches(struct minindn *file)
{
	struct draft *draft = file->draft;
	struct draft_link *spokes;
	int err = 0;

	if (draft->node_count - file->router_count > SWITCHES_MAX)
		return draft_too_many(draft, SWITCHES_MAX, "switches");
	if (!NEW_ARRAY(spokes, draft->node_count))
		return plan_no_memory();
	for (uint32_t hub = draft->node_count; hub > file->router_count && !err; hub--)
		err = remove_switch(draft, hub - 1, spokes);
	free(spokes);
	return err;
}

int read_minindn(struct draft *draft)
{
	struct minindn file = { .draft = draft };
	int err = read_section(&file, NODES);

	file.router_count = draft->node_count;
	err = err ?: read_section(&file, SWITCHES) ?: read_section(&file, LINKS);
	err = err ?: remove_switches(&file) ?: read_section(&file, FACES);
	draft_free_links(&file.cables);
	return err;
}
