/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a run measures, and means over several runs. */
#ifndef NDNXDP_SIM_METRICS_H
#define NDNXDP_SIM_METRICS_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#define METRIC_TEXT_MAX 64

enum sim_metric {
	SIM_TOTAL_HOPS,
	SIM_ORIGIN_REQUESTS,
	SIM_INSERTIONS,
	SIM_HOP_RATIO,
	SIM_SERVER_RATIO,
	SIM_HIT_RATIO,
	SIM_SATISFACTION,
	SIM_MEAN_HOPS,
	SIM_DELAY_MS,
	SIM_INTEREST_HOPS,
	SIM_DATA_HOPS,
	SIM_USER_RATIO,
	SIM_STRANDED_ITEMS,
	SIM_ABSORBED_RATIO,
	SIM_ABSORPTION_TIME_S,
	SIM_CONTROL_HOPS,
	SIM_CONTROL_BYTES,
	SIM_PREFETCH_RATIO,
	SIM_COMMUNITIES,
	SIM_COMMUNITY_MATCH,
	SIM_METRIC_COUNT
};

struct sim_metric_info {
	const char *key, *meaning;
	int decimals;
};

extern const struct sim_metric_info sim_metrics[SIM_METRIC_COUNT];

/* NAN stands for "does not apply", here and in a summary. */
struct sim_result {
	double value[SIM_METRIC_COUNT];
	uint64_t overflows; /* Interests that a full PIT or the limit on floods refused. */
};

struct sim_summary {
	double mean[SIM_METRIC_COUNT];
	double ci95[SIM_METRIC_COUNT]; /* Half the width of the mean's 95% interval. */
};

void sim_summarise(struct sim_summary *summary, const struct sim_result *results, size_t count);

/* Adds each mean, and an object "ci95", and returns the object. NULL means no memory. */
json_t *sim_summary_json(json_t *object, const struct sim_summary *summary);

/* "0.456", "0.456 +- 0.007" with the given sign between the two, or "-". */
const char *sim_summary_text(const struct sim_summary *summary, enum sim_metric metric,
			     const char *plus_minus, char text[METRIC_TEXT_MAX]);

/* The same in a buffer that lasts to the end of the enclosing block. */
#define SUMMARY_TEXT(summary, metric, plus_minus) \
	sim_summary_text(summary, metric, plus_minus, (char[METRIC_TEXT_MAX]){ 0 })

#endif
