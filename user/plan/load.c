// SPDX-License-Identifier: GPL-2.0-or-later
/* Chooses the reader or generator for a topology. */
#include <ctype.h>
#include <regex.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "user/plan/readers.h"
#include "user/plan/xml.h"

#define OPENING_MAX 512 /* Bytes of a file that tell its format. */
#define SPACE "[[:space:]]"

static const struct topology_options default_options;

static int read_other(struct draft *draft)
{
	return text_fail(draft->text, "unknown format; save the network as GraphML, GML, "
				      "a Mini-NDN .conf or a list of links");
}

static const struct format {
	const char *names;   /* For --format, and as extensions. */
	const char *opening; /* A regular expression for what follows the leading comments. */
	int (*read)(struct draft *draft);
} formats[] = {
	{ "graphml|xml", "^<([?!]|([a-z]+:)?graph)", read_graphml },
	{ "minindn|conf", "^\\[ *[a-z]+ *]" SPACE "*($|[\n#;])", read_minindn },
	{ "gml", "(^|" SPACE ")graph" SPACE "*\\[", read_gml },
	{ "cch", "^(-[0-9]+[ \t]+=|[0-9]+[ \t]+@[^\n]*->)", read_cch },
	/* JSON, Pajek, Matrix Market and Graphviz would pass for edge lists. */
	{ NULL, "^(\\[?" SPACE "*\\{|\\*vertices|%%matrix|(strict )?(di)?graph[^\n]*\\{)",
	  read_other },
	{ "intra", NULL, read_intra },
	{ "edges|csv", NULL, read_edges },
};

static const struct format *format_named(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (formats[i].names && text_is_one_of(name, formats[i].names))
			return &formats[i];
	return NULL;
}

static bool matches(const char *pattern, const char *string)
{
	regex_t regex;
	bool found;

	if (!pattern || regcomp(&regex, pattern, REG_EXTENDED | REG_ICASE | REG_NOSUB))
		return false;
	found = !regexec(&regex, string, 0, NULL, 0);
	regfree(&regex);
	return found;
}

/* The content counts first, as files get renamed and piped. */
static const struct format *format_guess(const struct text *text)
{
	const char *at = text->data, *extension = strrchr(text->source, '.');
	char opening[OPENING_MAX];

	while (*at == '#' || *at == ';' || isspace((unsigned char)*at))
		at = isspace((unsigned char)*at) ? at + 1 : strchrnul(at, '\n');
	snprintf(opening, sizeof(opening), "%.*s", OPENING_MAX - 1, at);
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (matches(formats[i].opening, opening))
			return &formats[i];
	return (extension ? format_named(extension + 1) : NULL) ?: format_named("edges");
}

static int read_any(struct draft *draft)
{
	const char *name = draft->options->format;
	const struct format *format = name ? format_named(name) : format_guess(draft->text);

	if (!format)
		return fail(
			-EINVAL,
			"--format is \"%s\"; expected minindn, graphml, gml, cch, intra or edges",
			name);
	if (draft->options->merge_locations && format->read != read_cch)
		return text_fail(draft->text,
				 "not a Rocketfuel .cch map; leave out --merge-locations");
	return format->read(draft);
}

static int build(struct text *text, const struct topology_options *options,
		 int (*fill)(struct draft *draft), struct topology **topology)
{
	struct draft draft = { .text = text, .options = options };
	int err = fill(&draft) ?: draft_finish(&draft, topology);

	draft_release(&draft);
	return err;
}

int topology_parse(const char *source, const void *bytes, size_t len,
		   const struct topology_options *options, struct topology **topology)
{
	char declared[32];
	struct text text;
	int err;

	options = options ?: &default_options;
	err = text_decode(&text, source, bytes, len,
			  options->encoding
				  ?: xml_declared_encoding(bytes, len, declared, sizeof(declared)));
	if (!err)
		err = build(&text, options, read_any, topology);
	text_release(&text);
	return err;
}

int topology_load(const char *spec, const struct topology_options *options,
		  struct topology **topology)
{
	struct text text = { .source = spec };
	char *bytes;
	size_t len;
	int err;

	if (topology_is_generator(spec))
		return build(&text, options ?: &default_options, generate, topology);
	if (!strpbrk(spec, "./") && access(spec, F_OK))
		return fail(-ENOENT,
			    "\"%s\" is neither a file nor one of string:N, tree:K,DEPTH, ba:N,M, "
			    "er:N,P and geo:N,RADIUS",
			    spec);
	err = text_read_file(spec, TOPOLOGY_FILE_MAX, &bytes, &len);
	if (!err)
		err = topology_parse(spec, bytes, len, options, topology);
	free(bytes);
	return err;
}
