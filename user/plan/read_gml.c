// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * GML: lists of keys and values, like graph [ node [ id 1 label "a" ] edge [ source 1 target 2 ] ].
 * igraph's reader would lose the line of a bad attribute, and numbered characters in labels.
 */
#include <string.h>

#include "user/plan/readers.h"
#include "user/plan/roster.h"
#include "user/util/markup.h"

#define SPACE " \t\n\f\v"

enum token {
	END,
	WORD,
	OPEN,
	CLOSE
};

struct gml {
	struct roster roster;
	struct text *text;
	char *words; /* The free end of the store for the words, which the roster points into. */
	unsigned int depth; /* Lists that are open: 1 in the graph, 2 in a node or an edge. */
	bool in_graph, had_graph, in_node, in_edge;
	struct roster_item item;
};

static void skip_space(struct text *text)
{
	for (;;) {
		text_advance(text, text->next + strspn(text->next, SPACE));
		if (*text->next != '#')
			return;
		text->next = strchrnul(text->next, '\n');
	}
}

/* Returns an enum token, or a negative errno. */
static int take_token(struct gml *gml, char **word)
{
	struct text *text = gml->text;
	char *start, *end;
	bool quoted;

	skip_space(text);
	if (!*text->next)
		return END;
	if (*text->next == '[' || *text->next == ']')
		return *text->next++ == '[' ? OPEN : CLOSE;
	quoted = *text->next == '"';
	start = text->next + quoted;
	end = start + strcspn(start, quoted ? "\"" : SPACE "[]\"");
	if (quoted && !*end)
		return text_fail(text, "a string is never closed; add the missing \"");
	*word = gml->words;
	gml->words += markup_decode(gml->words, start, end - start);
	*gml->words++ = '\0';
	*word = text_trim(*word);
	text_advance(text, end + quoted);
	return WORD;
}

static int list_open(struct gml *gml, const char *key)
{
	gml->depth++;
	if (gml->depth == 1 && !strcasecmp(key, "graph")) {
		if (gml->had_graph)
			return text_fail(gml->text, "a second graph; keep one in each file");
		gml->in_graph = gml->had_graph = true;
	} else if (gml->depth == 2 && gml->in_graph) {
		gml->in_node = !strcasecmp(key, "node");
		gml->in_edge = !strcasecmp(key, "edge");
		gml->item.line = gml->text->line;
	}
	return 0;
}

static int list_close(struct gml *gml)
{
	if (!gml->depth)
		return text_fail(gml->text, "a ] that closes nothing; remove it");
	gml->depth--;
	if (!gml->depth)
		gml->in_graph = false;
	if (gml->depth != 1 || !gml->in_graph)
		return 0;
	if (gml->in_node)
		return roster_add_node(&gml->roster, &gml->item);
	return gml->in_edge ? roster_add_link(&gml->roster, &gml->item) : 0;
}

static int node_value(struct gml *gml, const char *key, const char *value)
{
	if (!strcasecmp(key, "id"))
		gml->item.id = value;
	else
		roster_item_label(&gml->item, key, value);
	return draft_node_attribute(gml->roster.draft, &gml->item.node, key, value);
}

static int edge_value(struct gml *gml, const char *key, const char *value)
{
	if (!strcasecmp(key, "source"))
		gml->item.ends[0] = value;
	else if (!strcasecmp(key, "target"))
		gml->item.ends[1] = value;
	return draft_link_attribute(gml->roster.draft, &gml->item.link, key, value);
}

static int read_value(struct gml *gml, const char *key)
{
	char *value;
	int token = take_token(gml, &value);

	if (token < 0)
		return token;
	if (token == OPEN)
		return list_open(gml, key);
	if (token != WORD)
		return text_fail(gml->text, "\"%.60s\" has no value; is a quote or a word missing?",
				 key);
	if (gml->depth != 2 || !gml->in_graph)
		return 0;
	if (gml->in_node)
		return node_value(gml, key, value);
	return gml->in_edge ? edge_value(gml, key, value) : 0;
}

static int read_lists(struct gml *gml)
{
	int token, err = 0;
	char *key;

	while (!err && (token = take_token(gml, &key)) != END) {
		if (token == WORD)
			err = read_value(gml, key);
		else if (token == OPEN)
			err = text_fail(gml->text, "a [ with no key before it, like node [");
		else
			err = token == CLOSE ? list_close(gml) : token;
	}
	if (!err && gml->depth)
		return text_fail(gml->text, "a ] is missing; is the file cut short?");
	return err;
}

int read_gml(struct draft *draft)
{
	struct gml gml = { .roster.draft = draft, .text = draft->text };
	/* Each word gains a NUL, and has at least one byte of the text to itself. */
	char *store = gml.words = malloc(2 * strlen(draft->text->data) + 1);
	int err;

	if (!store)
		return plan_no_memory();
	draft->text->line = 1;
	err = roster_close(&gml.roster, read_lists(&gml));
	roster_item_clear(&gml.item);
	free(store);
	return err;
}
