// SPDX-License-Identifier: GPL-2.0-or-later
#include <inttypes.h>

#include "user/agent/control.h"
#include "user/agent/listing.h"
#include "user/agent/route_load.h"
#include "user/cli/cli.h"
#include "user/util/log.h"

#define ROUTE_FILE_MAX (1UL << 31)

static uint64_t cost;
static const char *encoding;

static int route_change(const struct cli_args *args, const char *verb)
{
	char cost_text[24];
	const struct control_field fields[] = {
		{ "prefix", args->argv[0] }, { "face", args->argv[1] }, { "cost", cost_text }, { 0 }
	};
	struct name_buf prefix;

	if (rib_prefix_parse(&prefix, args->argv[0]))
		return CLI_MISUSE;
	/* An empty word, from an unset variable perhaps, must not come to mean every face. */
	if (args->argv[1] && !*args->argv[1])
		return fail(CLI_MISUSE, "FACE is empty; give a name, an id or a URI");
	snprintf(cost_text, sizeof(cost_text), "%" PRIu64, cost);
	return control_call(args->state, verb, fields, NULL);
}

static int route_add_run(const struct cli_args *args)
{
	return route_change(args, "route-add");
}

static int route_del_run(const struct cli_args *args)
{
	return route_change(args, "route-del");
}

static int route_load_run(const struct cli_args *args)
{
	const char *path = strcmp(args->argv[0], "-") ? args->argv[0] : "/dev/stdin";
	struct route_file file;
	struct text text;
	int err = text_load(&text, path, ROUTE_FILE_MAX, encoding);

	if (err)
		return err;
	err = route_file_parse(&file, &text) ?: route_load(args->state, &file);
	if (!err && args->json)
		err = cli_print_json(json_pack("{sI}", "routes", (json_int_t)file.count));
	else if (!err)
		printf("loaded %zu route%s\n", file.count, file.count == 1 ? "" : "s");
	route_file_release(&file);
	return err;
}

static void route_print(json_t *row)
{
	const json_t *expires_ms = json_object_get(row, "expires_ms");

	printf("%-30s %-24s %6lld  %s%s%s", json_string_value(json_object_get(row, "prefix")),
	       json_string_value(json_object_get(row, "face")),
	       json_integer_value(json_object_get(row, "cost")),
	       json_string_value(json_object_get(row, "origin")),
	       json_is_true(json_object_get(row, "child_inherit")) ? ", child-inherit" : "",
	       json_is_true(json_object_get(row, "capture")) ? ", capture" : "");
	if (json_is_integer(expires_ms))
		printf(", expires in %lld s", json_integer_value(expires_ms) / 1000);
	putchar('\n');
	json_decref(row);
}

static void routes_print(const struct router *router, struct span prefix, bool json)
{
	size_t rows = 0;

	if (!json)
		printf("%-30s %-24s %6s  %s\n", "PREFIX", "FACE", "COST", "ORIGIN");
	for (const struct rib_entry *e = rib_first(&router->rib); e; e = rib_next(e)) {
		if (!name_starts_with(e->node.name, prefix))
			continue;
		for (const struct rib_route *route = e->routes; route; route = route->next) {
			json_t *row = listing_route(router, route);

			if (json)
				cli_print_row(row, &rows);
			else if (row)
				route_print(row);
		}
	}
	if (json)
		cli_end_rows(rows);
}

static int route_list_run(const struct cli_args *args)
{
	struct name_buf prefix;
	struct router router;
	int err;

	if (name_from_uri(&prefix, args->argc ? args->argv[0] : "/"))
		return CLI_MISUSE;
	err = listing_load(args->state, &router, true);
	if (!err)
		routes_print(&router, name_span(&prefix), args->json);
	router_release(&router);
	return err;
}

static const struct cli_option add_options[] = {
	{ "cost", "N", "the cheapest face is tried first (default 0)", .number = &cost,
	  .max = UINT32_MAX },
	{ 0 },
};

static const struct cli_command route_add = {
	.name = "route add",
	.usage = "PREFIX FACE",
	.summary = "Add a route, or change its cost",
	.details = "FACE is a name, an id or a URI.",
	.group = CLI_ROUTER,
	.min_args = 2,
	.max_args = 2,
	.options = add_options,
	.run = route_add_run,
};
CLI_COMMAND(route_add);

static const struct cli_command route_del = {
	.name = "route del",
	.usage = "PREFIX [FACE]",
	.summary = "Delete a prefix's route by one face, or by all",
	.group = CLI_ROUTER,
	.min_args = 1,
	.max_args = 2,
	.run = route_del_run,
};
CLI_COMMAND(route_del);

static const struct cli_option load_options[] = {
	{ "encoding", "NAME", "the file's code page, if it is not Unicode", .text = &encoding },
	{ 0 },
};

static const struct cli_command route_load_command = {
	.name = "route load",
	.usage = "FILE",
	.summary = "Add the routes of a file",
	.details =
		"Each line is PREFIX FACE [COST], and # starts a comment. FILE - is standard input.\n"
		"Nothing is added if a line is wrong or the FIB is too small; \"run --fib\" sizes it.",
	.group = CLI_ROUTER,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.options = load_options,
	.run = route_load_run,
};
CLI_COMMAND(route_load_command);

static const struct cli_command route_list = {
	.name = "route list",
	.usage = "[PREFIX]",
	.summary = "List the routes",
	.group = CLI_ROUTER,
	.max_args = 1,
	.json = true,
	.run = route_list_run,
};
CLI_COMMAND(route_list);
