// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finds neighbours that fall silent while the carrier stays. The neighbour's data path answers a
 * greeting by itself, so a router whose agent has ended is not taken for dead. A face that is down
 * keeps its routes, and the strategies pass over it.
 */
#include "user/agent/endpoint.h"
#include "user/agent/part.h"
#include "user/util/log.h"

/* Greetings are counted rather than timed, so an agent that was held up blames nobody. */
#define GREETINGS_PER_INTERVAL 5

struct neighbour {
	uint64_t signs; /* Of life, as last counted. */
	unsigned int unanswered;
	bool watched; /* It is a neighbour, and its link is up. */
	bool silent;
};

struct greeter {
	struct agent *agent;
	struct event *tick;
	struct neighbour neighbours[NDN_FACES_MAX]; /* By slot. */
	uint64_t silent, losses;
};

static void greet(struct agent *agent, const struct face *face)
{
	uint8_t buffer[32];
	struct tlv_writer w = TLV_WRITER(buffer);
	size_t packet = tlv_open(&w, LP_PACKET, 0);

	tlv_put_nni(&w, LP_NEXT_HOP_FACE_ID, face->id);
	tlv_put_nni(&w, LP_GREETING, LP_GREETING_ASK);
	tlv_close(&w, packet);
	endpoint_send(agent, tlv_written(&w));
}

static void neighbour_forget(struct greeter *greeter, struct neighbour *neighbour)
{
	greeter->silent -= neighbour->silent;
	*neighbour = (struct neighbour){ 0 };
}

static void silence_set(struct greeter *greeter, struct face *face, bool silent)
{
	if (greeter->neighbours[face->slot].silent == silent)
		return;
	greeter->neighbours[face->slot].silent = silent;
	greeter->silent += silent ? 1 : -1;
	greeter->losses += silent;
	log_info("%s: %s", FACE_NAME(face),
		 silent ? "the neighbour does not answer; its routes are withdrawn"
			: "the neighbour answers again; its routes are restored");
	face_publish(greeter->agent, face);
}

/* Data and Nacks are answers too, which spares a link so full that it drops greetings. */
static void neighbour_review(struct greeter *greeter, struct face *face)
{
	struct neighbour *neighbour = &greeter->neighbours[face->slot];
	struct ndn_face_counters traffic;
	uint64_t signs;

	/* One that has never answered is a forwarder that does not know greetings. */
	if (kernel_face_counters(&greeter->agent->kernel, face->slot, &traffic) ||
	    !traffic.greetings)
		return;
	signs = traffic.greetings + traffic.in.packets[NDN_DATA] + traffic.in.packets[NDN_NACK];
	if (signs != neighbour->signs)
		neighbour->unanswered = 0;
	else if (!neighbour->silent)
		neighbour->unanswered++;
	neighbour->signs = signs;
	silence_set(greeter, face, neighbour->unanswered >= GREETINGS_PER_INTERVAL - 1);
}

static void on_tick(UNUSED_EVENT, void *context)
{
	struct greeter *greeter = context;

	for (struct face *face = greeter->agent->router.faces; face; face = face_next(face)) {
		if (!greeter->neighbours[face->slot].watched)
			continue;
		neighbour_review(greeter, face);
		greet(greeter->agent, face);
	}
}

/* A link whose carrier returns starts with a clean record. */
static void face_adjust(struct agent *agent, void *state, const struct face *face,
			struct face_spec *spec)
{
	const uint16_t watched = NDN_FACE_UP | NDN_FACE_NEIGHBOUR;
	struct greeter *greeter = state;
	struct neighbour *neighbour = &greeter->neighbours[face->slot];

	if ((spec->flags & watched) == watched && agent->config->dead_interval_s)
		neighbour->watched = true;
	else
		neighbour_forget(greeter, neighbour);
	if (neighbour->silent)
		spec->flags &= ~NDN_FACE_UP;
}

static void on_face(UNUSED struct agent *agent, void *state, struct face *face,
		    enum face_event event)
{
	struct greeter *greeter = state;

	if (event == FACE_DESTROYED)
		neighbour_forget(greeter, &greeter->neighbours[face->slot]);
}

/* Four go unanswered within five ticks of a failure. */
static void greeter_schedule(struct agent *agent, void *state)
{
	uint64_t tick_ms =
		(uint64_t)(agent->config->dead_interval_s * 1000) / GREETINGS_PER_INTERVAL;
	const struct timeval tick = timeval_of_ms(tick_ms ?: 1);
	struct greeter *greeter = state;

	if (agent->config->dead_interval_s)
		event_add(greeter->tick, &tick);
	else
		event_del(greeter->tick);
}

static int greeter_open(struct agent *agent, void *state)
{
	struct greeter *greeter = state;

	greeter->agent = agent;
	greeter->tick = event_new(agent->events, -1, EV_PERSIST, on_tick, greeter);
	return greeter->tick ? 0 : agent_no_memory();
}

static void greeter_close(UNUSED struct agent *agent, void *state)
{
	struct greeter *greeter = state;

	agent_event_free(greeter->tick);
}

static const struct part_counter counters[] = {
	{ "neighbours_silent", "Faces that are down because greetings go unanswered",
	  offsetof(struct greeter, silent), true },
	{ "neighbours_lost", "Times that a neighbour has stopped answering greetings",
	  offsetof(struct greeter, losses), false },
	{ 0 },
};

static const struct agent_part part = {
	.state_size = sizeof(struct greeter),
	.open = greeter_open,
	.start = greeter_schedule,
	.close = greeter_close,
	.reload = greeter_schedule,
	.face_adjust = face_adjust,
	.face_event = on_face,
	.counters = counters,
};
AGENT_PART(part);
