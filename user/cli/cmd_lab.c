// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "user/agent/config_settings.h"
#include "user/lab/lab.h"
#include "user/util/text.h"
#include "user/util/utf8.h"

/* The settings that the lab itself gives each router. */
#define OWN_SETTINGS "topology|node|socket"

static struct config_source source;
static struct cli_option up_options[SETTINGS_MAX];

__attribute__((constructor)) static void up_options_fill(void)
{
	unsigned int count = settings_options(&source, up_options), kept = 0;

	for (unsigned int i = 0; i < count; i++)
		if (!text_is_one_of(up_options[i].name, OWN_SETTINGS))
			up_options[kept++] = up_options[i];
	up_options[kept] = (struct cli_option){ 0 };
}

struct words {
	char *items[SETTINGS_MAX * CLI_LIST_MAX + 1];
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
	if (option->flag && *option->flag)
		words_add(words, option->name, NULL);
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

static void flag_give(const char *name, const char *value)
{
	source.flags[setting_find(name) - settings] = (struct cli_list){ { value }, 1 };
}

static int do_up(const struct cli_args *args)
{
	struct words words = { 0 };
	struct agent_config *config;
	int err;

	source.state = args->state;
	flag_give("topology", args->argv[0]);
	flag_give("node", "any");
	err = config_load(&source, &config);
	if (err)
		return err;
	for (const struct cli_option *option = up_options; option->name; option++)
		words_add_option(&words, option);
	err = words.failed ? fail(-ENOMEM, "out of memory")
			   : lab_up(args->state, &(struct lab_spec){ config, words.items });
	while (words.count)
		free(words.items[--words.count]);
	config_free(config);
	return err ?: print_started(args);
}

static int do_fail(const struct cli_args *args)
{
	return lab_set_failed(args->state, args->argv[0], args->argv[1], true);
}

static int do_heal(const struct cli_args *args)
{
	return lab_set_failed(args->state, args->argv[0], args->argv[1], false);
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

static bool has_failed(const json_t *item)
{
	return json_is_true(json_object_get(item, "failed"));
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
		printf(" %s%s", name_of(item), has_failed(item) ? " (failed)" : "");
	json_array_foreach(json_object_get(node, "prefixes"), i, item)
		printf("%s %s", i ? "" : "; origin of", json_string_value(item));
	puts(has_failed(node) ? "; the node has failed" : "");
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
		"--state folders run side by side. The options go to every router, as for \"run\", but the\n"
		"tables default to --cache 4096 and --sit 4096.",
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

static const struct cli_command fail_command = {
	.name = "lab fail",
	.usage = "NODE [NEIGHBOUR]",
	.summary = "Cut off a node of the lab, or one of its links",
	.group = CLI_TESTING,
	.min_args = 1,
	.max_args = 2,
	.run = do_fail,
};
CLI_COMMAND(fail_command);

static const struct cli_command heal_command = {
	.name = "lab heal",
	.usage = "NODE [NEIGHBOUR]",
	.summary = "Restore a node or link that has failed",
	.group = CLI_TESTING,
	.min_args = 1,
	.max_args = 2,
	.run = do_heal,
};
CLI_COMMAND(heal_command);

static const struct cli_command list_command = {
	.name = "lab list",
	.summary = "List the lab's nodes",
	.group = CLI_TESTING,
	.json = true,
	.run = do_list,
};
CLI_COMMAND(list_command);
