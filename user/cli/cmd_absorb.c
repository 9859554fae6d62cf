// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdio.h>

#include "user/cli/cli.h"
#include "user/sim/absorption.h"
#include "user/util/log.h"

#define DAY_S 86400
#define YEAR_S (365.25 * DAY_S)

static double rate = NAN, leave = NAN;
static uint64_t holders = 1;

static void interval_print(double seconds)
{
	static const struct {
		const char *name;
		double seconds;
	} units[] = {
		{ "years", YEAR_S }, { "days", DAY_S }, { "hours", 3600 }, { "minutes", 60 }
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		if (seconds >= 2 * units[i].seconds) {
			printf("every %.3g %s", seconds / units[i].seconds, units[i].name);
			return;
		}
	}
	printf("every %.3g seconds", seconds);
}

static void absorption_print(const struct absorption *absorption)
{
	printf("%-27s %g\n%-27s ", "Probability of absorption", absorption->probability,
	       "Mean time to absorption");
	if (isfinite(absorption->mean_time_s))
		printf("%.9g s\n", absorption->mean_time_s);
	else if (isfinite(absorption->log10_mean_time_s))
		printf("10^%.6g s\n", absorption->log10_mean_time_s);
	else
		puts("infinite");
	printf("%-27s ", "Publish again");
	if (!holders) {
		puts("now: nobody holds it");
	} else if (absorption->mean_time_s > 1000 * YEAR_S) {
		puts("never: its users keep it alive");
	} else {
		interval_print(absorption->mean_time_s);
		puts(", on average");
	}
}

static int do_absorb(const struct cli_args *args)
{
	struct absorption absorption;

	if (isnan(rate) || isnan(leave))
		return fail(CLI_MISUSE, "absorb needs both rates, as in --rate 0.02 --leave 0.005");
	absorption = absorption_of(rate, leave, holders);
	if (!args->json) {
		absorption_print(&absorption);
		return 0;
	}
	/* json_real() gives NULL for an infinity, which so becomes null. */
	return cli_print_json(
		json_pack("{sfso?so?so?}", "probability", absorption.probability, "mean_time_s",
			  json_real(absorption.mean_time_s), "log10_mean_time_s",
			  json_real(absorption.log10_mean_time_s), "publications_per_day",
			  json_real(DAY_S / absorption.mean_time_s)));
}

static const struct cli_option options[] = {
	{ "rate", "PER-SECOND", "requests for the item, each of which makes a holder",
	  .real = &rate },
	{ "leave", "PER-SECOND", "rate at which each holder leaves: 1 / its mean stay",
	  .real = &leave },
	{ "holders", "N", "users that hold the item when the origin goes (default 1)",
	  .number = &holders, .max = 1e8 },
	{ 0 },
};

static const struct cli_command absorb_command = {
	.name = "absorb",
	.usage = "--rate R --leave PHI",
	.summary = "Predict how long users keep an item alive without its origin",
	.details =
		"An item is absorbed when its last holder leaves. Routers' caches are left out, and\n"
		"every request is taken to find a holder if there is one.",
	.group = CLI_PLANNING,
	.json = true,
	.options = options,
	.run = do_absorb,
};
CLI_COMMAND(absorb_command);
