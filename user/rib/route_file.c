// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/rib/route_file.h"

#include <stdlib.h>
#include <string.h>

#include "user/rib/rib.h"

#define FORM "write PREFIX FACE [COST], as in \"/video eth0 10\""

/* Returns NULL at the end of the line and at a comment. */
static char *word_next(char **rest)
{
	char *word = *rest + strspn(*rest, " \t");

	if (!*word || *word == '#')
		return NULL;
	*rest = word + strcspn(word, " \t");
	if (**rest)
		*(*rest)++ = '\0';
	return word;
}

static int line_parse(struct route_file *file, char *line, size_t *names_len)
{
	const char *uri = word_next(&line), *face = word_next(&line), *cost_text = word_next(&line);
	struct name_buf prefix;
	const char *fault;
	uint64_t cost = 0;

	if (!uri)
		return 0;
	if (!face || word_next(&line))
		return text_fail(&file->text, "%s; " FORM, face ? "too many words" : "no face");
	if (cost_text && parse_u64(cost_text, 0, UINT32_MAX, &cost))
		return text_fail(&file->text, "cost \"%.40s\" must be a whole number from 0 to %u",
				 cost_text, UINT32_MAX);
	fault = name_read_uri(&prefix, uri);
	if (fault)
		return text_fail(&file->text, "bad prefix \"%.200s\": %s", uri, fault);
	if (name_count(name_span(&prefix)) > NDN_PREFIX_COMPONENTS_MAX)
		return text_fail(&file->text, "the prefix is too long; use at most %d components",
				 NDN_PREFIX_COMPONENTS_MAX);
	/* Sharing the word saves a cache miss for each route, once they are sorted. */
	if (file->count && !strcmp(face, file->routes[file->count - 1].face))
		face = file->routes[file->count - 1].face;
	memcpy(file->names + *names_len, prefix.data, prefix.len);
	file->routes[file->count++] = (struct route_line){
		{ file->names + *names_len, prefix.len }, face, cost, file->text.line
	};
	*names_len += prefix.len;
	return 0;
}

static int line_compare(const void *left, const void *right)
{
	const struct route_line *a = left, *b = right;

	return prefix_compare(a->prefix, b->prefix) ?: (a->line > b->line) - (a->line < b->line);
}

int route_file_parse(struct route_file *file, const struct text *text)
{
	size_t lines = 1, names_len = 0;
	char *line;
	int err = 0;

	*file = (struct route_file){ .text = *text };
	for (const char *at = text->data; (at = strchr(at, '\n')); at++)
		lines++;
	file->routes = calloc(lines, sizeof(*file->routes));
	/* No component is more than twice as long as its text with the slash. */
	file->names = malloc(2 * strlen(text->data) + 1);
	if (!file->routes || !file->names)
		return fail(-ENOMEM, "out of memory for the routes of %s", text->source);
	while (!err && (line = text_next_line(&file->text)))
		err = line_parse(file, line, &names_len);
	if (!err)
		qsort(file->routes, file->count, sizeof(*file->routes), line_compare);
	return err;
}

void route_file_release(struct route_file *file)
{
	text_release(&file->text);
	free(file->routes);
	free(file->names);
}
