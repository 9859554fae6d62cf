/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The results of a run: table rows as they come, or one JSON object at the end. */
#ifndef NDNXDP_BENCH_RESULTS_H
#define NDNXDP_BENCH_RESULTS_H

#include <jansson.h>

#include "user/bench/measure.h"

struct results {
	json_t *rows;
	bool quiet; /* Prints no table. */
	bool titled;
	unsigned int missed;	/* Targets. */
	unsigned int disturbed; /* Rates whose rounds took much longer than their laps. */
};

/* "base" names what the ratio is to, or is NULL. A target of 0 is none; others are the least. */
void results_rate(struct results *results, const char *name, const char *base,
		  const struct measure_result *result, double target);

/* Any other figure. A target of 0 is none; others are the most. */
void results_figure(struct results *results, const char *name, double value, const char *unit,
		    double target);

void results_error(struct results *results, const char *name, const char *text);
void results_skip(struct results *results, const char *name, const char *reason);

/* Packets and bits a second, and the fastest standard Ethernet that they fill. */
json_t *results_throughput(double ns, uint32_t packet_len, uint32_t wire_len);

#endif
