// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/control.h"
#include "user/cli/cli.h"

static int reload_run(const struct cli_args *args)
{
	return control_call(args->state, "reload", &(struct control_field){ 0 }, NULL);
}

static const struct cli_command reload = {
	.name = "reload",
	.summary = "Apply a changed configuration or topology",
	.details =
		"The agent reads its files again, as it does on SIGHUP, and applies the difference\n"
		"under traffic. If anything is wrong with them, nothing changes.",
	.group = CLI_ROUTER,
	.run = reload_run,
};
CLI_COMMAND(reload);
