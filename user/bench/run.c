// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs cases. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "user/bench/cases.h"
#include "user/bench/pause.h"
#include "user/util/log.h"

bool bench_case_matches(const struct bench_case *c, const char *word)
{
	size_t len = strlen(word);

	return !strcmp(word, "all") ||
	       (!strncmp(c->name, word, len) && (!c->name[len] || c->name[len] == '/'));
}

const char *bench_row_name(const char *name, const char *part, char row[BENCH_NAME_MAX])
{
	snprintf(row, BENCH_NAME_MAX, "%s/%s", name, part);
	return row;
}

static int shared_open(struct bench *bench, struct stand *stand, const struct stand_kind *kind)
{
	if (stand->options)
		return 0;
	return stand_open(stand, &bench->options, &(struct stand_setup){ .kind = kind });
}

int bench_floor_open(struct bench *bench)
{
	return shared_open(bench, &bench->floor, &stand_reference)
		       ?: measure_prepare(&bench->floor, MEASURE_HITS);
}

int bench_router_open(struct bench *bench)
{
	return shared_open(bench, &bench->router, &stand_router);
}

bool bench_has_two_cpus(struct bench *bench, const struct bench_case *c)
{
	if (bench->options.cpus[1] < 0)
		results_skip(&bench->results, c->name, "needs two CPUs");
	return bench->options.cpus[1] >= 0;
}

static bool is_selected(const struct bench_case *c, char *const *words, int count)
{
	for (int i = 0; i < count; i++)
		if (bench_case_matches(c, words[i]))
			return true;
	return !count && !c->slow;
}

static void shared_close(struct bench *bench)
{
	stand_close(&bench->floor);
	stand_close(&bench->router);
	stand_close(&bench->lce);
}

static int case_run(struct bench *bench, const struct bench_case *c)
{
	int err = pause_ms(0) ?: c->run(bench, c);

	if (err && err != -EINTR)
		results_error(&bench->results, c->name, log_last_error());
	stand_close(&bench->own);
	stand_close(&bench->base);
	if (err)
		shared_close(bench);
	return err;
}

int bench_run(struct bench *bench, char *const *words, int count)
{
	int err = pause_init() ?: testbeds_begin();

	if (err)
		return err;
	for (const struct bench_case *c = bench_cases; c->name && err != -EINTR; c++)
		if (is_selected(c, words, count))
			err = case_run(bench, c) ?: err;
	shared_close(bench);
	testbeds_end();
	return err == -EINTR ? fail(err, "interrupted") : err;
}
