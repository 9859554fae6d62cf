// SPDX-License-Identifier: GPL-2.0-or-later
/* Hits and misses for a long time, while links flap and the configuration is reloaded. */
#include <errno.h>
#include <sys/param.h>

#include "user/bench/cases.h"
#include "user/bench/memory.h"

#include "user/util/log.h"
#include "user/util/progress.h"

#define SOAK_PACKETS 100000000
#define SOAK_NAMES (2 * TABLES_DEFAULT_CACHE)
#define CYCLE_PACKETS 2500000
#define CYCLES_MIN 2
#define DISTURBED_ROUND_NS 10000000000ULL
#define FLAP_MS 100
#define RELOAD_PATIENCE_MS 1000

static const char *const configs[] = { "scheme: lce\n", "scheme: frequency\n" };

struct soak {
	struct stand *stand;
	uint64_t flaps, reloads;
};

static uint64_t packets_in(const struct stand_counts *counts)
{
	return counts->router.value[NDN_BY_XDP] + counts->router.value[NDN_BY_TC];
}

static uint64_t packets_out(const struct stand *stand)
{
	const struct tables *tables = &stand->kernel.tables;
	struct ndn_face_counters face;
	uint64_t sum = 0;

	for (uint32_t slot = 1; slot < tables->faces_count; slot++)
		if (tables->faces[slot].key.kind != NDN_FACE_FREE &&
		    !kernel_face_counters(&stand->kernel, slot, &face))
			for (unsigned int kind = 0; kind < NDN_KIND_COUNT; kind++)
				sum += face.out.packets[kind];
	return sum;
}

/* With one consumer and no Nacks, a packet that comes in makes at most one go out. */
static int balance_check(const struct stand *stand)
{
	struct stand_counts counts = stand_count(stand, NULL);
	__u64 in = packets_in(&counts), out = packets_out(stand),
	      drops = stand_drops(&counts, NULL);
	__u64 merged = counts.router.value[NDN_INTEREST_AGGREGATED];

	if (in == out + merged + drops)
		return 0;
	return fail(-EIO,
		    "the counters do not balance: %llu in, %llu out, %llu aggregated, %llu dropped",
		    in, out, merged, drops);
}

/* While the links are up, only Interests for a name that is already pending go without Data. */
static int loss_check(const struct stand *stand, const struct stand_counts *before,
		      const char *when)
{
	struct stand_counts counts = stand_count(stand, before);
	const __u64 *value = counts.router.value;
	__u64 served =
		counts.load.answered + value[NDN_INTEREST_AGGREGATED] + value[NDN_UNSOLICITED_DATA];
	const char *reason;

	stand_drops(&counts, &reason);
	if (served == counts.load.sent)
		return 0;
	return fail(-EIO, "%llu of %llu Interests were served %s; most frequent drop: %s", served,
		    counts.load.sent, when, reason);
}

static int traffic_begin(struct stand *stand, struct stand_counts *before)
{
	*before = stand_count(stand, NULL);
	stand_demand(stand, BENCH_RANDOM, SOAK_NAMES);
	return stand_launch(stand, &(struct generator_round){ .count = CYCLE_PACKETS,
							      .duration_ns = DISTURBED_ROUND_NS });
}

static int traffic_end(struct stand *stand, const struct stand_counts *before,
		       unsigned int patience_ms)
{
	generator_halt(&stand->lanes[0]);
	return stand_drain(stand, before, patience_ms);
}

/* The first frames die with the link. More follow once the agent has had time to notice. */
static int flap(struct soak *soak, enum testbed_port port)
{
	struct stand *stand = soak->stand;
	struct stand_counts before;
	int err = traffic_begin(stand, &before) ?: testbed_set_carrier(&stand->bed, port, false) ?: traffic_end(stand, &before, FLAP_MS);

	soak->flaps++;
	err = err ?: traffic_begin(stand, &before) ?: traffic_end(stand, &before, FLAP_MS);
	return err ?: testbed_set_carrier(&stand->bed, port, true) ?: stand_settle(stand);
}

static int reload(struct soak *soak)
{
	const char *config = configs[++soak->reloads % ARRAY_SIZE(configs)];
	struct stand *stand = soak->stand;
	struct stand_counts before;

	return child_file(&stand->bed, STAND_CONFIG_FILE, config) ?: traffic_begin(stand, &before) ?:
		STAND_TELL(stand, "reload") ?: traffic_end(stand, &before, RELOAD_PATIENCE_MS) ?:
		loss_check(stand, &before, "during a reload");
}

/* An Interest brings the router one packet or two. */
static int steady(struct stand *stand, uint64_t packets)
{
	struct stand_counts before = stand_count(stand, NULL);

	stand_demand(stand, BENCH_RANDOM, SOAK_NAMES);
	return stand_send(stand, packets / 2) ?: loss_check(stand, &before, "between flaps");
}

static int cycle(struct soak *soak, uint64_t packets)
{
	return flap(soak, TESTBED_UP) ?: flap(soak, TESTBED_DOWN) ?: steady(soak->stand, packets) ?:
		reload(soak) ?: balance_check(soak->stand);
}

static void soak_report(struct bench *bench, const char *name, const struct soak *soak,
			double growth_mb)
{
	struct stand_counts counts = stand_count(soak->stand, NULL);
	struct results *results = &bench->results;

	results_figure(results, BENCH_ROW(name, "in"), (double)packets_in(&counts), "packets", 0);
	results_figure(results, BENCH_ROW(name, "out"), (double)packets_out(soak->stand), "packets",
		       0);
	results_figure(results, BENCH_ROW(name, "aggregated"),
		       (double)counts.router.value[NDN_INTEREST_AGGREGATED], "packets", 0);
	results_figure(results, BENCH_ROW(name, "dropped"), (double)stand_drops(&counts, NULL),
		       "packets", 0);
	results_figure(results, BENCH_ROW(name, "flaps"), (double)soak->flaps, "times", 0);
	results_figure(results, BENCH_ROW(name, "reloads"), (double)soak->reloads, "times", 0);
	results_figure(results, BENCH_ROW(name, "memory/growth"), growth_mb, "MB",
		       BENCH_GROWTH_TARGET_MB);
}

int case_soak(struct bench *bench, const struct bench_case *c)
{
	uint64_t total = bench->options.packets ?: SOAK_PACKETS, done = 0;
	uint64_t each = MIN(total / CYCLES_MIN, CYCLE_PACKETS);
	struct soak soak = { .stand = &bench->own };
	struct progress progress;
	double first_mb;
	int err = stand_open(soak.stand, &bench->options,
			     &(struct stand_setup){ .config = configs[0] })
			  ?: cycle(&soak, each);

	/* By now the agent has touched all the code that it will run. */
	first_mb = memory_mb(soak.stand);
	progress_start(&progress);
	while (!err && done < total) {
		struct stand_counts counts;

		progress_show(&progress, done, total, "%s", c->name);
		err = cycle(&soak, each);
		counts = stand_count(soak.stand, NULL);
		done = packets_in(&counts);
	}
	progress_clear(&progress);
	if (!err)
		soak_report(bench, c->name, &soak, memory_mb(soak.stand) - first_mb);
	return err;
}
