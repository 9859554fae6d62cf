// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Ego betweenness with no topology. An agent asks each neighbour for its list under a name that it
 * has just made up, so the signed answer cannot be a replay. It asks now and then, and at once when
 * a neighbour says that its list has changed. A list counts for as long as its face is up: a
 * router forwards without its agent.
 */
#include <stdlib.h>

#include "user/agent/ego_list.h"
#include "user/agent/endpoint.h"
#include "user/agent/part.h"
#include "user/util/log.h"

#define EGO_PREFIX SPAN_LITERAL("\x08\x08localhop\x08\x06ndnxdp\x08\x03\x65go")
#define NEWS SPAN_LITERAL("changed")
#define ASK_INTERVAL_MS 5000
#define ASK_DELAY_MS 50 /* Gathers changes, and bounds what replayed news can cause. */
#define ASK_LIFETIME_MS 1000
#define DEGREE_MAX ((uint64_t)NDN_FACES_MAX)

struct peer {
	struct ego *ego;
	struct ego_list *list; /* NULL until it has answered. */
	bool up, warned;
};

struct ego {
	struct agent *agent;
	struct event *regular, *soon;
	bool active;
	bool news; /* The neighbours have not been told of the latest list. */
	struct ego_list own;
	struct peer peers[NDN_FACES_MAX]; /* By slot. */
	uint64_t neighbours, unconfirmed, rejected;
};

static uint64_t random_id(void)
{
	uint64_t id;

	arc4random_buf(&id, sizeof(id));
	return id ?: 1;
}

static const char *neighbour_of(const struct ego *ego, const struct face *face)
{
	return placement_neighbour(&ego->agent->placement, &face->config);
}

static bool is_link(const struct ego *ego, const struct face *face)
{
	return ego->peers[face->slot].up && neighbour_of(ego, face);
}

static void ask_soon(struct ego *ego)
{
	const struct timeval delay = timeval_of_ms(ASK_DELAY_MS);

	if (!evtimer_pending(ego->soon, NULL))
		evtimer_add(ego->soon, &delay);
}

/* Lists the neighbours once each, however many faces lead to them. */
static uint32_t lists_gather(const struct ego *ego, const struct ego_list **lists)
{
	const char *names[NDN_FACES_MAX];
	uint32_t count = 0, i;

	for (const struct face *face = ego->agent->router.faces; face; face = face_next(face)) {
		const struct ego_list *list = ego->peers[face->slot].list;

		if (!is_link(ego, face))
			continue;
		for (i = 0; i < count; i++)
			if (!strcasecmp(names[i], neighbour_of(ego, face)) ||
			    (list && lists[i] && lists[i]->id == list->id))
				break;
		lists[i] = i < count && lists[i] ? lists[i] : list;
		names[i] = neighbour_of(ego, face);
		count += i == count;
	}
	return count;
}

static void own_list_update(struct ego *ego, const struct ego_list *const *lists, uint32_t count)
{
	uint32_t heard = 0;

	for (uint32_t i = 0; i < count; i++) {
		if (!lists[i])
			continue;
		ego->news |= ego->own.neighbours[heard] != lists[i]->id;
		ego->own.neighbours[heard++] = lists[i]->id;
	}
	ego->news |= ego->own.count != heard;
	ego->neighbours = ego->own.count = heard;
	if (ego->news)
		ask_soon(ego);
}

static void recompute(struct ego *ego)
{
	struct ndn_policy *policy = &ego->agent->kernel.tables.settings->policy;
	const struct ego_list *lists[NDN_FACES_MAX];
	uint32_t count = lists_gather(ego, lists);
	struct ego_result result;

	own_list_update(ego, lists, count);
	if (ego_lists_evaluate(lists, count, &result))
		return;
	ego->unconfirmed = result.unconfirmed;
	/* With no plan, the only bound is that of a star with every face in use. */
	policy->centrality_max = DEGREE_MAX * (DEGREE_MAX - 1) / 2 * NDN_CENTRALITY_SCALE;
	policy->centrality = plan_centrality_units(result.centrality);
}

static void reject(struct peer *peer)
{
	struct ego *ego = peer->ego;
	const struct face *face = ego->agent->router.slots[peer - ego->peers];

	ego->rejected++;
	if (!peer->warned)
		log_info(
			"%s: its neighbour list is not valid; give both routers the same --key-file",
			FACE_NAME(face));
	peer->warned = true;
}

static void on_answer(struct agent *agent, void *context, const struct message *answer)
{
	struct peer *peer = context;
	struct ego_list list;

	if (!answer || answer->kind != MESSAGE_DATA)
		return;
	if (!hmac_data_valid(&answer->data, &agent->config->key) ||
	    ego_list_decode(answer->data.content, &list) || list.id == peer->ego->own.id) {
		reject(peer);
		return;
	}
	peer->warned = false;
	peer->list = peer->list ?: malloc(sizeof(list));
	if (peer->list)
		*peer->list = list;
	recompute(peer->ego);
}

static void ask(struct ego *ego, const struct face *face)
{
	struct endpoint_request request = {
		.interest = { .lifetime_ms = ASK_LIFETIME_MS,
			      .parameters = ego->news ? NEWS : SPAN_LITERAL("") },
		.by = face,
		.key = &ego->agent->config->key,
		.answer = on_answer,
		.context = &ego->peers[face->slot],
	};
	struct name_buf name;

	name_set(&name, EGO_PREFIX);
	name_append_number(&name, TLV_GENERIC_COMPONENT, random_id());
	request.interest.name = name_span(&name);
	endpoint_express(ego->agent, &request);
}

static void on_round(UNUSED_EVENT, void *context)
{
	struct ego *ego = context;

	for (const struct face *face = ego->agent->router.faces; face; face = face_next(face))
		if (is_link(ego, face))
			ask(ego, face);
	ego->news = false;
}

static void on_question(struct agent *agent, void *context, const struct message *request,
			struct face *from)
{
	uint8_t buffer[NDN_PACKET_MAX];
	struct tlv_writer content = TLV_WRITER(buffer);
	struct ego *ego = context;

	if (!hmac_interest_valid(&request->interest, &agent->config->key)) {
		if (from)
			reject(&ego->peers[from->slot]);
		return;
	}
	ego_list_encode(&content, &ego->own);
	endpoint_reply(
		agent, request,
		&(struct data){ .name = request->interest.name, .content = tlv_written(&content) },
		&agent->config->key);
	if (span_equal(request->interest.parameters, NEWS))
		ask_soon(ego);
}

static void peer_forget(struct ego *ego, struct peer *peer)
{
	endpoint_cancel(ego->agent, peer);
	free(peer->list);
	*peer = (struct peer){ .ego = ego };
}

static void peer_observe(struct ego *ego, const struct face *face)
{
	ego->peers[face->slot].up = ego->agent->kernel.tables.faces[face->slot].flags & NDN_FACE_UP;
}

static void on_face(UNUSED struct agent *agent, void *state, struct face *face,
		    enum face_event event)
{
	struct ego *ego = state;
	struct peer *peer = &ego->peers[face->slot];
	bool matters = peer->list || event == FACE_CHANGED || neighbour_of(ego, face);

	if (!ego->active)
		return;
	peer_forget(ego, peer);
	if (event != FACE_DESTROYED)
		peer_observe(ego, face);
	if (!matters)
		return;
	ego->news = true;
	recompute(ego);
}

static void ego_stop(struct agent *agent, struct ego *ego)
{
	for (size_t slot = 0; slot < ARRAY_SIZE(ego->peers); slot++)
		peer_forget(ego, &ego->peers[slot]);
	event_del(ego->regular);
	event_del(ego->soon);
	ego->neighbours = ego->unconfirmed = ego->own.count = 0;
	endpoint_unserve(agent, EGO_PREFIX);
}

/* The first round says "changed", since the neighbours have never heard this agent's id. */
static void ego_update(struct agent *agent, void *state)
{
	const struct timeval interval = timeval_of_ms(ASK_INTERVAL_MS);
	const struct placement *placement = &agent->placement;
	struct ego *ego = state;

	if (placement->topology || placement->policy.scheme != NDN_SCHEME_EGO) {
		if (ego->active)
			ego_stop(agent, ego);
		ego->active = false;
		return;
	}
	ego->active = ego->news = true;
	for (const struct face *face = agent->router.faces; face; face = face_next(face))
		peer_observe(ego, face);
	endpoint_serve(agent, EGO_PREFIX, on_question, ego);
	event_add(ego->regular, &interval);
	recompute(ego);
}

static int ego_open(struct agent *agent, void *state)
{
	struct ego *ego = state;

	ego->agent = agent;
	ego->own.id = random_id();
	for (size_t slot = 0; slot < ARRAY_SIZE(ego->peers); slot++)
		ego->peers[slot].ego = ego;
	ego->regular = event_new(agent->events, -1, EV_PERSIST, on_round, ego);
	ego->soon = evtimer_new(agent->events, on_round, ego);
	return ego->regular && ego->soon ? 0 : agent_no_memory();
}

static void ego_close(struct agent *agent, void *state)
{
	struct ego *ego = state;

	if (ego->active)
		ego_stop(agent, ego);
	agent_event_free(ego->regular);
	agent_event_free(ego->soon);
}

static const struct part_counter counters[] = {
	{ "ego_neighbours", "Neighbours whose signed list is in use",
	  offsetof(struct ego, neighbours), true },
	{ "ego_links_unconfirmed", "Links between neighbours that only one end claims",
	  offsetof(struct ego, unconfirmed), true },
	{ "ego_rejected", "Neighbour lists and questions with a bad signature or form",
	  offsetof(struct ego, rejected), false },
	{ 0 },
};

static const struct agent_part part = {
	.state_size = sizeof(struct ego),
	.open = ego_open,
	.start = ego_update,
	.close = ego_close,
	.reload = ego_update,
	.face_event = on_face,
	.counters = counters,
};
AGENT_PART(part);
