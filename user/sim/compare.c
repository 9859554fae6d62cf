// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/compare.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "user/plan/common.h"

#define BASELINE "lce"
#define COOPERATING_NODES_MAX 500 /* Beyond this, their agents take minutes to simulate. */
#define RESCUE_MARGIN 0.005	  /* A rescue that costs more must satisfy this much more. */

/* Of two that do equally well, the earlier ranks first. Those that cooperate come last. */
static const struct compared_scheme schemes[] = {
	{ .scheme = "none", .meaning = "nobody stores" },
	{ .scheme = BASELINE, .meaning = "every router stores" },
	{ .scheme = "frequency",
	  .meaning = "a router stores what is asked for more than its oldest" },
	{ .scheme = "betw", .meaning = "the most central router of the path stores" },
	{ .scheme = "betw:top=2", .meaning = "the two most central routers store" },
	{ .scheme = "ego", .meaning = "as betw, with centrality among neighbours only" },
	{ .scheme = "lcd", .meaning = "the router next to the answer stores" },
	{ .scheme = "random", .meaning = "one router of the path stores, at random" },
	{ .scheme = "prob:0.1", .meaning = "each router stores one packet in ten" },
	{ .scheme = "modularity", .meaning = "routers store what comes from another community" },
	{ .scheme = "nice",
	  .meaning = "caches share out the items, and Interests go to the nearest",
	  .cooperates = true },
	{ .scheme = "cenc",
	  .meaning = "edges with like demand prefetch, and share a cache",
	  .cooperates = true },
};
_Static_assert(ARRAY_SIZE(schemes) <= COMPARE_SCHEMES_MAX, "the ranking holds them all");

const char *const compare_rescues[] = { "none", "flood:1", "sit:1", "flood:2", "sit:2" };
const double compare_shares[] = { 0.1, 0.2, 0.3, 0.4, 0.5 };

static void ranking_insert(struct comparison *c, struct compared_scheme row)
{
	unsigned int at = c->scheme_count++;
	double hops = row.summary.mean[SIM_MEAN_HOPS];

	for (; at && hops < c->ranking[at - 1].summary.mean[SIM_MEAN_HOPS]; at--)
		c->ranking[at] = c->ranking[at - 1];
	c->ranking[at] = row;
}

int compare_schemes(struct comparison *c)
{
	bool is_large = c->batch->scene->topology->node_count > COOPERATING_NODES_MAX;
	struct sim_summary summaries[ARRAY_SIZE(schemes)];
	struct sim_setup setups[ARRAY_SIZE(schemes)];
	size_t count;
	int err;

	for (count = 0; count < ARRAY_SIZE(schemes) && !(is_large && schemes[count].cooperates);
	     count++) {
		setups[count] = c->setup;
		setups[count].scheme = schemes[count].scheme;
	}
	if (is_large)
		log_info("nice and cenc are left out above %d nodes; try them with \"ndnxdp sim\"",
			 COOPERATING_NODES_MAX);
	err = sim_batch_run(c->batch, setups, count, summaries);
	for (size_t i = 0; !err && i < count; i++) {
		struct compared_scheme row = schemes[i];

		row.summary = summaries[i];
		ranking_insert(c, row);
	}
	if (!err && isnan(c->ranking[0].summary.mean[SIM_MEAN_HOPS]))
		return fail(-EINVAL, "no user has a path to an origin; connect the topology");
	return err;
}

static const struct compared_scheme *best_without_digests(const struct comparison *c)
{
	const struct compared_scheme *row = c->ranking;

	while (row->cooperates)
		row++;
	return row;
}

/* Over the shares of failed nodes at which anybody was left to ask. */
static double rescue_mean(const struct comparison *c, unsigned int rescue, enum sim_metric metric)
{
	double sum = 0, count = 0;

	for (unsigned int share = 0; share < COMPARE_SHARES; share++) {
		double value = c->resilience[rescue][share].mean[metric];

		if (!isnan(value)) {
			sum += value;
			count++;
		}
	}
	return count > 0 ? sum / count : 0;
}

int compare_resilience(struct comparison *c)
{
	struct sim_summary summaries[COMPARE_RESCUES * COMPARE_SHARES];
	struct sim_setup setups[COMPARE_RESCUES * COMPARE_SHARES];
	struct sim_batch batch = *c->batch;
	int err;

	batch.runs = c->failure_runs;
	c->failure_setup.scheme = best_without_digests(c)->scheme;
	for (size_t i = 0; i < ARRAY_SIZE(setups); i++) {
		setups[i] = c->failure_setup;
		setups[i].rescue = compare_rescues[i / COMPARE_SHARES];
		setups[i].fail_nodes = compare_shares[i % COMPARE_SHARES];
	}
	err = sim_batch_run(&batch, setups, ARRAY_SIZE(setups), summaries);
	if (err)
		return err;
	memcpy(c->resilience, summaries, sizeof(summaries));
	c->has_resilience = true;
	for (unsigned int i = 1; i < COMPARE_RESCUES; i++)
		if (rescue_mean(c, i, SIM_SATISFACTION) >
		    rescue_mean(c, c->best_rescue, SIM_SATISFACTION) + RESCUE_MARGIN)
			c->best_rescue = i;
	return 0;
}

static double percent_saved(const struct compared_scheme *row, const struct compared_scheme *base,
			    enum sim_metric metric)
{
	double before = base->summary.mean[metric];

	return before > 0 ? 100 * (1 - row->summary.mean[metric] / before) : 0;
}

const char *compare_scheme_advice(const struct comparison *c, char text[COMPARE_TEXT_MAX])
{
	const struct compared_scheme *best = c->ranking, *base = best, *lightest = best;
	double load;
	int len;

	for (const struct compared_scheme *row = best; row < best + c->scheme_count; row++) {
		if (!strcmp(row->scheme, BASELINE))
			base = row;
		if (percent_saved(row, lightest, SIM_SERVER_RATIO) > 1)
			lightest = row;
	}
	load = percent_saved(best, base, SIM_SERVER_RATIO);
	if (best->summary.mean[SIM_MEAN_HOPS] >= base->summary.mean[SIM_MEAN_HOPS])
		len = snprintf(text, COMPARE_TEXT_MAX, "No scheme takes fewer hops here.");
	else
		len = snprintf(
			text, COMPARE_TEXT_MAX,
			"Against " BASELINE
			", it takes %.1f%% fewer hops and puts %.1f%% %s load on the origins.",
			percent_saved(best, base, SIM_MEAN_HOPS), fabs(load),
			load < 0 ? "more" : "less");
	if (!isnan(best->summary.mean[SIM_CONTROL_HOPS]))
		len += snprintf(
			text + len, COMPARE_TEXT_MAX - len,
			" It needs a shared key, and its digests take %.1f packet hops for each request; %s does without.",
			best->summary.mean[SIM_CONTROL_HOPS], best_without_digests(c)->scheme);
	if (lightest != best)
		snprintf(text + len, COMPARE_TEXT_MAX - len,
			 " If origin load matters most, %s lowers it by a further %.1f%%.",
			 lightest->scheme, percent_saved(lightest, best, SIM_SERVER_RATIO));
	return text;
}

const char *compare_rescue_advice(const struct comparison *c, char text[COMPARE_TEXT_MAX])
{
	if (!c->best_rescue)
		return "No rescue answers noticeably more requests here.";
	snprintf(
		text, COMPARE_TEXT_MAX,
		"Over these failures it answers %.1f%% of requests instead of %.1f%%, for %.1f Interest hops each instead of %.1f.",
		100 * rescue_mean(c, c->best_rescue, SIM_SATISFACTION),
		100 * rescue_mean(c, 0, SIM_SATISFACTION),
		rescue_mean(c, c->best_rescue, SIM_INTEREST_HOPS),
		rescue_mean(c, 0, SIM_INTEREST_HOPS));
	return text;
}

const char *compare_failure_text(const struct comparison *c, char text[COMPARE_TEXT_MAX])
{
	const struct sim_setup *setup = &c->failure_setup;
	char pace[48] = "", users[96] = "Users keep nothing";

	if (!setup->trace || !setup->trace->timed)
		snprintf(pace, sizeof(pace), " at %g a second", setup->rate);
	if (setup->keep > 0 && setup->leave > 0)
		snprintf(users, sizeof(users), "%g%% of users keep their item, for %g s on average",
			 100 * setup->keep, 1 / setup->leave);
	else if (setup->keep > 0)
		snprintf(users, sizeof(users), "%g%% of users keep their item", 100 * setup->keep);
	snprintf(text, COMPARE_TEXT_MAX,
		 "With %s, random nodes fail after %" PRIu64 " of %" PRIu64
		 " requests%s, in %u run%s.\n%s.",
		 setup->scheme, sim_setup_warmup(setup), setup->requests, pace, c->failure_runs,
		 c->failure_runs == 1 ? "" : "s", users);
	return text;
}

unsigned int compare_columns(const struct comparison *c,
			     struct compare_column columns[SIM_METRIC_COUNT])
{
	static const struct compare_column all[] = {
		{ SIM_MEAN_HOPS, "Hops" },	     { SIM_HOP_RATIO, "Hop ratio" },
		{ SIM_SERVER_RATIO, "Origin load" }, { SIM_DELAY_MS, "Delay (ms)" },
		{ SIM_INSERTIONS, "Insertions" },    { SIM_SATISFACTION, "Answered" },
	};
	const double *mean = c->ranking[0].summary.mean;
	unsigned int count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(all); i++)
		if (all[i].metric == SIM_SATISFACTION ? mean[SIM_SATISFACTION] < 1
						      : !isnan(mean[all[i].metric]))
			columns[count++] = all[i];
	return count;
}
