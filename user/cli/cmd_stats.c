// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <stdio.h>

#include "user/cli/cli.h"
#include "user/cli/stats_watch.h"
#include "user/datapath/stats.h"
#include "user/util/log.h"

static bool watch;
static double interval_s;
static uint64_t count;

static void values_print(json_t *object, const char *indent, bool zeros)
{
	const char *key;
	json_t *value;

	json_object_foreach(object, key, value) {
		if (json_is_string(value))
			printf("%s%-24s %s\n", indent, key, json_string_value(value));
		else if (json_is_real(value))
			printf("%s%-24s %.3f\n", indent, key, json_real_value(value));
		else if (json_is_integer(value) && (zeros || json_integer_value(value)))
			printf("%s%-24s %lld\n", indent, key, json_integer_value(value));
	}
}

static void drops_print(json_t *drops, const char *title)
{
	json_int_t total = 0;
	const char *key;
	json_t *value;

	json_object_foreach(drops, key, value)
		total += json_integer_value(value);
	printf("%-24s %lld\n", title, total);
	values_print(drops, "  ", false);
}

static void faces_print(json_t *faces)
{
	static const char *const kinds[] = { "interests", "data", "nacks" };
	json_t *face;
	size_t i;

	printf("\n%-20s %12s %12s %12s %13s %12s %12s\n", "FACE", "INTERESTS-IN", "DATA-IN",
	       "NACKS-IN", "INTERESTS-OUT", "DATA-OUT", "NACKS-OUT");
	json_array_foreach(faces, i, face) {
		printf("%-20s", json_string_value(json_object_get(face, "name")));
		for (int column = 0; column < 6; column++) {
			json_t *traffic = json_object_get(face, column < 3 ? "in" : "out");

			printf(" %*lld", column == 3 ? 13 : 12,
			       json_integer_value(json_object_get(traffic, kinds[column % 3])));
		}
		putchar('\n');
	}
}

static int stats_run(const struct cli_args *args)
{
	json_t *stats;

	if (watch)
		return stats_watch(args, interval_s ?: 1, count);
	if (interval_s || count)
		return fail(CLI_MISUSE, "--%s needs --watch", count ? "count" : "interval");
	stats = stats_sample(args->state);
	if (!stats)
		return -EIO;
	if (args->json)
		return cli_print_json(stats);
	values_print(stats, "", true);
	drops_print(json_object_get(stats, "drops"), "drops");
	drops_print(json_object_get(stats, "send_drops"), "send_drops");
	faces_print(json_object_get(stats, "faces"));
	json_decref(stats);
	return 0;
}

static const struct cli_option options[] = {
	{ "watch", NULL, "show rates per second until interrupted; with --json, a line each time",
	  .flag = &watch },
	{ "interval", "SECONDS", "time between those readings (default 1)", .real = &interval_s,
	  .min = 0.1, .max = 3600 },
	{ "count", "N", "end after so many of them", .number = &count, .min = 1 },
	{ 0 },
};

static const struct cli_command stats = {
	.name = "stats",
	.summary = "Show the counters and the use of the tables",
	.group = CLI_ROUTER,
	.json = true,
	.options = options,
	.run = stats_run,
};
CLI_COMMAND(stats);
