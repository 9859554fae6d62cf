// SPDX-License-Identifier: GPL-2.0-or-later
#include <unistd.h>

#include "user/sim/engine.h"

#define WATCH_STEP 1024 /* Requests between reports of progress. */
#define ITEM_BYTES 192	/* Its packets, and its share of the arrays. */

uint64_t sim_memory_bytes(const struct sim_scene *scene, const struct sim_setup *setup)
{
	struct sim_rules rules;
	bool has_tastes = !setup->trace && !sim_setup_parse(setup, &rules) && rules.workload;

	return (has_tastes ? tastes_memory_bytes(scene, setup) : 0) +
	       network_memory_bytes(scene, setup) + routes_memory_bytes(scene, setup) +
	       setup->items * ITEM_BYTES;
}

uint64_t sim_memory_limit_bytes(void)
{
	return (uint64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
}

static int sim_build(struct sim *sim)
{
	int err = sim_setup_parse(sim->setup, &sim->rules);

	err = err ?: network_build(sim) ?: catalogue_build(sim);
	err = err ?: routes_build(sim) ?: workload_build(sim) ?: survival_build(sim);
	return err ?: cooperation_build(sim) ?: baseline_build(sim);
}

static void sim_release(struct sim *sim)
{
	baseline_release(sim);
	cooperation_release(sim);
	survival_release(sim);
	users_release(sim);
	workload_release(sim);
	routes_release(sim);
	catalogue_release(sim);
	network_release(sim);
	queue_release(&sim->queue);
}

static int warmup_end(struct sim *sim)
{
	int err = 0;

	sim->measuring = true;
	if (sim->setup->scheme_after)
		err = network_set_policy(sim, &sim->rules.policy_after);
	if (!err && sim->setup->scheme_after && sim->cooperation)
		err = cooperation_set_policy(sim, &sim->rules.policy_after);
	if (!err && sim_setup_has_failures(sim->setup))
		err = failures_apply(sim);
	if (!err && sim->cooperation)
		cooperation_note_faces(sim);
	return err;
}

static void request_issue(struct sim *sim, struct sim_request request, FILE *trace_out)
{
	if (sim->cooperation)
		cooperation_run(sim, request.time_ns);
	traffic_run(sim, request.time_ns);
	users_leave(sim, request.time_ns);
	if (request.time_ns > sim->now_ns)
		sim->now_ns = request.time_ns;
	if (sim->nodes[request.node].failed)
		return;
	users_request(sim, request.node, request.item);
	traffic_run(sim, request.time_ns);
	if (sim->baseline && !sim->err)
		baseline_follow(sim, request.item);
	if (sim->cooperation)
		cooperation_settle(sim);
	if (trace_out && !sim->err)
		sim_trace_write(trace_out, request.time_ns, sim->topology->nodes[request.node].name,
				item_name(sim->items[request.item].wire));
}

static int requests_run(struct sim *sim, FILE *trace_out, struct sim_watch *watch)
{
	uint64_t warmup = sim_setup_warmup(sim->setup);

	for (uint64_t number = 0; !sim->err && number < sim->setup->requests; number++) {
		if (number == warmup)
			sim->err = warmup_end(sim);
		request_issue(sim, workload_next(sim, number), trace_out);
		if ((number + 1) % WATCH_STEP == 0) {
			watch->requests_done += WATCH_STEP;
			sim->err = sim->err ?: watch->err;
		}
	}
	traffic_run(sim, UINT64_MAX);
	return sim->err;
}

static double ratio(uint64_t part, uint64_t whole)
{
	return whole ? (double)part / (double)whole : NAN;
}

static void nodes_measure(struct sim *sim, struct sim_result *result, struct sim_node_counts *out)
{
	for (uint32_t v = 0; v < sim->topology->node_count; v++) {
		const __u64 *counters = sim->nodes[v].router.counters.value;
		struct sim_node_counts counts = sim->nodes[v].counts;

		counts.hits = counters[NDN_CS_HIT];
		counts.insertions = counters[NDN_CS_INSERT];
		result->value[SIM_ORIGIN_REQUESTS] += (double)counts.origin_requests;
		result->value[SIM_INSERTIONS] += (double)counts.insertions;
		result->overflows += counters[NDN_PIT_FULL] + counters[NDN_PIT_SHARE] +
				     counters[NDN_FLOOD_LIMITED];
		if (out)
			out[v] = counts;
	}
}

static void requests_measure(const struct sim *sim, double *value)
{
	const struct sim_counts *counts = &sim->counts;
	uint64_t answers = 0;

	for (int source = 0; source < SIM_SOURCE_COUNT; source++)
		answers += counts->answers[source];
	value[SIM_TOTAL_HOPS] = (double)counts->total_hops;
	value[SIM_HOP_RATIO] = ratio(counts->routed_hops, counts->origin_hops);
	value[SIM_SERVER_RATIO] = ratio(counts->origin_requests, counts->requests);
	value[SIM_HIT_RATIO] = ratio(counts->answers[SIM_FROM_CACHE], counts->requests);
	value[SIM_SATISFACTION] = ratio(answers, counts->requests);
	value[SIM_MEAN_HOPS] = ratio(counts->hops, answers);
	value[SIM_DELAY_MS] = sim->has_delays ? ratio(counts->wait_ns, answers) / 1e6 : NAN;
	value[SIM_INTEREST_HOPS] = ratio(counts->link_packets[NDN_INTEREST], counts->requests);
	value[SIM_DATA_HOPS] = ratio(counts->link_packets[NDN_DATA], answers);
	value[SIM_USER_RATIO] =
		sim->setup->keep > 0 ? ratio(counts->answers[SIM_FROM_USER], answers) : NAN;
}

int sim_run(const struct sim_job *job, struct sim_watch *watch, struct sim_result *result)
{
	struct sim sim = {
		.setup = job->setup,
		.scene = job->scene,
		.topology = job->scene->topology,
		.seed = job->seed,
	};
	int err = sim_build(&sim) ?: requests_run(&sim, job->trace_out, watch);

	if (!err) {
		*result = (struct sim_result){ 0 };
		requests_measure(&sim, result->value);
		nodes_measure(&sim, result, job->nodes);
		survival_measure(&sim, result);
		cooperation_measure(&sim, result->value);
	}
	sim_release(&sim);
	return err;
}
