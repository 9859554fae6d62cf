// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/bench/measure.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "user/util/log.h"

#define ROUND_NS 10000000
#define PARALLEL_ROUND_NS 30000000
#define ROUND_LAPS_MIN 8
#define ROUNDS_MIN 3
#define ROUNDS_MAX 4096
#define LATENCY_SAMPLES_MAX (1 << 20)
#define STORE_PASSES_MAX 100
#define FOREIGN_STORE 65536 /* Packets that fill another forwarder's store: NFD's default. */

struct series {
	const struct measure_side *side;
	struct stand_counts counts; /* Of its own rounds, for both sides may share a stand. */
	double lap_ns[ROUNDS_MAX], wall_ns[ROUNDS_MAX];
};

static int by_value(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

double measure_quantile(double *values, size_t count, double fraction)
{
	qsort(values, count, sizeof(*values), by_value);
	return values[MIN((size_t)(fraction * (double)count), count - 1)];
}

/* Some schemes store a packet only after several requests. The measurement shows any that is left.
 */
static int names_store(struct stand *stand)
{
	stand_demand(stand, BENCH_CYCLE, MEASURE_HIT_NAMES);
	for (int pass = 0; pass < STORE_PASSES_MAX; pass++) {
		struct stand_counts before = stand_count(stand, NULL);
		int err = stand_send(stand, MEASURE_HIT_NAMES);

		if (err || !stand_count(stand, &before).load.produced)
			return err;
	}
	return 0;
}

/*
 * A lookup is quicker in a set that is nearly empty, so all is timed on a full store. Twice the
 * capacity fills every set.
 */
static int store_fill(struct stand *stand)
{
	uint64_t count = FOREIGN_STORE;

	if (stand->filled || stand->setup.kind->self_served)
		return 0;
	if (stand->has_kernel)
		count = 2 * (uint64_t)tables_sizes(&stand->kernel.tables).cache;
	stand->filled = true;
	stand_demand(stand, BENCH_FRESH, 1);
	return stand_send(stand, count);
}

int measure_prepare(struct stand *stand, enum measure_work work)
{
	unsigned int lanes = stand->lane_count;
	int err;

	stand->lane_count = 1;
	err = store_fill(stand) ?: work == MEASURE_HITS ? names_store(stand) : 0;
	stand->lane_count = lanes;
	stand_demand(stand, work == MEASURE_HITS ? BENCH_RANDOM : BENCH_FRESH, MEASURE_HIT_NAMES);
	return err;
}

/* What the agent sends takes TC, and is not the load's. A greeting is an idle packet. */
static __u64 agent_share(const struct stand_counts *counts)
{
	return counts->agent_packets + counts->router.value[NDN_IDLE];
}

static const char *path_of(const struct stand_counts *counts)
{
	const __u64 *value = counts->router.value;

	return value[NDN_BY_TC] <= agent_share(counts) ? "xdp" : !value[NDN_BY_XDP] ? "tc" : "both";
}

/* Whether the router's count is the generator's, give or take what the agent may have added. */
static bool agrees(const struct stand_counts *counts, __u64 router, __u64 generator)
{
	return router >= generator && router - generator <= counts->agent_packets;
}

static int load_verify(const struct measure_side *side, const struct stand_counts *counts)
{
	const struct bench_counts *load = &counts->load;
	const __u64 *value = counts->router.value;
	__u64 served = load->answered;
	const char *reason;

	if (side->work == MEASURE_MIXED)
		served += value[NDN_INTEREST_AGGREGATED] + value[NDN_UNSOLICITED_DATA];
	if (side->work == MEASURE_HITS && load->produced)
		return fail(-EIO,
			    "%llu of %llu Interests reached the producer, where all should hit",
			    load->produced, load->sent);
	stand_drops(counts, &reason);
	if (served != load->sent)
		return fail(
			-EIO,
			"%llu of %llu Interests got Data, and %llu a Nack; most frequent drop: %s",
			load->answered, load->sent, load->nacked, reason);
	if (load->bytes != load->answered * side->stand->lanes[0].packet_len)
		return fail(-EIO, "%llu Data of %u bytes came to %llu bytes", load->answered,
			    side->stand->lanes[0].packet_len, load->bytes);
	if (side->work == MEASURE_FORWARD && load->produced != load->sent)
		return fail(-EIO, "the producer saw %llu Interests for %llu new names",
			    load->produced, load->sent);
	return 0;
}

static int router_verify(const struct measure_side *side, const struct stand_counts *counts)
{
	const char *path = side->stand->setup.generic ? "tc" : "xdp";
	const struct bench_counts *load = &counts->load;
	const __u64 *value = counts->router.value;

	if (!agrees(counts, value[NDN_CS_HIT] + value[NDN_DATA_FORWARDED], load->answered) ||
	    !agrees(counts, value[NDN_INTEREST_FORWARDED], load->produced))
		return fail(
			-EIO,
			"the router counts %llu hits and %llu forwarded, the generator %llu and %llu",
			value[NDN_CS_HIT], value[NDN_INTEREST_FORWARDED],
			load->answered - load->produced, load->produced);
	if (side->work == MEASURE_FORWARD && !side->may_decline &&
	    !agrees(counts, value[NDN_CS_INSERT], load->produced))
		return fail(-EIO, "the router stored %llu of %llu Data", value[NDN_CS_INSERT],
			    load->produced);
	if (!side->any_path && strcmp(path_of(counts), path) != 0)
		return fail(-EIO, "%llu packets took XDP and %llu TC, where all should take %s",
			    value[NDN_BY_XDP], value[NDN_BY_TC], path);
	return 0;
}

static int side_verify(const struct measure_side *side, const struct stand_counts *counts)
{
	return load_verify(side, counts)
		       ?: side->stand->has_kernel ? router_verify(side, counts)
						  : 0;
}

/* Fails for a round that does not bear out its side's claims. */
static int side_round(const struct measure_side *side, const struct generator_round *round,
		      struct stand_counts *counts)
{
	struct stand *stand = side->stand;
	struct stand_counts before = stand_count(stand, NULL);
	int err;

	stand->lane_count = side->lanes ?: 1;
	err = stand_round(stand, round);
	*counts = stand_count(stand, &before);
	return err ?: side_verify(side, counts);
}

static double lap_median_ns(const volatile struct bench_state *state)
{
	static double laps[BENCH_SAMPLES];
	uint32_t count = state->sample_count - 1;

	for (uint32_t i = 0; i < count; i++)
		laps[i] = (double)(state->samples[i + 1] - state->samples[i]);
	return measure_quantile(laps, count, 0.5) / BENCH_LAP;
}

static double round_ns(const struct stand *stand, uint64_t duration_ns)
{
	uint64_t start_ns = UINT64_MAX, end_ns = 0;

	for (unsigned int lane = 0; lane < stand->lane_count; lane++) {
		start_ns = MIN(start_ns, stand->lanes[lane].state->deadline_ns - duration_ns);
		end_ns = MAX(end_ns, stand->lanes[lane].state->end_ns);
	}
	return (double)(end_ns - start_ns);
}

static int series_extend(struct series *series, unsigned int index, bool parallel)
{
	const struct generator_round round = {
		.count = (uint64_t)BENCH_SAMPLES * BENCH_LAP,
		.duration_ns = parallel ? PARALLEL_ROUND_NS : ROUND_NS,
		.min_samples = ROUND_LAPS_MIN,
	};
	const struct stand *stand = series->side->stand;
	struct stand_counts counts;
	int err = side_round(series->side, &round, &counts);

	if (err)
		return err;
	if (stand->lanes[0].state->sample_count < ROUND_LAPS_MIN)
		return fail(-EIO, "a round died out after %llu replies", counts.load.answered);
	series->wall_ns[index] = round_ns(stand, round.duration_ns) / (double)counts.load.answered;
	series->lap_ns[index] =
		parallel ? series->wall_ns[index] : lap_median_ns(stand->lanes[0].state);
	series->counts.load.answered += counts.load.answered;
	series->counts.agent_packets += counts.agent_packets;
	for (unsigned int i = 0; i < NDN_REASON_COUNT; i++)
		series->counts.router.value[i] += counts.router.value[i];
	return 0;
}

static struct measure_rate series_rate(struct series *series, unsigned int rounds)
{
	const struct stand *stand = series->side->stand;
	const struct stand_counts *counts = &series->counts;

	return (struct measure_rate){
		.ns = measure_quantile(series->lap_ns, rounds, 0.5),
		.wall_ns = measure_quantile(series->wall_ns, rounds, 0.5),
		.exchanges = counts->load.answered,
		.packet_len = stand->lanes[0].packet_len,
		.wire_len = stand->lanes[0].wire_len,
		.hit_ratio =
			(double)counts->router.value[NDN_CS_HIT] / (double)counts->load.answered,
		.path = stand->has_kernel ? path_of(counts) : NULL,
	};
}

static uint64_t deadline_for(const struct measure_side *side, unsigned int sides)
{
	return monotonic_ns() + (uint64_t)(side->stand->options->seconds * sides * 1e9);
}

int measure_compare(const struct measure_side *own, const struct measure_side *base,
		    struct measure_result *result)
{
	uint64_t deadline_ns = deadline_for(own, base ? 2 : 1);
	struct series series[] = { { .side = own }, { .side = base } };
	double ratios[ROUNDS_MAX];
	unsigned int n;

	for (n = 0; n < ROUNDS_MIN || (n < ROUNDS_MAX && monotonic_ns() < deadline_ns); n++) {
		int err = series_extend(&series[0], n, own->parallel)
				  ?: base ? series_extend(&series[1], n, own->parallel)
					  : 0;

		if (err)
			return err;
		ratios[n] = series[1].lap_ns[n] / series[0].lap_ns[n];
	}
	*result = (struct measure_result){ .own = series_rate(&series[0], n), .rounds = n };
	if (base)
		result->base = series_rate(&series[1], n);
	result->ratio = measure_quantile(ratios, n, 0.5);
	result->ratio_low = measure_quantile(ratios, n, 0.25);
	result->ratio_high = measure_quantile(ratios, n, 0.75);
	return 0;
}

int measure_latency(const struct measure_side *side, uint32_t window, const double *fractions,
		    double *ns, unsigned int count)
{
	const struct generator_round round = { .count = BENCH_SAMPLES,
					       .duration_ns = 10 * ROUND_NS,
					       .min_samples = 1,
					       .window = window,
					       .latency = true };
	const volatile struct bench_state *state = side->stand->lanes[0].state;
	double *samples = calloc(LATENCY_SAMPLES_MAX + BENCH_SAMPLES, sizeof(*samples));
	uint64_t deadline_ns = deadline_for(side, 1);
	struct stand_counts counts;
	size_t taken = 0;
	int err;

	if (!samples)
		return fail(-ENOMEM, "out of memory for samples");
	do {
		err = side_round(side, &round, &counts);
		for (uint32_t i = 0; i < state->sample_count; i++)
			samples[taken++] = (double)state->samples[i];
	} while (!err && taken < LATENCY_SAMPLES_MAX && monotonic_ns() < deadline_ns);
	for (unsigned int i = 0; !err && i < count; i++)
		ns[i] = measure_quantile(samples, taken, fractions[i]);
	free(samples);
	return err;
}
