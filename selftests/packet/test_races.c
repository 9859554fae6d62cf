// SPDX-License-Identifier: GPL-2.0-or-later
/* Packets of the same few names on all CPUs at once, against the real object. */
#include <bpf/bpf.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>

#include "selftests/support/scenario.h"
#include "user/datapath/inspect.h"

#define THREADS 2
#define NAMES 3
#define VERSIONS 3
#define ROUNDS 100000

/* The versions of a name differ in length and in nearly every byte. The last one needs a cell. */
static struct test_frame interests[THREADS][NAMES][VERSIONS], arriving[NAMES][VERSIONS],
	leaving[THREADS][NAMES][VERSIONS];

struct worker {
	pthread_t thread;
	int id;
	uint64_t packets, hits, wrong;
};

static void frames_prepare(void)
{
	for (int name = 0; name < NAMES; name++) {
		for (int version = 0; version < VERSIONS; version++) {
			char data[64], interest[64];

			snprintf(data, sizeof(data), "data /a/%d size=%d", name,
				 1010 + 177 * version);
			snprintf(interest, sizeof(interest), "interest /a/%d%s", name,
				 version ? " fresh" : "");
			rig_frame(&arriving[name][version], UP, FRAME_TO_ROUTER, data);
			for (int id = 0; id < THREADS; id++) {
				rig_frame(&leaving[id][name][version], ALICE + id,
					  FRAME_FROM_ROUTER, data);
				rig_frame(&interests[id][name][version], ALICE + id,
					  FRAME_TO_ROUTER, interest);
			}
		}
	}
}

/* Returns the verdict. What XDP leaves goes to TC, as it would on a device. */
static uint32_t frame_run(struct worker *worker, const struct test_frame *frame,
			  struct test_frame *out)
{
	struct xdp_md xdp = { .data_end = frame->len, .ingress_ifindex = frame->ifindex };
	struct __sk_buff skb = { .ifindex = frame->ifindex };
	LIBBPF_OPTS(bpf_test_run_opts, run, .data_in = frame->bytes, .data_size_in = frame->len,
		    .data_out = out->bytes, .data_size_out = FRAME_ROOM, .ctx_in = &xdp,
		    .ctx_size_in = sizeof(xdp));
	LIBBPF_OPTS(bpf_test_run_opts, again, .data_in = frame->bytes, .data_size_in = frame->len,
		    .ctx_in = &skb, .ctx_size_in = sizeof(skb));

	worker->packets++;
	worker->wrong += !!bpf_prog_test_run_opts(rig.kernel.xdp_fd, &run);
	if (run.retval == XDP_PASS)
		worker->wrong += !!bpf_prog_test_run_opts(rig.kernel.tc_fd, &again);
	out->len = run.data_size_out;
	return run.retval;
}

static bool is_one_of(const struct test_frame *out, const struct test_frame *versions)
{
	for (int i = 0; i < VERSIONS; i++)
		if (out->len == versions[i].len && !memcmp(out->bytes, versions[i].bytes, out->len))
			return true;
	return false;
}

/* The Data is never fresh, so each round reads a stored packet and then replaces it. */
static void *worker_run(void *context)
{
	struct worker *worker = context;
	struct test_frame out;

	for (int round = 0; round < ROUNDS; round++) {
		int name = round / 64 % NAMES;

		if (frame_run(worker, &interests[worker->id][name][0], &out) == XDP_TX &&
		    out.len > 1000) {
			worker->hits++;
			worker->wrong += !is_one_of(&out, leaving[worker->id][name]);
		}
		frame_run(worker, &interests[worker->id][name][1], &out);
		frame_run(worker, &arriving[name][round % VERSIONS], &out);
	}
	return NULL;
}

static void shards_check(const struct tables *tables)
{
	for (uint32_t i = 0; i < tables->pit_count; i++) {
		const struct ndn_pit_shard *shard = &tables->pit[i];
		unsigned int spare = 0;

		for (uint8_t at = shard->free; at && spare <= NDN_PIT_RECORDS;
		     at = tables->pit_records[at * tables->pit_count + i].next)
			spare++;
		assert_int_equal(tables->pit_pools[i % tables->pit_pools_count].lock, 0);
		assert_int_equal(shard->used, 0);
		assert_int_equal(shard->records_used, 0);
		assert_int_equal(spare, shard->touched);
	}
}

static void no_answer_is_torn_and_no_interest_is_lost(void **state)
{
	static const enum ndn_reason outcomes[] = { NDN_OUTCOMES(NDN_COUNTER_ID)
							    NDN_UNSOLICITED_DATA,
						    NDN_DUPLICATE_NONCE, NDN_DEAD_NONCE,
						    NDN_PIT_BUSY };
	struct worker workers[THREADS] = { 0 };
	struct ndn_counters counters;
	uint64_t packets = 0;

	rig_test_has_kernel(state);
	frames_prepare();
	rig.kernel.tables.settings->clock_ns = 0;
	for (int i = 0; i < THREADS; i++) {
		workers[i].id = i;
		assert_int_equal(pthread_create(&workers[i].thread, NULL, worker_run, &workers[i]),
				 0);
	}
	for (int i = 0; i < THREADS; i++) {
		pthread_join(workers[i].thread, NULL);
		packets += workers[i].packets;
	}
	for (int i = 0; i < THREADS; i++) {
		assert_int_equal(workers[i].wrong, 0);
		assert_in_range(workers[i].hits, ROUNDS / 10, ROUNDS);
	}
	assert_int_equal(kernel_counters(&rig.kernel, &counters), 0);
	for (size_t i = 0; i < ARRAY_SIZE(outcomes); i++)
		packets -= counters.value[outcomes[i]] - rig.counted_before.value[outcomes[i]];
	assert_int_equal(packets, 0);
	/* Every Interest was followed by its Data, so none may still be waiting. */
	if (!counters.value[NDN_PIT_BUSY])
		shards_check(&rig.kernel.tables);
	assert_int_equal(inspect_cs_count(&rig.kernel.tables), NAMES);
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(
		no_answer_is_torn_and_no_interest_is_lost) };

	return scenarios_run(NULL, 0, tests, ARRAY_SIZE(tests));
}
