// SPDX-License-Identifier: GPL-2.0-or-later
/* Chooses the reader or generator for a topology. */
#include "user/plan/readers.h"

static const struct topology_options default_options;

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
	struct text text;
	int err;

	options = options ?: &default_options;
	err = text_decode(&text, source, bytes, len, options->encoding);
	if (!err)
		err = build(&text, options, read_minindn, topology);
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
	err = text_read_file(spec, TOPOLOGY_FILE_MAX, &bytes, &len);
	if (!err)
		err = topology_parse(spec, bytes, len, options, topology);
	free(bytes);
	return err;
}
