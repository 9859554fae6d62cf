// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/on_demand.h"

#include <sys/param.h>

#include "user/agent/part.h"
#include "user/util/log.h"

/* While new peers are being turned away, faces make room after this long. */
#define CROWDED_IDLE_S 10
#define NS_PER_S 1000000000ULL

static const struct timeval sweep_interval = { .tv_sec = 1 };

struct on_demand {
	struct event *sweep;
	bool crowded; /* Somebody has been turned away since the last sweep. */
	uint64_t refused, expired;
};

static const struct agent_part on_demand_part;

static bool is_on_demand(const struct face *face)
{
	return face->config.persistency == FACE_ON_DEMAND && !face_is_local(face);
}

static uint64_t idle_limit_ns(const struct agent *agent)
{
	return agent->config->on_demand_idle_s * NS_PER_S;
}

/* The last slots are for faces that the operator adds. */
static bool has_room(const struct agent *agent)
{
	unsigned int slots = agent->placement.sizes.faces, count = 0;

	for (const struct face *face = agent->router.faces; face; face = face_next(face))
		count += is_on_demand(face);
	return count < agent->config->on_demand_faces &&
	       HASH_COUNT(agent->router.faces) < slots * 7 / 8;
}

struct face *on_demand_new(struct agent *agent, const struct face_uri *uri)
{
	struct on_demand *state = part_state(agent, &on_demand_part);
	struct face *face;

	if (!has_room(agent)) {
		if (!state->refused++ && agent->config->on_demand_faces)
			log_info(
				"no room for a face to %s; a larger --on-demand-faces lets more peers in",
				FACE_URI(uri));
		state->crowded = true;
		return NULL;
	}
	face = face_new(agent, &(struct face_config){ .uri = *uri, .persistency = FACE_ON_DEMAND });
	if (face)
		face->heard_ns = monotonic_ns();
	if (!evtimer_pending(state->sweep, NULL))
		evtimer_add(state->sweep, &sweep_interval);
	return face;
}

bool on_demand_expiry(const struct agent *agent, const struct face *face, uint64_t *left_ms)
{
	uint64_t idle_ns = monotonic_ns() - face->heard_ns;

	*left_ms = (idle_limit_ns(agent) - MIN(idle_ns, idle_limit_ns(agent))) / 1000000;
	return is_on_demand(face) && !face->stream;
}

/* Most packets never reach the agent, so the data path's counters tell. */
static uint64_t idle_ns(const struct agent *agent, struct face *face)
{
	struct ndn_face_counters traffic = { 0 };
	uint64_t now_ns = monotonic_ns();

	kernel_face_counters(&agent->kernel, face->slot, &traffic);
	if (!face->heard_ns || traffic.in.bytes != face->heard_bytes) {
		face->heard_bytes = traffic.in.bytes;
		face->heard_ns = now_ns;
	}
	return now_ns - face->heard_ns;
}

static void on_sweep(UNUSED_EVENT, void *context)
{
	struct agent *agent = context;
	struct on_demand *state = part_state(agent, &on_demand_part);
	uint64_t limit_ns =
		MIN(idle_limit_ns(agent), state->crowded ? CROWDED_IDLE_S * NS_PER_S : UINT64_MAX);

	for (struct face *face = agent->router.faces, *next; face; face = next) {
		next = face_next(face);
		if (!is_on_demand(face))
			continue;
		evtimer_add(state->sweep, &sweep_interval);
		/* A connection tells of its end, so it goes early only to make room. */
		if (idle_ns(agent, face) >= limit_ns && (!face->stream || state->crowded)) {
			face_destroy(agent, face);
			state->expired++;
		}
	}
	state->crowded = false;
}

static int on_demand_open(struct agent *agent, void *context)
{
	struct on_demand *state = context;

	state->sweep = evtimer_new(agent->events, on_sweep, agent);
	return state->sweep ? 0 : agent_no_memory();
}

/* For the faces that an earlier agent made. */
static void on_demand_start(struct agent *agent, UNUSED void *state)
{
	on_sweep(-1, 0, agent);
}

static void on_demand_close(UNUSED struct agent *agent, void *state)
{
	agent_event_free(((struct on_demand *)state)->sweep);
}

static const struct part_counter counters[] = {
	{ "on_demand_refused",
	  "Datagrams and connections of unknown peers for which there was no face",
	  offsetof(struct on_demand, refused), false },
	{ "on_demand_expired", "On-demand faces closed for being idle",
	  offsetof(struct on_demand, expired), false },
	{ 0 },
};

static const struct agent_part on_demand_part = {
	.state_size = sizeof(struct on_demand),
	.open = on_demand_open,
	.start = on_demand_start,
	.close = on_demand_close,
	.counters = counters,
};
AGENT_PART(on_demand_part);
