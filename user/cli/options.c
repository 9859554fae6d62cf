// SPDX-License-Identifier: GPL-2.0-or-later
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "user/cli/cli.h"
#include "user/util/log.h"

static const struct cli_option *option_find(const struct cli_option *option, const char *word)
{
	size_t len = strcspn(word, "=");

	for (; option && option->name; option++)
		if (strlen(option->name) == len && !strncmp(option->name, word, len))
			return option;
	return NULL;
}

static int option_set_number(const struct cli_option *option, const char *text)
{
	uint64_t min = (uint64_t)option->min;
	uint64_t max = option->max ? (uint64_t)option->max : UINT64_MAX;

	if (!parse_u64(text, min, max, option->number))
		return 0;
	return fail(CLI_MISUSE,
		    "--%s is \"%s\"; expected a whole number from %" PRIu64 " to %" PRIu64,
		    option->name, text, min, max);
}

static int option_set_real(const struct cli_option *option, const char *text)
{
	double max = option->max ? option->max : 1e300;

	if (!parse_double(text, option->min, max, option->real))
		return 0;
	if (!option->max)
		return fail(CLI_MISUSE, "--%s is \"%s\"; expected a number of at least %g",
			    option->name, text, option->min);
	return fail(CLI_MISUSE, "--%s is \"%s\"; expected a number from %g to %g", option->name,
		    text, option->min, max);
}

static int option_set(const struct cli_option *option, const char *text)
{
	if (option->flag) {
		if (text)
			return fail(CLI_MISUSE, "--%s takes no value", option->name);
		*option->flag = true;
		return 0;
	}
	if (!text || !*text)
		return fail(CLI_MISUSE, "--%s needs a value: --%s %s", option->name, option->name,
			    option->value);
	if (option->number)
		return option_set_number(option, text);
	if (option->real)
		return option_set_real(option, text);
	if (option->text) {
		*option->text = text;
		return 0;
	}
	if (option->list->count == CLI_LIST_MAX)
		return fail(CLI_MISUSE, "--%s may be given at most %d times", option->name,
			    CLI_LIST_MAX);
	option->list->items[option->list->count++] = text;
	return 0;
}

/* Takes the option at argv[*at], and its value. */
static int option_take(const struct cli_command *command, char **argv, int *at,
		       struct cli_args *args, bool *help)
{
	const struct cli_option common[] = {
		{ "state", "DIR", .text = &args->state },
		{ "help", .flag = help },
		{ command->json ? "json" : NULL, .flag = &args->json },
		{ 0 },
	};
	const char *word = strcmp(argv[*at], "-h") ? argv[*at] : "--help";
	const char *value = strchr(word, '=');
	const struct cli_option *option = NULL;

	if (word[1] == '-')
		option = option_find(command->options, word + 2) ?: option_find(common, word + 2);
	if (!option)
		return fail(CLI_MISUSE, "%s has no option %s; see \"ndnxdp %s --help\"",
			    command->name, word, command->name);
	if (value)
		value++;
	else if (!option->flag)
		value = argv[++*at];
	return option_set(option, value);
}

static int check_count(const struct cli_command *command, const struct cli_args *args)
{
	const char *usage = command->usage ?: "";

	if (args->argc < command->min_args)
		return fail(CLI_MISUSE, "too few arguments; usage: ndnxdp %s %s", command->name,
			    usage);
	if (command->max_args != CLI_ANY && args->argc > command->max_args)
		return fail(CLI_MISUSE, "unexpected argument \"%s\"; usage: ndnxdp %s %s",
			    args->argv[command->max_args], command->name, usage);
	return 0;
}

int cli_parse(const struct cli_command *command, int argc, char **argv, struct cli_args *args,
	      bool *help)
{
	const char *inherited = getenv("NDNXDP_STATE");
	bool options_ended = false;

	*args = (struct cli_args){ .argv = argv };
	for (int i = 0; i < argc; i++) {
		bool verbatim = command->verbatim_after && args->argc >= command->verbatim_after;

		if (!options_ended && !strcmp(argv[i], "--")) {
			options_ended = true;
		} else if (options_ended || verbatim || argv[i][0] != '-' || !argv[i][1]) {
			argv[args->argc++] = argv[i];
			options_ended |= verbatim;
		} else if (option_take(command, argv, &i, args, help)) {
			return CLI_MISUSE;
		}
	}
	argv[args->argc] = NULL;
	if (!args->state && inherited && *inherited)
		args->state = inherited;
	args->state_given = args->state;
	if (!args->state)
		args->state = CLI_DEFAULT_STATE;
	return *help ? 0 : check_count(command, args);
}

static void print_option(const char *name, const char *value, const char *help)
{
	char left[64];

	snprintf(left, sizeof(left), "--%s %s", name, value ?: "");
	printf("  %-23s  %s\n", left, help);
}

void cli_print_help(const struct cli_command *command)
{
	printf("Usage: ndnxdp %s [OPTION]... %s\n%s.\n", command->name, command->usage ?: "",
	       command->summary);
	if (command->details)
		printf("\n%s\n", command->details);
	printf("\nOptions:\n");
	for (const struct cli_option *option = command->options; option && option->name; option++)
		print_option(option->name, option->value, option->help);
	if (command->json)
		print_option("json", NULL, "print JSON");
	if (command->group != CLI_PLANNING)
		print_option("state", "DIR",
			     "state folder (default $NDNXDP_STATE or " CLI_DEFAULT_STATE ")");
}
