// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "user/cli/cli.h"
#include "user/util/log.h"

/* The ends of the table that CLI_COMMAND() fills. */
extern const struct cli_command *const commands_begin[] __asm__("__start_cli_commands")
	__attribute__((weak));
extern const struct cli_command *const commands_end[] __asm__("__stop_cli_commands")
	__attribute__((weak));

static const char *const group_titles[CLI_GROUP_COUNT] = {
	[CLI_ROUTER] = "Router",
	[CLI_APPLICATIONS] = "Applications",
	[CLI_PLANNING] = "Planning",
	[CLI_TESTING] = "Testing",
};

static bool has_noun(const struct cli_command *command, const char *noun)
{
	size_t len = strcspn(command->name, " ");

	return strlen(noun) == len && !strncmp(command->name, noun, len);
}

/* Walks the commands in alphabetical order, starting from NULL. */
static const struct cli_command *command_after(const struct cli_command *previous)
{
	const struct cli_command *next = NULL;

	for (const struct cli_command *const *c = commands_begin; c < commands_end; c++)
		if ((!previous || strcmp((*c)->name, previous->name) > 0) &&
		    (!next || strcmp((*c)->name, next->name) < 0))
			next = *c;
	return next;
}

/* Lists all commands, or those of one noun. */
static int print_commands(const char *noun)
{
	printf("Usage: ndnxdp COMMAND [OPTION]... [ARGUMENT]...\n");
	for (unsigned int group = 0; group < CLI_GROUP_COUNT; group++) {
		const struct cli_command *c = NULL;
		bool titled = false;

		while ((c = command_after(c))) {
			if (c->group != group || (noun && !has_noun(c, noun)))
				continue;
			if (!titled)
				printf("\n%s:\n", group_titles[group]);
			titled = true;
			printf("  %-15s  %s\n", c->name, c->summary);
		}
	}
	printf("\n\"ndnxdp COMMAND --help\" describes one command.\n");
	return 0;
}

static bool is_help(const char *word)
{
	return word && (!strcmp(word, "--help") || !strcmp(word, "-h") || !strcmp(word, "help"));
}

/* The index of the first word that is neither --state, its value, nor --json; else argc or more. */
static int word_find(int argc, char *const *argv)
{
	int i = 0;

	while (i < argc && (!strcmp(argv[i], "--state") || !strcmp(argv[i], "--json") ||
			    !strncmp(argv[i], "--state=", 8)))
		i += strcmp(argv[i], "--state") ? 1 : 2;
	return i;
}

static const char *take_word(int *argc, char **argv)
{
	int i = word_find(*argc, argv);
	const char *word = i < *argc ? argv[i] : NULL;

	if (word)
		memmove(argv + i, argv + i + 1, ((*argc)-- - i) * sizeof(*argv));
	return word;
}

/* A noun may be a command itself and have verbs too. */
static bool verb_follows(const char *noun, int argc, char *const *argv)
{
	int i = word_find(argc, argv);

	for (const struct cli_command *c = NULL; i < argc && (c = command_after(c));)
		if (has_noun(c, noun) && c->name[strlen(noun)] &&
		    !strcmp(c->name + strlen(noun) + 1, argv[i]))
			return true;
	return false;
}

static int command_run(const struct cli_command *command, int argc, char **argv, bool help)
{
	struct cli_args args;
	int err = cli_parse(command, argc, argv, &args, &help);

	if (err)
		return err;
	if (!help)
		return command->run(&args);
	cli_print_help(command);
	return 0;
}

static int dispatch_verb(const char *noun, int argc, char **argv, bool help)
{
	const char *verb = take_word(&argc, argv);
	const struct cli_command *c = NULL;
	char verbs[128] = "";

	if (is_help(verb) || (help && !verb))
		return print_commands(noun);
	while ((c = command_after(c))) {
		size_t used = strlen(verbs);
		const char *own;

		if (!has_noun(c, noun) || !c->name[strlen(noun)])
			continue;
		own = c->name + strlen(noun) + 1;
		if (verb && !strcmp(own, verb))
			return command_run(c, argc, argv, help);
		snprintf(verbs + used, sizeof(verbs) - used, "%s%s", used ? ", " : "", own);
	}
	if (!verb)
		return fail(CLI_MISUSE, "%s needs one of: %s", noun, verbs);
	return fail(CLI_MISUSE, "%s has no \"%s\"; use one of: %s", noun, verb, verbs);
}

static int dispatch(int argc, char **argv)
{
	const char *noun = take_word(&argc, argv);
	const struct cli_command *c = NULL;
	bool help = is_help(noun);

	if (help)
		noun = take_word(&argc, argv);
	if (!noun)
		return help ? print_commands(NULL)
			    : fail(CLI_MISUSE, "no command given; see \"ndnxdp --help\"");
	if (!strcmp(noun, "--version")) {
		puts("ndnxdp " NDNXDP_VERSION);
		return 0;
	}
	while ((c = command_after(c))) {
		if (!strcmp(c->name, noun) && !verb_follows(noun, argc, argv))
			return command_run(c, argc, argv, help);
		if (has_noun(c, noun))
			return dispatch_verb(noun, argc, argv, help);
	}
	return fail(CLI_MISUSE, "unknown command \"%s\"; see \"ndnxdp --help\"", noun);
}

int main(int argc, char **argv)
{
	int result = dispatch(argc - 1, argv + 1);

	if ((fflush(stdout) || ferror(stdout)) && !result)
		result = fail(-EIO, "cannot write the output: %s", strerror(errno));
	return result < 0 ? EXIT_FAILURE : result;
}
