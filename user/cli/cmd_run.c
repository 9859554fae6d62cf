// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/agent.h"
#include "user/agent/config_settings.h"

static struct config_source source;
static struct cli_option options[SETTINGS_MAX];

__attribute__((constructor)) static void options_fill(void)
{
	settings_options(&source, options);
}

static int run_run(const struct cli_args *args)
{
	source.state = args->state;
	source.ports = args->argv;
	source.port_count = args->argc;
	return agent_run(&source);
}

static const struct cli_command run = {
	.name = "run",
	.usage = "[IFACE[=NEIGHBOUR]]...",
	.summary = "Run a router",
	.details =
		"Each IFACE becomes a port, with a multicast Ethernet face of that name. =NEIGHBOUR\n"
		"declares a point-to-point link to that router. The agent stays in the foreground.\n"
		"When it ends the kernel goes on forwarding, and the next \"run\" adopts the router.",
	.group = CLI_ROUTER,
	.max_args = CLI_ANY,
	.options = options,
	.run = run_run,
};
CLI_COMMAND(run);
