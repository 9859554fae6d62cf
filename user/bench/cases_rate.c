// SPDX-License-Identifier: GPL-2.0-or-later
/* The cases that time the router under one workload or another. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "user/bench/cases.h"
#include "user/bench/popularity.h"
#include "user/util/log.h"

#define STEERED_SHARE_MIN 0.25
#define ZIPF_NAMES 1000000
#define ZIPF_EXPONENT 0.8
#define ZIPF_DRAWS (1 << 21)

static const char *const work_names[] = { [MEASURE_HITS] = "hits", [MEASURE_FORWARD] = "forward" };

int case_floor(struct bench *bench, const struct bench_case *c)
{
	struct measure_result result;
	int err = bench_floor_open(bench)
			  ?: measure_compare(&(struct measure_side){ .stand = &bench->floor }, NULL,
					     &result);

	if (!err)
		results_rate(&bench->results, c->name, NULL, &result, 0);
	return err;
}

static int against_floor(struct bench *bench, const struct bench_case *c,
			 const struct measure_side *side, struct measure_result *result)
{
	int err = bench_floor_open(bench)
			  ?: measure_compare(side, &(struct measure_side){ .stand = &bench->floor },
					     result);

	if (!err)
		results_rate(&bench->results, c->name, "floor", result, c->target);
	return err;
}

static int router_against_floor(struct bench *bench, const struct bench_case *c,
				enum measure_work work)
{
	struct measure_side side = { .stand = &bench->router, .work = work };
	struct measure_result result;

	return bench_router_open(bench) ?: measure_prepare(side.stand, work) ?:
		against_floor(bench, c, &side, &result);
}

int case_hits(struct bench *bench, const struct bench_case *c)
{
	return router_against_floor(bench, c, MEASURE_HITS);
}

int case_forward(struct bench *bench, const struct bench_case *c)
{
	return router_against_floor(bench, c, MEASURE_FORWARD);
}

int case_zipf(struct bench *bench, const struct bench_case *c)
{
	struct measure_side side = { .stand = &bench->own, .work = MEASURE_MIXED };
	struct measure_result result;
	int err = stand_open(side.stand, &bench->options,
			     &(struct stand_setup){ .list_len = ZIPF_DRAWS })
			  ?: popularity_zipf(side.stand->lanes[0].list, ZIPF_DRAWS, ZIPF_NAMES,
					     ZIPF_EXPONENT, 1);

	if (err)
		return err;
	stand_demand(side.stand, BENCH_LISTED, ZIPF_DRAWS);
	err = stand_send(side.stand, 4 * TABLES_DEFAULT_CACHE)
		      ?: against_floor(bench, c, &side, &result);
	if (!err)
		results_figure(&bench->results, BENCH_ROW(c->name, "hit-ratio"),
			       result.own.hit_ratio, "of requests", 0);
	return err;
}

static int both_prepare_and_compare(struct measure_side *own, struct measure_side *base,
				    enum measure_work work, struct measure_result *result)
{
	own->work = base->work = work;
	return measure_prepare(own->stand, work) ?: measure_prepare(base->stand, work) ?:
		measure_compare(own, base, result);
}

/* Compares hits and then forwarding. Without a name, the base is the case of the same work. */
static int both_works(struct bench *bench, const struct bench_case *c, struct measure_side own,
		      struct stand *base, const char *base_name)
{
	for (enum measure_work work = c->first_work; work <= MEASURE_FORWARD; work++) {
		struct measure_result result;
		int err = both_prepare_and_compare(&own, &(struct measure_side){ .stand = base },
						   work, &result);

		if (err)
			return err;
		results_rate(&bench->results, BENCH_ROW(c->name, work_names[work]),
			     base_name ?: work_names[work], &result, c->target);
	}
	return 0;
}

int case_variant(struct bench *bench, const struct bench_case *c)
{
	struct measure_side own = { .stand = &bench->own, .any_path = c->any_path };

	return bench_router_open(bench) ?: stand_open(own.stand, &bench->options, &c->setup) ?:
		both_works(bench, c, own, &bench->router, NULL);
}

int case_scheme(struct bench *bench, const struct bench_case *c)
{
	static const struct stand_setup lce = { .options = { "--scheme=lce" }, .neighbours = true };
	struct measure_side own = { .stand = &bench->own,
				    .any_path = c->any_path,
				    .may_decline = true };
	int err = bench->lce.options ? 0 : stand_open(&bench->lce, &bench->options, &lce);

	return err ?: stand_open(own.stand, &bench->options, &c->setup) ?:
		both_works(bench, c, own, &bench->lce, "lce");
}

static int latency_report(struct bench *bench, const char *name, const struct measure_side *side,
			  uint32_t window)
{
	static const double fractions[] = { 0.5, 0.99, 0.999 };
	double ns[ARRAY_SIZE(fractions)];
	int err = measure_latency(side, window, fractions, ns, ARRAY_SIZE(fractions));

	for (size_t i = 0; !err && i < ARRAY_SIZE(fractions); i++) {
		char part[BENCH_NAME_MAX / 2];

		snprintf(part, sizeof(part), "%s/%u/p%g", work_names[side->work], window,
			 100 * fractions[i]);
		results_figure(&bench->results, BENCH_ROW(name, part), ns[i] / 1000, "us", 0);
	}
	return err;
}

int case_latency(struct bench *bench, const struct bench_case *c)
{
	struct measure_side side = { .stand = &bench->router };
	int err = bench_router_open(bench);

	for (side.work = MEASURE_HITS; !err && side.work <= MEASURE_FORWARD; side.work++)
		err = measure_prepare(side.stand, side.work) ?: latency_report(bench, c->name, &side, 1) ?:
			latency_report(bench, c->name, &side, BENCH_WINDOW);
	return err;
}

int case_cores(struct bench *bench, const struct bench_case *c)
{
	struct measure_side two = { .stand = &bench->own, .lanes = 2, .parallel = true };
	struct measure_result result;
	int err;

	if (!bench_has_two_cpus(bench, c))
		return 0;
	err = stand_open(two.stand, &bench->options, &c->setup) ?: measure_prepare(two.stand, MEASURE_HITS) ?: measure_compare(&two, &(struct measure_side){ .stand = two.stand }, &result);
	if (!err)
		results_rate(&bench->results, c->name, "one core", &result, c->target);
	return err;
}

/* One port feeds both CPUs, and the generator takes its time from theirs. */
int case_steer(struct bench *bench, const struct bench_case *c)
{
	struct measure_side own = {
		.stand = &bench->own, .parallel = true, .any_path = true, .may_decline = true
	};
	const int *cpus = bench->options.cpus;
	char steer[BENCH_NAME_MAX];
	int err;

	if (!bench_has_two_cpus(bench, c))
		return 0;
	snprintf(steer, sizeof(steer), "--steer=%d,%d", cpus[0], cpus[1]);
	err = stand_open(own.stand, &bench->options, &(struct stand_setup){ .options = { steer } })
		      ?: measure_prepare(own.stand, MEASURE_HITS);
	if (!err && stand_other_cpus(own.stand) < STEERED_SHARE_MIN)
		return fail(-EIO, "the router does not spread its packets with %s", steer);
	return err ?: bench_router_open(bench) ?: both_works(bench, c, own, &bench->router, "one core");
}

/* Gives the other forwarder's own rates, and the router's as a multiple of them. */
static int against_foreign(struct bench *bench, const struct bench_case *c)
{
	struct measure_side own = { .stand = &bench->router }, other = { .stand = &bench->base };
	int err = bench_router_open(bench) ?: stand_open(other.stand, &bench->options, &c->setup);

	for (enum measure_work work = MEASURE_HITS; !err && work <= MEASURE_FORWARD; work++) {
		const char *name = BENCH_ROW(c->name, work_names[work]);
		struct measure_result result;

		err = both_prepare_and_compare(&own, &other, work, &result);
		if (err)
			break;
		results_rate(
			&bench->results, name, NULL,
			&(struct measure_result){ .own = result.base, .rounds = result.rounds }, 0);
		results_rate(&bench->results, BENCH_ROW(name, "ndnxdp"), name, &result, 0);
	}
	return err;
}

static bool is_on_path(const char *program)
{
	char path[PATH_MAX];

	for (const char *rest = getenv("PATH") ?: ""; *rest; rest += *rest == ':') {
		int len = (int)strcspn(rest, ":");

		snprintf(path, sizeof(path), "%.*s/%s", len, rest, program);
		if (!access(path, X_OK))
			return true;
		rest += len;
	}
	return false;
}

int case_nfd(struct bench *bench, const struct bench_case *c)
{
	if (is_on_path("nfd") && is_on_path("nfdc"))
		return against_foreign(bench, c);
	results_skip(&bench->results, c->name, "needs nfd and nfdc on PATH");
	return 0;
}

int case_command(struct bench *bench, const struct bench_case *c)
{
	if (bench->options.forwarder)
		return against_foreign(bench, c);
	results_skip(&bench->results, c->name, "needs --forwarder");
	return 0;
}
