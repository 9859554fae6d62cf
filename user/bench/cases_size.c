// SPDX-License-Identifier: GPL-2.0-or-later
/* The cases about very small and very large routers. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "user/bench/cases.h"
#include "user/bench/memory.h"
#include "user/bench/popularity.h"
#include "user/datapath/inspect.h"
#include "user/util/log.h"

#define MILLION 1000000
#define START_TARGET_S 2
#define SMALL_TARGET_MB 16
#define MILLION_TARGET_MB 1600
#define LOAD_TARGET_S 10

/* Eight components, of which the last is the route's number. Names have 36 bytes here too. */
#define ROUTE_STEM "/a/b/c/d/e/f/g"
#define ROUTE_PREFIX ROUTE_STEM "/%00%00%00"

int case_start(struct bench *bench, const struct bench_case *c)
{
	const struct stand *small = &bench->own;
	int err = bench_router_open(bench)
			  ?: stand_open(&bench->own, &bench->options,
					&(struct stand_setup){ .options = { "--cache=100" } });

	if (err)
		return err;
	results_figure(&bench->results, BENCH_ROW(c->name, "time"),
		       (double)bench->router.start_ns / 1e9, "s", START_TARGET_S);
	results_figure(&bench->results, BENCH_ROW(c->name, "memory"), memory_mb(small), "MB",
		       SMALL_TARGET_MB);
	results_figure(&bench->results, BENCH_ROW(c->name, "memory/agent"), memory_agent_mb(small),
		       "MB", 0);
	return 0;
}

/* Some sets get more than their share of any given names, so only the store can say what hits. */
static uint32_t stored_list(struct stand *stand)
{
	struct generator *consumer = &stand->lanes[0];
	struct stored_packet packet;
	uint32_t cursor = 0, count = 0;

	while (count < consumer->list_len &&
	       inspect_cs_next(&stand->kernel.tables, &cursor, &packet))
		if (name_starts_with(name_span(&packet.name), name_span(&stand->pattern.prefix)))
			consumer->list[count++] =
				swap64(load64(packet.name.data + packet.name.len - BENCH_ID_LEN));
	return count;
}

/* One pass comes first, as a virtual machine may take a fault on the first read of each page. */
static int demand_shuffled(struct stand *stand, uint32_t count)
{
	popularity_shuffle(stand->lanes[0].list, count, 1);
	stand_demand(stand, BENCH_LISTED, count);
	return stand_send(stand, count);
}

/* Fills the store, and goes on for as long again. */
static int million_fill(struct bench *bench, const struct bench_case *c, struct stand *stand)
{
	double full_mb;
	int err = measure_prepare(stand, MEASURE_FORWARD);

	full_mb = memory_mb(stand);
	err = err ?: stand_send(stand, MILLION);
	if (err)
		return err;
	results_figure(&bench->results, BENCH_ROW(c->name, "memory"), memory_mb(stand), "MB",
		       MILLION_TARGET_MB);
	results_figure(&bench->results, BENCH_ROW(c->name, "memory/growth"),
		       memory_mb(stand) - full_mb, "MB", BENCH_GROWTH_TARGET_MB);
	return 0;
}

int case_million(struct bench *bench, const struct bench_case *c)
{
	static const struct stand_setup router = { .options = { "--cache=1000000" },
						   .list_len = MILLION };
	struct measure_side own = { .stand = &bench->own }, bare = { .stand = &bench->base };
	struct measure_result result;
	uint32_t count;
	int err = stand_open(own.stand, &bench->options, &router)
			  ?: million_fill(bench, c, own.stand);

	if (err)
		return err;
	count = stored_list(own.stand);
	if (count < MILLION - MILLION / 1000)
		return fail(-EIO, "a store of a million packets holds only %u", count);
	err = stand_open(bare.stand, &bench->options,
			 &(struct stand_setup){ .kind = &stand_reference, .list_len = count });
	err = err ?: demand_shuffled(own.stand, count) ?: demand_shuffled(bare.stand, count) ?: measure_compare(&own, &bare, &result);
	if (!err)
		results_rate(&bench->results, BENCH_ROW(c->name, "hits"), "bare store", &result,
			     c->target);
	return err;
}

static int routes_write(const char *path, uint32_t count)
{
	FILE *file = fopen(path, "we");

	for (uint32_t i = 0; file && i < count; i++)
		fprintf(file, ROUTE_STEM "/%%%02X%%%02X%%%02X up\n", i & 0xff, i >> 8 & 0xff,
			i >> 16);
	if (!file || fclose(file))
		return fail(-EIO, "cannot write %s: %s", path, strerror(errno));
	return 0;
}

static int routed_open(struct bench *bench, struct stand *stand, uint32_t routes,
		       const char *option, double *load_s)
{
	struct stand_setup setup = { .options = { option },
				     .prefix = ROUTE_PREFIX,
				     .routes = routes };
	int err = stand_open(stand, &bench->options, &setup);
	const char *path = TESTBED_FILE(&stand->bed, "routes");
	uint64_t start_ns;

	err = err ?: routes_write(path, routes);
	start_ns = monotonic_ns();
	err = err ?: STAND_TELL(stand, "route", "load", path);
	*load_s = (double)(monotonic_ns() - start_ns) / 1e9;
	return err ?: stand_settle(stand) ?: measure_prepare(stand, MEASURE_FORWARD);
}

/* Each Interest takes any of the routes, so a lookup in the large table misses the CPU's caches. */
int case_fib(struct bench *bench, const struct bench_case *c)
{
	struct measure_side large = { .stand = &bench->own, .work = MEASURE_FORWARD };
	struct measure_side small = { .stand = &bench->base, .work = MEASURE_FORWARD };
	struct measure_result result;
	double load_s;
	int err = routed_open(bench, small.stand, 10, NULL, &load_s) ?:
		routed_open(bench, large.stand, MILLION, "--fib=1001000", &load_s) ?:
		measure_compare(&large, &small, &result);

	if (err)
		return err;
	results_figure(&bench->results, BENCH_ROW(c->name, "load"), load_s, "s", LOAD_TARGET_S);
	results_rate(&bench->results, BENCH_ROW(c->name, "forward"), "ten prefixes", &result,
		     c->target);
	return 0;
}
