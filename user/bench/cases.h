/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cases of "ndnxdp bench". */
#ifndef NDNXDP_BENCH_CASES_H
#define NDNXDP_BENCH_CASES_H

#include "user/bench/results.h"

struct bench {
	struct bench_options options;
	struct results results;
	/* Cases share these, which start when they are first needed. */
	struct stand floor, router, lce;
	/* A case's own. They are closed after it. */
	struct stand own, base;
};

struct bench_case {
	const char *name;
	const char *summary;
	/* Returns 0, -EINTR, or an error that it has reported. */
	int (*run)(struct bench *bench, const struct bench_case *c);
	bool slow; /* Left out unless it is asked for. */
	double target;
	struct stand_setup setup;
	enum measure_work first_work; /* Of a case that times hits and then forwarding. */
	bool any_path;		      /* Some of its packets need TC. */
};

/* Ends with an empty row. */
extern const struct bench_case bench_cases[];

/* Whether a word is the case's name, the part of it before a slash, or "all". */
bool bench_case_matches(const struct bench_case *c, const char *word);

/* Runs the cases that the words select, or the usual ones. Goes on after one has failed. */
int bench_run(struct bench *bench, char *const *words, int count);

/* For the cases. */

int bench_floor_open(struct bench *bench);
int bench_router_open(struct bench *bench);

/* Whether there is a second CPU. If not, it records the case as skipped. */
bool bench_has_two_cpus(struct bench *bench, const struct bench_case *c);

#define BENCH_GROWTH_TARGET_MB 1 /* What still counts as flat. */
#define BENCH_NAME_MAX 64

/* "CASE/PART", in a buffer that lasts to the end of the enclosing block. */
const char *bench_row_name(const char *name, const char *part, char row[BENCH_NAME_MAX]);
#define BENCH_ROW(name, part) bench_row_name(name, part, (char[BENCH_NAME_MAX]){ 0 })

typedef int bench_case_run(struct bench *bench, const struct bench_case *c);

/* Rates. */
bench_case_run case_floor, case_hits, case_forward, case_variant, case_scheme, case_zipf,
	case_latency, case_cores, case_steer, case_nfd, case_command;

/* Sizes. */
bench_case_run case_start, case_million, case_fib;

/* Endurance. */
bench_case_run case_stress, case_soak;

#endif
