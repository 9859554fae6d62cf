// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "user/cli/cli.h"
#include "user/cli/topology_options.h"
#include "user/lab/lab.h"
#include "user/util/log.h"
#include "user/util/utf8.h"

/* The target of an option whose value only the routers look at. */
#define FOR_RUN(fallback)       \
	.text = &(const char *) \
	{                       \
		fallback        \
	}

static struct topology_options topology_options;

/* Each option that is set goes to every "ndnxdp run", so a new one needs only its row. */
static const struct cli_option up_options[] = {
	{ "scheme", "SCHEME", "the caching scheme (default betw)", FOR_RUN(NULL) },
	{ "cache", "PACKETS", "each router's cache, where no node has cache= (default 4096)",
	  FOR_RUN("4096") },
	{ "cache-large", "PACKETS", "how many of those may exceed 1504 bytes (default 256)",
	  FOR_RUN("256") },
	{ "pit", "ENTRIES", "each router's PIT (default: as for run)", FOR_RUN(NULL) },
	{ "mode", "MODE", "native or generic XDP (default: native where it works)", FOR_RUN(NULL) },
	{ "hash-seed", "N", "a fixed seed for the name hash, for runs that repeat", FOR_RUN(NULL) },
	CLI_TOPOLOGY_OPTIONS(topology_options),
	{ 0 },
};

struct words {
	char *items[ARRAY_SIZE(up_options) * CLI_LIST_MAX + 1];
	size_t count;
	bool failed;
};

static void words_add(struct words *words, const char *option, const char *value)
{
	if (asprintf(&words->items[words->count], "--%s%s%s", option, value ? "=" : "",
		     value ?: "") < 0)
		words->failed = true;
	else
		words->count++;
}

static void words_add_option(struct words *words, const struct cli_option *option)
{
	char number[32];

	if (option->flag && *option->flag)
		words_add(words, option->name, NULL);
	if (option->text && *option->text)
		words_add(words, option->name, *option->text);
	if (option->number && *option->number) {
		snprintf(number, sizeof(number), "%" PRIu64, *option->number);
		words_add(words, option->name, number);
	}
	for (unsigned int i = 0; option->list && i < option->list->count; i++)
		words_add(words, option->name, option->list->items[i]);
}

static int print_started(const struct cli_args *args)
{
	json_t *lab;
	size_t nodes, links;
	int err = lab_describe(args->state, &lab);

	if (err || args->json)
		return err ?: cli_print_json(lab);
	nodes = json_array_size(json_object_get(lab, "nodes"));
	links = json_integer_value(json_object_get(lab, "links"));
	log_info("the lab is up: %zu router%s, %zu link%s", nodes, nodes == 1 ? "" : "s", links,
		 links == 1 ? "" : "s");
	json_decref(lab);
	return 0;
}

static int do_up(const struct cli_args *args)
{
	struct words words = { 0 };
	const struct lab_spec spec = { args->argv[0], &topology_options, words.items };
	int err;

	for (const struct cli_option *option = up_options; option->name; option++)
		words_add_option(&words, option);
	err = words.failed ? fail(-ENOMEM, "out of memory") : lab_up(args->state, &spec);
	while (words.count)
		free(words.items[--words.count]);
	return err ?: print_started(args);
}

static int do_down(const struct cli_args *args)
{
	return lab_down(args->state);
}

static int do_exec(const struct cli_args *args)
{
	return lab_exec(args->state, args->argv[0], args->argv + 1);
}

static const char *name_of(const json_t *node)
{
	return json_string_value(json_object_get(node, "name")) ?: "";
}

static void print_node(const json_t *node, unsigned int width)
{
	const json_t *pid = json_object_get(node, "pid"), *item;
	size_t i;

	printf("%s%*s  ", name_of(node), (int)(width - utf8_width(name_of(node))), "");
	if (json_is_integer(pid))
		printf("%-8lld", json_integer_value(pid));
	else
		printf("%-8s", "stopped");
	json_array_foreach(json_object_get(node, "interfaces"), i, item)
		printf(" %s", name_of(item));
	json_array_foreach(json_object_get(node, "prefixes"), i, item)
		printf("%s %s", i ? "" : "; origin of", json_string_value(item));
	putchar('\n');
}

static int do_list(const struct cli_args *args)
{
	unsigned int width = strlen("NODE");
	json_t *lab, *node;
	int err = lab_describe(args->state, &lab);
	size_t i;

	if (err || args->json)
		return err ?: cli_print_json(lab);
	json_array_foreach(json_object_get(lab, "nodes"), i, node)
		if (utf8_width(name_of(node)) > width)
			width = utf8_width(name_of(node));
	printf("%-*s  %-8s %s\n", width, "NODE", "AGENT", "INTERFACES");
	json_array_foreach(json_object_get(lab, "nodes"), i, node)
		print_node(node, width);
	json_decref(lab);
	return 0;
}

static const struct cli_command up_command = {
	.name = "lab up",
	.usage = "TOPOLOGY",
	.summary = "Start a network of routers on this machine",
	.details =
		"Each node gets a network namespace and a router, and each link a veth pair. TOPOLOGY is a\n"
		"file, or string:N, tree:K,DEPTH, ba:N,M, er:N,P or geo:N,RADIUS. Labs with different\n"
		"--state folders run side by side.",
	.group = CLI_TESTING,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.options = up_options,
	.run = do_up,
};
CLI_COMMAND(up_command);

static const struct cli_command down_command = {
	.name = "lab down",
	.summary = "Remove the lab, and end every process inside it",
	.group = CLI_TESTING,
	.run = do_down,
};
CLI_COMMAND(down_command);

static const struct cli_command exec_command = {
	.name = "lab exec",
	.usage = "NODE COMMAND [ARGUMENT]...",
	.summary = "Run a command at a node of the lab",
	.details =
		"There, ndnxdp and other NDN applications use that node's router. Options for this\n"
		"command go before COMMAND.",
	.group = CLI_TESTING,
	.min_args = 2,
	.max_args = CLI_ANY,
	.verbatim_after = 2,
	.run = do_exec,
};
CLI_COMMAND(exec_command);

static const struct cli_command list_command = {
	.name = "lab list",
	.summary = "List the lab's nodes",
	.group = CLI_TESTING,
	.json = true,
	.run = do_list,
};
CLI_COMMAND(list_command);
