// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#include "user/apps/object.h"
#include "user/apps/ping.h"
#include "user/cli/cli.h"

static const char *socket_path;
static struct ping_options wanted = { .interval_ms = 1000, .timeout_ms = NDN_DEFAULT_LIFETIME_MS };

static const struct cli_option options[] = {
	{ "count", "N", "stop after this many Interests (default: when interrupted)",
	  .number = &wanted.count, .min = 1 },
	{ "interval", "MS", "time between Interests (default 1000)", .number = &wanted.interval_ms,
	  .min = 1, .max = UINT32_MAX },
	{ "timeout", "MS", "how long to wait for each answer (default 4000)",
	  .number = &wanted.timeout_ms, .min = 1, .max = UINT32_MAX },
	UPLINK_SOCKET_OPTION(socket_path),
	{ 0 },
};

static uint64_t count_sent(const struct ping_result *r)
{
	return r->received + r->nacks + r->timeouts;
}

static double loss_ratio(const struct ping_result *r)
{
	return count_sent(r) ? (double)(r->nacks + r->timeouts) / count_sent(r) : 0;
}

static int print_json(const char *prefix, const struct ping_result *r)
{
	json_t *rtt = json_null();

	if (r->received)
		rtt = json_pack("{sfsfsf}", "min", r->rtt_min_ms, "mean",
				r->rtt_sum_ms / r->received, "max", r->rtt_max_ms);
	return cli_print_json(json_pack(
		"{sssIsIsIsIsfso}", "prefix", prefix, "sent", (json_int_t)count_sent(r), "received",
		(json_int_t)r->received, "nacks", (json_int_t)r->nacks, "timeouts",
		(json_int_t)r->timeouts, "loss_ratio", loss_ratio(r), "rtt_ms", rtt));
}

static int print_text(const char *prefix, const struct ping_result *r)
{
	printf("\n%s: %" PRIu64 " sent, %" PRIu64 " received, %" PRIu64 " nacked, %" PRIu64
	       " timed out, %.3g%% lost\n",
	       prefix, count_sent(r), r->received, r->nacks, r->timeouts, 100 * loss_ratio(r));
	if (r->received)
		printf("rtt min/mean/max = %.3f/%.3f/%.3f ms\n", r->rtt_min_ms,
		       r->rtt_sum_ms / r->received, r->rtt_max_ms);
	return 0;
}

static int do_ping(const struct cli_args *args)
{
	struct ping_result result;
	struct uplink *uplink;
	struct name_buf prefix;
	int err;

	if (object_name_parse(&prefix, args->argv[0]))
		return CLI_MISUSE;
	err = uplink_open(&uplink, socket_path, args->state, args->state_given);
	if (err)
		return err;
	wanted.silent = args->json;
	err = uplink_catch_signals(uplink)
		      ?: ping_run(uplink, name_span(&prefix), &wanted, &result);
	uplink_close(uplink);
	if (!err)
		err = (args->json ? print_json : print_text)(NAME_URI(name_span(&prefix)), &result);
	if (err)
		return err;
	/* The summary is the report. */
	return result.received && result.received == count_sent(&result) ? 0 : -EHOSTUNREACH;
}

static const struct cli_command ping_command = {
	.name = "ping",
	.usage = "PREFIX",
	.summary = "Check that a producer answers, and how fast",
	.details = "Asks for PREFIX/ping/NUMBER, which \"ndnxdp serve\" and ndnpingserver answer.\n"
		   "Exits with 0 if every Interest was answered, and otherwise with 1.",
	.group = CLI_APPLICATIONS,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.options = options,
	.run = do_ping,
};
CLI_COMMAND(ping_command);
