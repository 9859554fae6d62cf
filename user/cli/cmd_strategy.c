// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/control.h"
#include "user/agent/listing.h"
#include "user/cli/cli.h"

/* "unset" is "set" without a strategy. */
static int strategy_change_run(const struct cli_args *args)
{
	const struct control_field fields[] = { { "prefix", args->argv[0] },
						{ "choice", args->argv[1] },
						{ 0 } };
	enum rib_strategy strategy;
	struct name_buf prefix;

	if (rib_prefix_parse(&prefix, args->argv[0]) ||
	    (args->argv[1] && rib_strategy_parse(args->argv[1], &strategy)))
		return CLI_MISUSE;
	return control_call(args->state, "strategy", fields, NULL);
}

static void choice_print(struct span prefix, enum rib_strategy strategy, bool json, size_t *rows)
{
	const char *uri = NAME_URI(prefix), *name = rib_strategy_name(strategy);

	if (json)
		cli_print_row(json_pack("{ss ss}", "prefix", uri, "strategy", name), rows);
	else
		printf("%-30s %s\n", uri, name);
}

static void choices_print(const struct rib *rib, bool json)
{
	const struct rib_entry *root = rib_find(rib, SPAN_LITERAL(""));
	size_t rows = 0;

	if (!json)
		printf("%-30s %s\n", "PREFIX", "STRATEGY");
	if (!root || !root->strategy)
		choice_print(SPAN_LITERAL(""), RIB_STRATEGY_BEST_ROUTE, json, &rows);
	for (const struct rib_entry *entry = rib_first(rib); entry; entry = rib_next(entry))
		if (entry->strategy)
			choice_print(entry->node.name, entry->strategy, json, &rows);
	if (json)
		cli_end_rows(rows);
}

static int strategy_list_run(const struct cli_args *args)
{
	struct router router;
	int err = listing_load(args->state, &router, true);

	if (!err)
		choices_print(&router.rib, args->json);
	router_release(&router);
	return err;
}

static const struct cli_command strategy_set = {
	.name = "strategy set",
	.usage = "PREFIX best-route|multicast",
	.summary = "Choose how Interests under a prefix use their next hops",
	.group = CLI_ROUTER,
	.min_args = 2,
	.max_args = 2,
	.run = strategy_change_run,
};
CLI_COMMAND(strategy_set);

static const struct cli_command strategy_unset = {
	.name = "strategy unset",
	.usage = "PREFIX",
	.summary = "Let a prefix inherit its strategy again",
	.group = CLI_ROUTER,
	.min_args = 1,
	.max_args = 1,
	.run = strategy_change_run,
};
CLI_COMMAND(strategy_unset);

static const struct cli_command strategy_list = {
	.name = "strategy list",
	.summary = "List the strategy choices",
	.group = CLI_ROUTER,
	.json = true,
	.run = strategy_list_run,
};
CLI_COMMAND(strategy_list);
