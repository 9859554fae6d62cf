// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/agent.h"
#include "user/cli/cli.h"

static int stop_run(const struct cli_args *args)
{
	return agent_stop(args->state);
}

static const struct cli_command stop = {
	.name = "stop",
	.summary = "End the agent, detach from the interfaces and remove the router",
	.group = CLI_ROUTER,
	.run = stop_run,
};
CLI_COMMAND(stop);
