// SPDX-License-Identifier: GPL-2.0-or-later
#include <inttypes.h>

#include "user/cli/cli.h"
#include "user/sim/replay.h"
#include "user/sim/report.h"

static struct replay_spec spec = { .lifetime_ms = 1000, .retries = 3 };

static struct sim_node_counts counts_total(const struct replay_result *result)
{
	struct sim_node_counts total = { 0 };

	for (uint32_t v = 0; v < result->node_count; v++) {
		total.hits += result->nodes[v].counts.hits;
		total.origin_requests += result->nodes[v].counts.origin_requests;
	}
	return total;
}

static json_t *result_json(const struct replay_result *result)
{
	struct sim_node_counts total = counts_total(result);
	json_t *rows = json_array();

	for (uint32_t v = 0; v < result->node_count; v++) {
		json_t *row = sim_node_json(result->nodes[v].name, &result->nodes[v].counts);

		json_object_set_new(row, "gone", json_boolean(result->nodes[v].gone));
		json_array_append_new(rows, row);
	}
	return json_pack("{sIsIsIsIsIsIso}", "requests", (json_int_t)result->requests, "lost",
			 (json_int_t)result->lost, "skipped", (json_int_t)result->skipped,
			 "retransmissions", (json_int_t)result->retransmissions, "hits",
			 (json_int_t)total.hits, "origin_requests",
			 (json_int_t)total.origin_requests, "nodes", rows);
}

static void result_print(const struct replay_result *result)
{
	struct sim_node_counts total = counts_total(result);

	printf("%" PRIu64 " requests: %" PRIu64 " lost, %" PRIu64 " retransmissions, %" PRIu64
	       " cache hits, %" PRIu64 " answers by origins.\n",
	       result->requests, result->lost, result->retransmissions, total.hits,
	       total.origin_requests);
	if (result->skipped)
		printf("%" PRIu64 " more were skipped, since their routers were gone.\n",
		       result->skipped);
	sim_node_print_header(stdout);
	for (uint32_t v = 0; v < result->node_count; v++)
		sim_node_print(stdout, result->nodes[v].name, &result->nodes[v].counts);
}

static int do_replay(const struct cli_args *args)
{
	struct replay_result result;
	int err;

	spec.state = args->state;
	spec.path = args->argv[0];
	err = replay_run(&spec, &result);
	if (!err && args->json)
		err = cli_print_json(result_json(&result));
	else if (!err)
		result_print(&result);
	replay_result_release(&result);
	return err;
}

static const struct cli_option options[] = {
	{ "rate", "PER-SECOND", "send no faster than this (default: no limit)", .real = &spec.rate,
	  .min = 0.01, .max = 1e9 },
	{ "lifetime", "MS", "how long to wait for each answer (default 1000)",
	  .number = &spec.lifetime_ms, .min = 1, .max = NDN_LIFETIME_MAX_MS },
	{ "retries", "N", "further attempts before a request is lost (default 3)",
	  .number = &spec.retries, .max = 100 },
	{ "encoding", "NAME", "encoding of a file that is not Unicode, like windows-1252",
	  .text = &spec.encoding },
	{ 0 },
};

static const struct cli_command replay_command = {
	.name = "lab replay",
	.usage = "TRACE",
	.summary = "Send a file of requests through the lab, and count the hits",
	.details =
		"TRACE is a CSV file of time,node,name, such as \"sim --write-trace\" makes. Its names must\n"
		"lie under the topology's prefixes, which this command serves. Each request waits for the\n"
		"one before it, so the times give only their order.",
	.group = CLI_TESTING,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.options = options,
	.run = do_replay,
};
CLI_COMMAND(replay_command);
