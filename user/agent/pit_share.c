// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/pit_share.h"

#include <sys/param.h>

#include "user/agent/part.h"
#include "user/datapath/pit_census.h"
#include "user/ndn/message.h"
#include "user/util/util.h"

#define BLOCKED_MAX 16
#define RECOUNT_MS_MIN 10
#define RECOUNT_DUTY 20 /* Counting takes at most one part in this many of the agent's time. */

struct pit_share {
	struct event *recount;
	uint32_t admitted; /* Since the last count. */
	unsigned int blocked_count;
	uint64_t blocked[BLOCKED_MAX];
	uint64_t refused;
};

struct holder {
	uint64_t owner;
	uint32_t held, share;
};

static const struct agent_part pit_share_part;

/* An ordinary user's connections share one allowance. */
static uint64_t owner_of(const struct face *face)
{
	return face_is_local(face) && !face->privileged ? face->peer.uid : face->id << 32;
}

static uint32_t capacity_of(const struct agent *agent)
{
	return agent->kernel.tables.pit_count * NDN_PIT_WAYS;
}

/* Returns how many there are. */
static unsigned int holders_list(const struct agent *agent, const uint32_t *held,
				 struct holder *holders)
{
	unsigned int count = 0;

	for (const struct face *face = agent->router.faces; face; face = face_next(face)) {
		unsigned int at = 0;

		if (!face->stream || !held[face->slot])
			continue;
		while (at < count && holders[at].owner != owner_of(face))
			at++;
		if (at == count)
			holders[count++] = (struct holder){ .owner = owner_of(face),
							    .share = capacity_of(agent) /
								     (face->privileged ? 2 : 4) };
		holders[at].held += held[face->slot];
	}
	return count;
}

/* Otherwise a new connection would bring a new allowance. */
static void orphans_reclaim(struct agent *agent, const uint32_t *held)
{
	uint64_t orphans = 0;

	for (unsigned int slot = 1; slot < NDN_FACES_MAX; slot++)
		orphans += agent->router.slots[slot] ? 0 : held[slot];
	if (orphans > capacity_of(agent) / 8)
		pit_expire_orphans(&agent->kernel.tables);
}

static void on_recount(UNUSED_EVENT, void *agent)
{
	struct pit_share *share = part_state(agent, &pit_share_part);
	uint64_t start_ns = monotonic_ns();
	struct holder holders[NDN_FACES_MAX];
	uint32_t held[NDN_FACES_MAX];
	struct timeval wait;
	unsigned int count;

	pit_census(&((struct agent *)agent)->kernel.tables, held);
	orphans_reclaim(agent, held);
	count = holders_list(agent, held, holders);
	share->admitted = share->blocked_count = 0;
	for (unsigned int i = 0; i < count && share->blocked_count < BLOCKED_MAX; i++)
		if (holders[i].held >= holders[i].share)
			share->blocked[share->blocked_count++] = holders[i].owner;
	wait = timeval_of_ms(
		MAX(RECOUNT_MS_MIN, (monotonic_ns() - start_ns) * RECOUNT_DUTY / 1000000));
	if (share->blocked_count)
		evtimer_add(share->recount, &wait);
}

static bool is_interest(struct span wire)
{
	struct link_headers link;
	struct span packet;

	/* Fragments could make one. */
	return *wire.data != TLV_DATA && !message_unwrap(wire, &link, &packet) && packet.len &&
	       (link.frag_count > 1 || (!link.nack && *packet.data == TLV_INTEREST));
}

/* No Nack is sent: consumers would answer it at once, and use up their retries. */
bool pit_share_admit(struct agent *agent, const struct face *face, struct span packet)
{
	struct pit_share *share = part_state(agent, &pit_share_part);

	if (!is_interest(packet))
		return true;
	for (unsigned int i = 0; i < share->blocked_count; i++) {
		if (share->blocked[i] == owner_of(face)) {
			share->refused++;
			return false;
		}
	}
	if (++share->admitted > capacity_of(agent) / 8)
		on_recount(-1, 0, agent);
	return true;
}

static int share_open(struct agent *agent, void *state)
{
	struct pit_share *share = state;

	share->recount = evtimer_new(agent->events, on_recount, agent);
	return share->recount ? 0 : agent_no_memory();
}

static void share_close(UNUSED struct agent *agent, void *state)
{
	agent_event_free(((struct pit_share *)state)->recount);
}

static const struct part_counter counters[] = {
	{ "interests_over_share", "Interests dropped because their sender held too much of the PIT",
	  offsetof(struct pit_share, refused), false },
	{ 0 },
};

static const struct agent_part pit_share_part = {
	.state_size = sizeof(struct pit_share),
	.open = share_open,
	.close = share_close,
	.counters = counters,
};
AGENT_PART(pit_share_part);
