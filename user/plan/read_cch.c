// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Rocketfuel's router maps. A line lists one router and its neighbours:
 *   ID @LOCATION [+] [bb] (COUNT) [&COUNT] -> <ID>... {-ID}... =NAME rN
 * Negative ids, which neighbours have in braces, belong to other networks and are left out.
 */
#include <string.h>

#include "user/plan/readers.h"
#include "user/plan/roster.h"

#define BLANKS " \t"

static int read_neighbours(struct roster *roster, const char *id, char *rest)
{
	struct text *text = roster->draft->text;
	char *word;
	int err = 0;

	while (!err && (word = strtok_r(NULL, BLANKS, &rest)) && *word != '=') {
		struct roster_item link = { .ends = { id, word + 1 }, .line = text->line };
		char *last = word + strlen(word) - 1;

		if (*word == '{')
			continue;
		if (*word != '<' || *last != '>')
			return text_fail(
				text, "unexpected \"%.60s\"; expected a neighbour like <12>", word);
		*last = '\0';
		err = roster_add_link(roster, &link);
	}
	return err;
}

static int read_router(struct roster *roster, char *line)
{
	struct text *text = roster->draft->text;
	char *arrow = strstr(line, "->"), *rest, *id, *location;
	struct roster_item router;

	if (arrow)
		*arrow = '\0';
	id = strtok_r(line, BLANKS, &rest);
	location = id ? strtok_r(NULL, BLANKS, &rest) : NULL;
	if (!arrow || !location || *location != '@')
		return text_fail(text,
				 "expected a router like \"12 @Austin,+TX (1) -> <13> =name r0\"");
	router = (struct roster_item){
		.id = id,
		.label = roster->merge ? location + 1 : NULL,
		.line = text->line,
	};
	return roster_add_node(roster, &router) ?: read_neighbours(roster, id, arrow + 2);
}

int read_cch(struct draft *draft)
{
	struct roster roster = {
		.draft = draft,
		.merge = draft->options->merge_locations,
		.partial = true,
	};
	char *line;
	int err = 0;

	while (!err && (line = text_next_line(draft->text)))
		if (*line && *line != '#' && *line != '-')
			err = read_router(&roster, line);
	return roster_close(&roster, err);
}
