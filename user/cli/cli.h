/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Commands and their options. One description yields both the parser and the help. */
#ifndef NDNXDP_CLI_CLI_H
#define NDNXDP_CLI_CLI_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#define CLI_DEFAULT_STATE "/run/ndnxdp"
#define CLI_LIST_MAX 64
#define CLI_ANY (-1)

/* What a command returns after reporting misuse; the process then exits with 2. */
#define CLI_MISUSE 2

struct cli_list {
	const char *items[CLI_LIST_MAX];
	unsigned int count;
};

/* Exactly one of the targets is set. An option that is not given leaves its target alone. */
struct cli_option {
	const char *name;  /* Without the dashes. */
	const char *value; /* Its placeholder in the help; NULL for a flag. */
	const char *help;
	bool *flag;
	const char **text;
	struct cli_list *list;
	uint64_t *number;
	double *real;
	double min, max; /* For number and real. A max of 0 means no limit. */
};

struct cli_args {
	const char *state; /* --state, else $NDNXDP_STATE, else the default. */
	bool state_given;
	bool json;
	int argc; /* The words that are left once command and options are taken out. */
	char **argv;
};

enum cli_group {
	CLI_ROUTER,
	CLI_APPLICATIONS,
	CLI_PLANNING,
	CLI_TESTING,
	CLI_GROUP_COUNT
};

struct cli_command {
	const char *name;  /* "stats", or noun and verb: "route add". */
	const char *usage; /* The arguments. */
	const char *summary;
	const char *details; /* More help, or NULL. */
	enum cli_group group;
	int min_args, max_args; /* max_args may be CLI_ANY. */
	int verbatim_after;	/* If not 0, words after this many arguments are never options. */
	bool json;		/* Takes --json. */
	const struct cli_option *options; /* Ends with an empty row; may be NULL. */
	/* Returns 0, or a negative errno or CLI_MISUSE that it has reported. */
	int (*run)(const struct cli_args *args);
};

/* Adds a command to the table, which the linker collects. */
#define CLI_COMMAND(command)                                   \
	static const struct cli_command *const command##_entry \
		__attribute__((used, section("cli_commands"))) = &(command)

/* Parses the words after the command's name, in place. Returns 0 or CLI_MISUSE. */
int cli_parse(const struct cli_command *command, int argc, char **argv, struct cli_args *args,
	      bool *help);
void cli_print_help(const struct cli_command *command);

/* Prints a value on stdout and releases it. NULL counts as being out of memory. */
int cli_print_json(json_t *value);

/* Prints a JSON array a row at a time, for tables too long to hold. "rows" starts at 0. */
void cli_print_row(json_t *row, size_t *rows);
void cli_end_rows(size_t rows);

#endif
