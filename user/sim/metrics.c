// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/metrics.h"

#include <math.h>
#include <stdio.h>

#include "user/util/util.h"

const struct sim_metric_info sim_metrics[SIM_METRIC_COUNT] = {
	[SIM_TOTAL_HOPS] = { "total_hops", "hops to the answers, warm-up included", 0 },
	[SIM_ORIGIN_REQUESTS] = { "origin_requests", "answers by origins, warm-up included", 0 },
	[SIM_INSERTIONS] = { "insertions", "packets stored, warm-up included", 0 },
	[SIM_HOP_RATIO] = { "hop_ratio", "hops to the answer over hops to the origin", 4 },
	[SIM_SERVER_RATIO] = { "server_ratio", "answers by origins for each request", 4 },
	[SIM_HIT_RATIO] = { "hit_ratio", "share of requests that a cache answers", 4 },
	[SIM_SATISFACTION] = { "satisfaction", "share of requests that are answered", 4 },
	[SIM_MEAN_HOPS] = { "mean_hops", "hops to the first answer", 3 },
	[SIM_DELAY_MS] = { "delay_ms", "time to the first answer", 2 },
	[SIM_INTEREST_HOPS] = { "interest_hops", "all Interest hops for each request", 2 },
	[SIM_DATA_HOPS] = { "data_hops", "all Data hops for each answered request", 2 },
	[SIM_USER_RATIO] = { "user_ratio", "share of first answers that users give", 4 },
	[SIM_STRANDED_ITEMS] = { "stranded_items", "items with a copy when their origin failed",
				 0 },
	[SIM_ABSORBED_RATIO] = { "absorbed_ratio", "share of those with no copy left at the end",
				 4 },
	[SIM_ABSORPTION_TIME_S] = { "absorption_time_s", "mean time until their last copy went",
				    1 },
	[SIM_CONTROL_HOPS] = { "control_hops", "hops of digest packets for each request", 2 },
	[SIM_CONTROL_BYTES] = { "control_bytes", "their bytes times hops, for each request", 1 },
	[SIM_PREFETCH_RATIO] = { "prefetch_ratio", "prefetches for each request", 4 },
	[SIM_COMMUNITIES] = { "communities", "that the edges have found by the end", 1 },
	[SIM_COMMUNITY_MATCH] = { "community_match", "share of pairs of edges grouped as planted",
				  3 },
};

/* The 97.5% point of Student's t. Beyond the table, the first terms of its series in 1/n. */
static double student_t(size_t freedom)
{
	static const double first[] = { 12.706, 4.303, 3.182, 2.776, 2.571,
					2.447,	2.365, 2.306, 2.262, 2.228 };
	double n = (double)freedom;

	return freedom <= ARRAY_SIZE(first) ? first[freedom - 1] : 1.96 + 2.372 / n + 3 / (n * n);
}

void sim_summarise(struct sim_summary *summary, const struct sim_result *results, size_t count)
{
	for (int metric = 0; metric < SIM_METRIC_COUNT; metric++) {
		double mean = 0, squares = 0;
		size_t n = 0;

		for (size_t i = 0; i < count; i++) {
			double value = results[i].value[metric], step = value - mean;

			if (isnan(value))
				continue;
			mean += step / (double)++n;
			squares += step * (value - mean);
		}
		summary->mean[metric] = n ? mean : NAN;
		summary->ci95[metric] =
			n > 1 ? student_t(n - 1) * sqrt(squares / (double)(n * (n - 1))) : NAN;
	}
}

static json_t *number_json(double value, enum sim_metric metric)
{
	if (isnan(value))
		return json_null();
	return sim_metrics[metric].decimals ? json_real(value) : json_integer(llround(value));
}

json_t *sim_summary_json(json_t *object, const struct sim_summary *summary)
{
	json_t *ci95 = json_object();
	int err = 0;

	for (int metric = 0; metric < SIM_METRIC_COUNT; metric++) {
		const char *key = sim_metrics[metric].key;

		err |= json_object_set_new(object, key, number_json(summary->mean[metric], metric));
		err |= json_object_set_new(ci95, key, number_json(summary->ci95[metric], metric));
	}
	if (!(json_object_set_new(object, "ci95", ci95) | err))
		return object;
	json_decref(object);
	return NULL;
}

const char *sim_summary_text(const struct sim_summary *summary, enum sim_metric metric,
			     const char *plus_minus, char text[METRIC_TEXT_MAX])
{
	double mean = summary->mean[metric], ci95 = summary->ci95[metric];
	int decimals = sim_metrics[metric].decimals;

	if (isnan(mean))
		return "-";
	if (isnan(ci95))
		snprintf(text, METRIC_TEXT_MAX, "%.*f", decimals, mean);
	else
		snprintf(text, METRIC_TEXT_MAX, "%.*f %s %.*f", decimals, mean, plus_minus,
			 decimals, ci95);
	return text;
}
