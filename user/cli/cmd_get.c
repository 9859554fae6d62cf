// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/apps/fetch.h"
#include "user/apps/get.h"
#include "user/apps/object.h"
#include "user/cli/cli.h"

static const char *socket_path;
static struct get_options wanted = { .timeout_ms = 10000, .window_max = 256 };

static const struct cli_option options[] = {
	{ "output", "FILE", "write to FILE, once all has arrived (default: standard output)",
	  .text = &wanted.output },
	{ "timeout", "MS", "give up after this long with nothing new (default 10000)",
	  .number = &wanted.timeout_ms, .min = 1, .max = UINT32_MAX },
	{ "window", "N", "the most Interests in flight (default 256)", .number = &wanted.window_max,
	  .min = 1, .max = FETCH_WINDOW_MAX },
	{ "fresh", NULL, "fail rather than take a stale version from a cache",
	  .flag = &wanted.fresh_only },
	{ "keep", NULL, "stay until interrupted, and answer others' searches for the file",
	  .flag = &wanted.keep },
	{ "quiet", NULL, "show no progress and no summary", .flag = &wanted.quiet },
	UPLINK_SOCKET_OPTION(socket_path),
	{ 0 },
};

static int do_get(const struct cli_args *args)
{
	struct uplink *uplink;
	struct name_buf name;
	int err;

	if (object_name_parse(&name, args->argv[0]))
		return CLI_MISUSE;
	err = uplink_open(&uplink, socket_path, args->state, args->state_given);
	if (err)
		return err;
	err = get_object(uplink, name_span(&name), &wanted);
	uplink_close(uplink);
	return err;
}

static const struct cli_command get_command = {
	.name = "get",
	.usage = "NAME",
	.summary = "Fetch a file by name",
	.details = "Fetches the latest version of NAME, or the one that NAME ends in (/v=VERSION).",
	.group = CLI_APPLICATIONS,
	.min_args = 1,
	.max_args = 1,
	.options = options,
	.run = do_get,
};
CLI_COMMAND(get_command);
