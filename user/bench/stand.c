// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/bench/stand.h"

#include <bpf/bpf.h>
#include <bpf/libbpf.h>
#include <errno.h>
#include <pthread.h>

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "user/bench/pause.h"
#include "user/datapath/stats.h"
#include "user/util/log.h"

#define MS 1000000ULL
#define POLL_MS 2
#define PATIENCE_MS 1000
#define PROBE_MS 20
#define SETTLE_LIMIT_S 30
#define SEND_ROUND_MS 200

struct launcher {
	pthread_t thread;
	struct generator *generator;
	const struct generator_round *round;
	pthread_rwlock_t *gate;
	int err;
};

static int lane_open(struct stand *stand, unsigned int lane)
{
	const struct stand_setup *setup = &stand->setup;
	struct pattern_link upstream = testbed_link(&stand->bed, TESTBED_UP);
	struct generator_setup generator = {
		.pattern = &stand->pattern,
		.ifindex = { testbed_outer_ifindex(&stand->bed, TESTBED_DOWN + lane),
			     lane ? 0 : testbed_outer_ifindex(&stand->bed, TESTBED_UP) },
		.producer_link = &upstream,
		.routes = setup->routes,
		.list_len = setup->list_len,
		.checked = setup->checked,
	};

	stand->pattern.link = testbed_link(&stand->bed, TESTBED_DOWN + lane);
	if (!setup->family) {
		memcpy(stand->pattern.link.remote_mac, (uint8_t[])NDN_ETHER_GROUP, ETH_ALEN);
		memcpy(upstream.remote_mac, (uint8_t[])NDN_ETHER_GROUP, ETH_ALEN);
	}
	return generator_open(&stand->lanes[lane], &generator);
}

int stand_open(struct stand *stand, const struct bench_options *options,
	       const struct stand_setup *setup)
{
	const struct stand_kind *kind = setup->kind ?: &stand_router;
	struct testbed_setup bed = { .ports = TESTBED_DOWN + 1 + setup->two_lanes,
				     .mtu = setup->mtu ?: ETH_DATA_LEN,
				     .family = setup->family,
				     .gro = kind->gro || setup->generic };
	int err;

	*stand = (struct stand){ .options = options,
				 .setup = *setup,
				 .lane_count = 1 + setup->two_lanes };
	stand->setup.kind = kind;
	stand->setup.prefix = setup->prefix ?: PATTERN_PREFIX;
	err = pattern_init(&stand->pattern, stand->setup.prefix,
			   setup->content_len ?: PATTERN_CONTENT)
		      ?: testbed_open(&stand->bed, &bed);
	stand->pattern.interest_mark = setup->interest_mark;
	stand->pattern.data_mark = setup->data_mark;
	for (unsigned int lane = 0; !err && lane < stand->lane_count; lane++)
		err = lane_open(stand, lane);
	err = err ?: kind->start(stand);
	return err || setup->routes ? err : stand_settle(stand);
}

void stand_close(struct stand *stand)
{
	child_end(&stand->child);
	if (stand->has_kernel)
		kernel_close(&stand->kernel);
	stand_reference_release(stand);
	for (unsigned int lane = 0; lane < STAND_LANES_MAX; lane++)
		generator_close(&stand->lanes[lane]);
	testbed_close(&stand->bed);
	*stand = (struct stand){ 0 };
}

void stand_demand(struct stand *stand, enum bench_order order, uint32_t names)
{
	for (unsigned int lane = 0; lane < stand->lane_count; lane++)
		generator_demand(&stand->lanes[lane], order, names);
}

static uint64_t agent_packets(const struct kernel *kernel)
{
	struct ndn_face_counters face;
	uint64_t sum = 0;

	for (uint32_t slot = 1; slot < kernel->tables.faces_count; slot++)
		if (kernel->tables.faces[slot].flags & NDN_FACE_AGENT &&
		    !kernel_face_counters(kernel, slot, &face))
			sum += face.in.packets[NDN_INTEREST] + face.in.packets[NDN_DATA] +
			       face.in.packets[NDN_NACK];
	return sum;
}

struct stand_counts stand_count(const struct stand *stand, const struct stand_counts *before)
{
	struct stand_counts counts = { 0 };
	__u64 *words = (__u64 *)&counts;

	for (unsigned int lane = 0; lane < STAND_LANES_MAX && stand->lanes[lane].state; lane++)
		generator_count(&stand->lanes[lane], &counts.load);
	if (stand->has_kernel && !kernel_counters(&stand->kernel, &counts.router))
		counts.agent_packets = agent_packets(&stand->kernel);
	for (size_t i = 0; before && i < sizeof(counts) / sizeof(*words); i++)
		words[i] -= ((const __u64 *)before)[i];
	return counts;
}

uint64_t stand_drops(const struct stand_counts *counts, const char **worst)
{
	static const enum ndn_reason drops[] = { NDN_DROPS(NDN_COUNTER_ID)
							 NDN_SEND_DROPS(NDN_COUNTER_ID) };
	const __u64 *value = counts->router.value;
	enum ndn_reason most = drops[0];
	uint64_t sum = 0;

	for (size_t i = 0; i < ARRAY_SIZE(drops); i++) {
		sum += value[drops[i]];
		most = value[drops[i]] > value[most] ? drops[i] : most;
	}
	if (worst)
		*worst = sum ? counter_name(most) : "none";
	return sum;
}

double stand_other_cpus(const struct stand *stand)
{
	int cpus = MAX(libbpf_num_possible_cpus(), 1);
	struct ndn_counters *each = calloc(cpus, sizeof(*each));
	double most = 0, all = 0;

	if (each && !bpf_map_lookup_elem(kernel_map_fd(&stand->kernel, "ndn_counters"),
					 &(__u32){ 0 }, each)) {
		for (int i = 0; i < cpus; i++) {
			double packets =
				(double)(each[i].value[NDN_BY_XDP] + each[i].value[NDN_BY_TC]);

			most = MAX(most, packets);
			all += packets;
		}
	}
	free(each);
	return all ? 1 - most / all : 0;
}

static void *launcher_run(void *context)
{
	struct launcher *launcher = context;

	pthread_rwlock_rdlock(launcher->gate);
	pthread_rwlock_unlock(launcher->gate);
	launcher->err = generator_launch(launcher->generator, launcher->round);
	return NULL;
}

static int launcher_start(struct launcher *launcher, int cpu)
{
	pthread_attr_t attributes;
	cpu_set_t cpus;
	int err;

	CPU_ZERO(&cpus);
	CPU_SET(cpu, &cpus);
	pthread_attr_init(&attributes);
	err = pthread_attr_setaffinity_np(&attributes, sizeof(cpus), &cpus)
		      ?: pthread_create(&launcher->thread, &attributes, launcher_run, launcher);
	pthread_attr_destroy(&attributes);
	return err ? fail(-err, "cannot run on CPU %d: %s", cpu, strerror(err)) : 0;
}

/* A loop takes over its CPU at once, so each has a thread, and a gate starts them together. */
int stand_launch(struct stand *stand, const struct generator_round *round)
{
	pthread_rwlock_t gate = PTHREAD_RWLOCK_INITIALIZER;
	struct launcher launchers[STAND_LANES_MAX];
	unsigned int started;
	int err = 0;

	pthread_rwlock_wrlock(&gate);
	for (started = 0; !err && started < stand->lane_count; started += !err) {
		launchers[started] = (struct launcher){ .generator = &stand->lanes[started],
							.round = round,
							.gate = &gate };
		err = launcher_start(&launchers[started], stand->options->cpus[started]);
	}
	pthread_rwlock_unlock(&gate);
	while (started--) {
		pthread_join(launchers[started].thread, NULL);
		err = err ?: launchers[started].err;
	}
	return err;
}

/*
 * An Interest that joins one from its own face gets no answer of its own: it is merged, or its Data
 * comes second and is unsolicited. A checked consumer sends no such Interests.
 */
uint64_t stand_unanswerable(const struct stand *stand, const struct stand_counts *counts)
{
	const __u64 *value = counts->router.value;

	if (stand->setup.checked)
		return stand_drops(counts, NULL) - value[NDN_UNSOLICITED_DATA];
	return stand_drops(counts, NULL) + value[NDN_INTEREST_AGGREGATED];
}

int stand_drain(struct stand *stand, const struct stand_counts *before, unsigned int patience_ms)
{
	uint64_t moved_ns = monotonic_ns(), seen = 0;
	int err = 0;

	while (!err && monotonic_ns() - moved_ns < patience_ms * MS) {
		struct stand_counts counts;
		uint64_t replies;

		err = pause_ms(POLL_MS);
		counts = stand_count(stand, before);
		replies = counts.load.answered + counts.load.nacked;
		if (replies >= counts.load.sent ||
		    (replies == seen &&
		     replies + stand_unanswerable(stand, &counts) >= counts.load.sent))
			break;
		if (replies != seen)
			moved_ns = monotonic_ns();
		seen = replies;
	}
	for (unsigned int lane = 0; lane < stand->lane_count; lane++)
		generator_halt(&stand->lanes[lane]);
	return err ?: child_check(&stand->child);
}

int stand_round(struct stand *stand, const struct generator_round *round)
{
	struct stand_counts before = stand_count(stand, NULL);

	return stand_launch(stand, round) ?: stand_drain(stand, &before, PATIENCE_MS);
}

static int stand_silent(const struct stand_counts *counts)
{
	const char *reason;

	if (stand_drops(counts, &reason))
		return fail(-EIO, "the router answers nothing; it counts drops as %s", reason);
	return fail(-EIO,
		    "the forwarder answers nothing; it needs a route by the interface \"up\"");
}

int stand_settle(struct stand *stand)
{
	uint64_t deadline_ns = monotonic_ns() + SETTLE_LIMIT_S * 1000 * MS;
	const struct stand_counts first = stand_count(stand, NULL);
	struct stand_counts counts;
	int err;

	stand_demand(stand, BENCH_FRESH, 1);
	do {
		struct stand_counts before = stand_count(stand, NULL);

		err = stand_launch(stand, &(struct generator_round){ .count = 1 })
			      ?: stand_drain(stand, &before, PROBE_MS);
		counts = stand_count(stand, &first);
		if (!err && counts.load.answered >= stand->lane_count)
			return 0;
	} while (!err && monotonic_ns() < deadline_ns);
	return err ?: stand_silent(&counts);
}

int stand_send(struct stand *stand, uint64_t count)
{
	const volatile __u64 *sent = &stand->lanes[0].state->counts.sent;
	uint64_t end = *sent + count;

	while (*sent < end) {
		struct stand_counts counts = stand_count(stand, NULL);
		int err = stand_round(
			stand, &(struct generator_round){ .count = end - *sent,
							  .duration_ns = SEND_ROUND_MS * MS });

		if (err)
			return err;
		counts = stand_count(stand, &counts);
		if (!counts.load.answered)
			return stand_silent(&counts);
	}
	return 0;
}
