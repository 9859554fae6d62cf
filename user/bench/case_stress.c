// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Two consumers on two CPUs ask for the same few names, twice as many as the store holds. So one
 * CPU keeps reading what the other is replacing, and joining PIT entries that the other is
 * satisfying.
 */
#include <errno.h>
#include <sys/param.h>

#include "user/bench/cases.h"
#include "user/util/log.h"

#define STRESS_INTERESTS 2000000
#define STRESS_NAMES 256
#define STRESS_CACHE "--cache=128"
#define STRESS_WINDOW 32
#define STRESS_ROUND_NS 200000000

/* Only a named drop excuses a missing answer. That of one Data can leave both consumers waiting. */
static int stress_verify(const struct stand *stand, const struct stand_counts *counts)
{
	const struct bench_counts *load = &counts->load;
	const __u64 *value = counts->router.value;
	uint64_t dropped = stand_unanswerable(stand, counts);
	uint64_t handled =
		value[NDN_CS_HIT] + value[NDN_INTEREST_FORWARDED] + value[NDN_INTEREST_AGGREGATED];

	if (load->wrong || load->bytes != load->answered * stand->lanes[0].packet_len)
		return fail(-EIO, "%llu of %llu Data had wrong bytes, or some had a wrong length",
			    load->wrong, load->answered);
	if (handled > load->sent || handled + dropped < load->sent)
		return fail(-EIO, "the router accounts for %llu of %llu Interests",
			    (__u64)(handled + dropped), load->sent);
	if (load->answered + STAND_LANES_MAX * dropped < load->sent ||
	    load->unasked > STAND_LANES_MAX * dropped)
		return fail(-EIO,
			    "%llu Interests got %llu Data, %llu of them unasked, with %llu drops",
			    load->sent, load->answered, load->unasked, (__u64)dropped);
	return 0;
}

static int stress_run(struct stand *stand, uint64_t interests, struct stand_counts *counts)
{
	const struct stand_counts before = stand_count(stand, NULL);
	int err = 0;

	stand_demand(stand, BENCH_RANDOM, STRESS_NAMES);
	for (*counts = (struct stand_counts){ 0 }; !err && counts->load.sent < interests;) {
		const struct generator_round round = {
			.count = howmany(interests - counts->load.sent, STAND_LANES_MAX),
			.duration_ns = STRESS_ROUND_NS,
			.window = STRESS_WINDOW,
		};
		uint64_t answered = counts->load.answered;

		err = stand_round(stand, &round);
		*counts = stand_count(stand, &before);
		err = err ?: stress_verify(stand, counts);
		if (!err && counts->load.answered == answered)
			err = fail(-EIO, "the router has stopped answering");
	}
	return err;
}

static void stress_report(struct bench *bench, const char *name, const struct stand_counts *counts)
{
	const __u64 *value = counts->router.value;
	const struct {
		const char *name, *unit;
		double value;
	} figures[] = {
		{ "checked", "Data", (double)counts->load.answered },
		{ "hits", "Interests", (double)value[NDN_CS_HIT] },
		{ "aggregated", "Interests", (double)value[NDN_INTEREST_AGGREGATED] },
		{ "evictions", "Data", (double)value[NDN_CS_EVICT] },
		{ "dropped", "packets", (double)stand_unanswerable(&bench->own, counts) },
		{ "other-cpus", "of packets", stand_other_cpus(&bench->own) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(figures); i++)
		results_figure(&bench->results, BENCH_ROW(name, figures[i].name), figures[i].value,
			       figures[i].unit, 0);
}

int case_stress(struct bench *bench, const struct bench_case *c)
{
	struct stand_setup setup = c->setup;
	struct stand *stand = &bench->own;
	struct stand_counts counts;
	int err;

	if (!bench_has_two_cpus(bench, c))
		return 0;
	setup.options[0] = STRESS_CACHE;
	setup.two_lanes = setup.checked = true;
	/* The loops share the producer. Without threads it would soon draw both onto its own CPU.
	 */
	err = stand_open(stand, &bench->options, &setup) ?:
		testbed_set_thread(&stand->bed, TESTBED_DOWN, bench->options.cpus[0]) ?:
		testbed_set_thread(&stand->bed, TESTBED_DOWN2, bench->options.cpus[1]) ?:
		stress_run(stand, bench->options.packets ?: STRESS_INTERESTS, &counts);
	if (!err)
		stress_report(bench, c->name, &counts);
	return err;
}
