// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/agent.h"
#include "user/cli/cli.h"
#include "user/cli/topology_options.h"

static struct agent_config config = { .cache = CONFIG_CACHE_UNSET };
static const char *mode = "auto";

static int run_run(const struct cli_args *args)
{
	int err = config_set_mode(&config, mode);

	config.state = args->state;
	config.try_nfd_socket = !strcmp(args->state, CLI_DEFAULT_STATE);
	for (int i = 0; !err && i < args->argc; i++)
		err = config_add_port(&config, args->argv[i]);
	err = err || config_check(&config) ? CLI_MISUSE : agent_run(&config);
	config_release(&config);
	return err;
}

static const struct cli_option options[] = {
	{ "topology", "FILE", "take routes and centrality from this topology",
	  .text = &config.topology },
	{ "node", "NAME", "this router's node in the topology", .text = &config.node },
	{ "scheme", "S", "caching scheme (default lce, or betw with a topology)",
	  .text = &config.scheme },
	{ "cache", "PACKETS", "Content Store size (default: the node's cache=, or 65536)",
	  .number = &config.cache, .max = TABLES_CACHE_MAX },
	{ "cache-large", "PACKETS", "how many of those may exceed 1504 bytes (default 4096)",
	  .number = &config.cache_large, .min = 1, .max = TABLES_CACHE_MAX },
	{ "pit", "ENTRIES", "PIT size (default: as the cache, from 4096 to 65536)",
	  .number = &config.pit, .min = 1, .max = TABLES_PIT_MAX },
	{ "fib", "PREFIXES", "FIB size (default 4096)", .number = &config.fib, .min = 1,
	  .max = TABLES_FIB_MAX },
	{ "mode", "MODE", "XDP mode: auto (default), native or generic", .text = &mode },
	{ "socket", "PATH", "socket for applications; STATE/ndn.sock always leads to it",
	  .text = &config.socket },
	{ "udp-port", "PORT", "local port of UDP faces (default 6363)", .number = &config.udp_port,
	  .min = 1, .max = UINT16_MAX },
	{ "hash-seed", "N", "a fixed seed in place of a secret one, for repeatable experiments",
	  .number = &config.hash_seed, .min = 1 },
	CLI_TOPOLOGY_OPTIONS(config.topology_options),
	{ 0 },
};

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
