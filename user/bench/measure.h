/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Times stands against each other, and checks that each did the work that it is credited with. */
#ifndef NDNXDP_BENCH_MEASURE_H
#define NDNXDP_BENCH_MEASURE_H

#include "user/bench/stand.h"

#define MEASURE_HIT_NAMES 1000

enum measure_work {
	MEASURE_HITS,	 /* Every Interest is answered from the store. */
	MEASURE_FORWARD, /* Every Interest reaches the producer. */
	MEASURE_MIXED,
};

struct measure_side {
	struct stand *stand;
	enum measure_work work;
	unsigned int lanes; /* 0 stands for 1. */
	bool parallel; /* Laps cannot show what several CPUs do together, so whole rounds count. */
	bool any_path; /* Otherwise it must be XDP, or TC in generic mode. */
	bool may_decline; /* The scheme need not store what it forwards. */
};

struct measure_rate {
	double ns;	/* For one exchange: the median lap of the median round. */
	double wall_ns; /* The same from whole rounds, with all that held them up. */
	uint64_t exchanges;
	uint32_t packet_len, wire_len;
	double hit_ratio;
	const char *path; /* NULL for another forwarder. */
};

struct measure_result {
	struct measure_rate own, base;
	double ratio, ratio_low, ratio_high; /* Of the rates: the median and the quartiles. */
	unsigned int rounds;
};

/* Functions that return an error other than -EINTR have reported it. */

/* Brings the store to the state that the work needs, and sets the demand. */
int measure_prepare(struct stand *stand, enum measure_work work);

/* Runs short rounds on both sides in turn. Without a base it only times. */
int measure_compare(const struct measure_side *own, const struct measure_side *base,
		    struct measure_result *result);

/* Round-trip times in nanoseconds at each of these fractions, with this many in flight. */
int measure_latency(const struct measure_side *side, uint32_t window, const double *fractions,
		    double *ns, unsigned int count);

/* Sorts the values, of which there is at least one. */
double measure_quantile(double *values, size_t count, double fraction);

#endif
