/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Every scheme on the same requests, and then every way of rescue on the same failures. */
#ifndef NDNXDP_SIM_COMPARE_H
#define NDNXDP_SIM_COMPARE_H

#include "user/sim/batch.h"

#define COMPARE_SCHEMES_MAX 24
#define COMPARE_RESCUES 5
#define COMPARE_SHARES 5
#define COMPARE_TEXT_MAX 512

struct compared_scheme {
	const char *scheme, *meaning;
	bool cooperates;
	struct sim_summary summary;
};

struct comparison {
	const struct sim_batch *batch;
	struct sim_setup setup;
	struct compared_scheme ranking[COMPARE_SCHEMES_MAX]; /* Fewest hops first. */
	unsigned int scheme_count;

	bool has_resilience;
	struct sim_setup failure_setup;
	unsigned int failure_runs;
	struct sim_summary resilience[COMPARE_RESCUES][COMPARE_SHARES];
	unsigned int best_rescue;
};

extern const char *const compare_rescues[COMPARE_RESCUES]; /* The first is "none". */
extern const double compare_shares[COMPARE_SHARES];	   /* Of the nodes that fail. */

/* Each takes the batch and its setup from the comparison, and reports its errors. */
int compare_schemes(struct comparison *comparison);
int compare_resilience(
	struct comparison *comparison); /* With the best scheme that needs no digests. */

/* Sentences for any kind of report. */
const char *compare_scheme_advice(const struct comparison *comparison, char text[COMPARE_TEXT_MAX]);
const char *compare_rescue_advice(const struct comparison *comparison, char text[COMPARE_TEXT_MAX]);
const char *compare_failure_text(const struct comparison *comparison, char text[COMPARE_TEXT_MAX]);
#define COMPARE_TEXT(function, comparison) function(comparison, (char[COMPARE_TEXT_MAX]){ 0 })

/* The columns of the ranking. One that would say nothing is left out. */
struct compare_column {
	enum sim_metric metric;
	const char *title;
};
unsigned int compare_columns(const struct comparison *comparison,
			     struct compare_column columns[SIM_METRIC_COUNT]);

/* Write errors are left to ferror(). NULL JSON means no memory. */
void compare_print(FILE *out, const struct comparison *comparison);
json_t *compare_json(const struct comparison *comparison);
int compare_write_html(FILE *out, const struct comparison *comparison);

#endif
