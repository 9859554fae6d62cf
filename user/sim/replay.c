// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/replay.h"

#include <inttypes.h>
#include <pthread.h>
#include <string.h>
#include <time.h>

#include "user/apps/uplink.h"
#include "user/datapath/kernel.h"
#include "user/lab/lab.h"
#include "user/lab/manifest.h"
#include "user/plan/common.h"
#include "user/util/progress.h"

#define STOP_CHECK_NS (50 * NS_PER_MS)
#define NACK_PAUSE_NS (100 * NS_PER_MS) /* Doubles, to give routers time to find another way. */

/* This command's applications at one node. */
struct station {
	const char *state;
	uint32_t number;
	const struct origins *origins;
	struct replay_node *node;
	struct ndn_counters before;
	struct uplink *consumer, *producer;
	pthread_t thread;
	bool has_thread;
	_Atomic bool stop;
};

struct replay {
	const struct replay_spec *spec;
	struct replay_result *result;
	const json_t *nodes; /* Of the lab's description. */
	struct origins origins;
	struct sim_trace trace;
	struct station *stations;
};

static const char *text_of(const json_t *nodes, size_t index, const char *key)
{
	return json_string_value(json_object_get(json_array_get(nodes, index), key)) ?: "";
}

static int node_find(const void *lab, const char *name)
{
	const json_t *nodes = json_object_get(lab, "nodes");
	const char *id = lab_manifest_find(lab, name);

	for (size_t v = 0; id && v < json_array_size(nodes); v++)
		if (!strcmp(text_of(nodes, v, "id"), id))
			return (int)v;
	return -ENOENT;
}

static int trace_load(struct replay *r)
{
	const struct sim_trace_source source = {
		.path = r->spec->path,
		.encoding = r->spec->encoding,
		.origins = &r->origins,
		.names_only = true,
		.node_find = node_find,
		.nodes = r->result->lab,
	};
	const json_t *node, *prefix;
	size_t v, i;

	json_array_foreach(r->nodes, v, node)
		json_array_foreach(json_object_get(node, "prefixes"), i, prefix)
			if (origins_add(&r->origins, json_string_value(prefix) ?: "", v,
					text_of(r->nodes, v, "name")))
				return -EINVAL;
	return sim_trace_read(&r->trace, &source);
}

static int producer_answer(struct uplink *uplink, const struct message *interest, void *context)
{
	const struct message data = { .kind = MESSAGE_DATA,
				      .link.pit_token = interest->link.pit_token,
				      .data.name = interest->interest.name };
	struct station *station = context;

	station->node->counts.origin_requests++;
	uplink_send(uplink, &data);
	return 0;
}

/* A flood brings Interests for other origins' items too. */
static int producer_screen(struct uplink *uplink, const struct message *interest, void *context)
{
	const struct station *station = context;
	const struct origins *origins = station->origins;
	uint32_t origin = origins_find(origins, NAME_URI(interest->interest.name));
	struct message nack = *interest;

	if (origin != ORIGIN_NONE && origin_is_at(&origins->list[origin], station->number))
		return producer_answer(uplink, interest, context);
	nack.kind = MESSAGE_NACK;
	nack.link = (struct link_headers){ .nack = true,
					   .nack_reason = NACK_NO_ROUTE,
					   .pit_token = interest->link.pit_token };
	uplink_send(uplink, &nack);
	return 0;
}

static void *producer_run(void *context)
{
	struct station *station = context;
	struct message reply;
	int err = 0;

	while (!station->stop && (!err || err == -ETIME))
		err = uplink_receive(station->producer, monotonic_ns() + STOP_CHECK_NS, &reply);
	return NULL;
}

static int producer_start(struct station *station)
{
	int err = 0;

	for (uint32_t i = 0; !err && i < station->origins->count; i++) {
		const struct origin *origin = &station->origins->list[i];

		if (!origin_is_at(origin, station->number))
			continue;
		if (!station->producer)
			err = uplink_open(&station->producer, NULL, station->state, true);
		err = err ?: uplink_register(station->producer, origin->prefix);
	}
	if (err || !station->producer)
		return err;
	uplink_set_handler(station->producer, producer_screen, station);
	err = pthread_create(&station->thread, NULL, producer_run, station);
	station->has_thread = !err;
	return err ? fail(-err, "cannot start a thread: %s", strerror(err)) : 0;
}

static int counters_read(const struct station *station, struct ndn_counters *counters)
{
	struct kernel kernel;
	int err = kernel_open(&kernel, station->state);

	if (err)
		return err;
	err = kernel_counters(&kernel, counters);
	kernel_close(&kernel);
	return err;
}

/* A node whose agent does not run takes no part. */
static int station_open(struct replay *r, uint32_t v)
{
	struct station *station = &r->stations[v];

	*station = (struct station){ .state = text_of(r->nodes, v, "state"),
				     .number = v,
				     .origins = &r->origins,
				     .node = &r->result->nodes[v] };
	station->node->name = text_of(r->nodes, v, "name");
	station->node->gone = !json_is_integer(json_object_get(json_array_get(r->nodes, v), "pid"));
	if (station->node->gone)
		return 0;
	return uplink_open(&station->consumer, NULL, station->state, true) ?: producer_start(station)
		?: counters_read(station, &station->before);
}

static void station_close(struct station *station, bool count)
{
	struct replay_node *node = station->node;
	struct ndn_counters after;

	if (station->has_thread)
		pthread_join(station->thread, NULL);
	if (station->producer)
		uplink_close(station->producer);
	if (station->consumer)
		uplink_close(station->consumer);
	if (!count || node->gone)
		return;
	node->gone = counters_read(station, &after) ||
		     after.value[NDN_CS_HIT] < station->before.value[NDN_CS_HIT];
	if (node->gone)
		return;
	node->counts.hits = after.value[NDN_CS_HIT] - station->before.value[NDN_CS_HIT];
	node->counts.insertions = after.value[NDN_CS_INSERT] - station->before.value[NDN_CS_INSERT];
}

static void sleep_until(uint64_t time_ns)
{
	const struct timespec until = { time_ns / 1000000000, time_ns % 1000000000 };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

/* Returns 0 for Data, -ENODATA for a Nack, -ETIME, or the connection's reported error. */
static int fetch_once(struct uplink *consumer, const struct interest *interest)
{
	uint64_t deadline_ns = monotonic_ns() + interest->lifetime_ms * NS_PER_MS;
	uint32_t nonce = uplink_express(consumer, interest);
	struct message reply;
	int err;

	while (!(err = uplink_receive(consumer, deadline_ns, &reply))) {
		if (reply.kind == MESSAGE_DATA && span_equal(reply.data.name, interest->name))
			return 0;
		if (reply.kind == MESSAGE_NACK && reply.interest.nonce == nonce)
			return -ENODATA;
	}
	return err;
}

static void request_send(struct replay *r, const struct sim_request *request)
{
	const struct interest interest = { .name = r->trace.items[request->item].name,
					   .has_lifetime = true,
					   .lifetime_ms = r->spec->lifetime_ms };
	struct station *station = &r->stations[request->node];
	int err = station->node->gone ? -ENOTCONN : fetch_once(station->consumer, &interest);

	for (uint64_t i = 0; i < r->spec->retries && (err == -ETIME || err == -ENODATA); i++) {
		if (err == -ENODATA)
			sleep_until(monotonic_ns() + (NACK_PAUSE_NS << (i < 4 ? i : 4)));
		r->result->retransmissions++;
		err = fetch_once(station->consumer, &interest);
	}
	station->node->gone = err && err != -ETIME && err != -ENODATA;
	r->result->skipped += station->node->gone;
	r->result->lost += err && !station->node->gone;
	r->result->requests += !station->node->gone;
	station->node->counts.requests += !station->node->gone;
}

static void requests_send(struct replay *r)
{
	uint64_t start_ns = monotonic_ns();
	struct progress progress;

	progress_start(&progress);
	for (uint32_t i = 0; i < r->trace.request_count; i++) {
		if (r->spec->rate > 0)
			sleep_until(start_ns + (uint64_t)(i / r->spec->rate * 1e9));
		request_send(r, &r->trace.requests[i]);
		progress_show(&progress, i, r->trace.request_count, "%" PRIu64 " lost",
			      r->result->lost);
	}
	progress_clear(&progress);
}

static int stations_run(struct replay *r)
{
	uint32_t count = r->result->node_count;
	int err = 0;

	if (!NEW_ARRAY(r->result->nodes, count) || !NEW_ARRAY(r->stations, count))
		return fail(-ENOMEM, "out of memory for the lab's nodes");
	for (uint32_t v = 0; !err && v < count; v++)
		err = station_open(r, v);
	if (!err)
		requests_send(r);
	for (uint32_t v = 0; v < count; v++)
		r->stations[v].stop = true;
	for (uint32_t v = 0; v < count; v++)
		station_close(&r->stations[v], !err);
	free(r->stations);
	return err;
}

int replay_run(const struct replay_spec *spec, struct replay_result *result)
{
	struct replay r = { .spec = spec, .result = result };
	int err;

	*result = (struct replay_result){ 0 };
	err = lab_describe(spec->state, &result->lab);
	if (err)
		return err;
	r.nodes = json_object_get(result->lab, "nodes");
	result->node_count = json_array_size(r.nodes);
	err = trace_load(&r) ?: stations_run(&r);
	sim_trace_release(&r.trace);
	origins_release(&r.origins);
	return err;
}

void replay_result_release(struct replay_result *result)
{
	json_decref(result->lab);
	free(result->nodes);
}
