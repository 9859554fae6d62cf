// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/agent.h"
#include "user/agent/config_settings.h"
#include "user/util/log.h"

static struct config_source source;
static struct cli_option options[SETTINGS_MAX + 1];
static bool check;

__attribute__((constructor)) static void options_fill(void)
{
	options[settings_options(&source, options)] =
		(struct cli_option){ "check", NULL,
				     "only check the options and files; --json shows the result",
				     .flag = &check };
}

static int run_check(const struct cli_args *args)
{
	struct agent_config *config;
	int err = agent_check(&source, &config);

	if (err)
		return err;
	if (args->json)
		err = cli_print_json(config_json(config));
	else
		log_info("the configuration is valid: faces %zu, routes %zu, strategies %zu",
			 config->face_count, config->route_count, config->strategy_count);
	config_free(config);
	return err;
}

static int run_run(const struct cli_args *args)
{
	if (args->json && !check)
		return fail(
			CLI_MISUSE,
			"--json goes with --check; \"ndnxdp stats --json\" shows a running router");
	source.state = args->state_given ? args->state : NULL;
	source.ports = args->argv;
	source.port_count = args->argc;
	return check ? run_check(args) : agent_run(&source);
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
	.json = true,
	.options = options,
	.run = run_run,
};
CLI_COMMAND(run);
