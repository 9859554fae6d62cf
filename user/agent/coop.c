// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs the controller of NICE or CENC on the agent's clock. A reload starts it afresh. */
#include <math.h>
#include <sys/param.h>

#include "user/agent/coop_exchange.h"
#include "user/agent/endpoint.h"
#include "user/agent/node_routes.h"
#include "user/agent/part.h"
#include "user/coop/popularity.h"
#include "user/datapath/scheme.h"
#include "user/util/clock.h"
#include "user/util/log.h"

#define POLL_MS 50
#define LEASE_NS 3000000000ULL

struct cooperation {
	struct agent *agent;
	struct event *poll, *round;
	struct popularity popularity; /* Read ahead of the start or reload that takes it. */
	struct atlas atlas;
	struct coop *coop;
	struct exchange exchange;
	struct coop_status status;
	bool faces_changed;
};

static void on_fetch(void *context, uint32_t node, enum digest_kind kind, uint64_t version)
{
	exchange_fetch(&((struct cooperation *)context)->exchange, node, kind, version);
}

static void on_prefetch(void *context, struct span name)
{
	endpoint_express(((struct cooperation *)context)->agent,
			 &(struct endpoint_request){ .interest.name = name });
}

static void faces_tell(struct cooperation *c)
{
	const struct agent *agent = c->agent;
	struct neighbour_face faces[NDN_FACES_MAX];
	size_t count = placement_faces(&agent->placement, &agent->router, faces);

	coop_set_faces(c->coop, faces, count);
	c->faces_changed = false;
}

static void on_poll(UNUSED_EVENT, void *context)
{
	struct cooperation *c = context;
	uint64_t now_ns = monotonic_ns();

	if (c->faces_changed)
		faces_tell(c);
	coop_poll(c->coop, now_ns, now_ns + LEASE_NS);
}

static void community_log(const struct cooperation *c, const struct coop_status *status)
{
	if (status->cache == c->status.cache)
		return;
	if (status->cache == PLAN_NO_NODE)
		log_info("this edge has no community cache now");
	else
		log_info("this edge is in a community of %u, whose cache is %s",
			 (unsigned int)status->members,
			 c->atlas.topology->nodes[status->cache].name);
}

static void on_round(UNUSED_EVENT, void *context)
{
	struct cooperation *c = context;
	struct ndn_counters counters;
	struct coop_status status;

	if (kernel_counters(&c->agent->kernel, &counters))
		return;
	on_poll(-1, 0, c);
	coop_round(c->coop, monotonic_ns(), unix_time_ms(), counters.value[NDN_REQUEST_UNREPORTED]);
	status = coop_status(c->coop);
	community_log(c, &status);
	c->status = status;
}

static void cooperation_stop(struct cooperation *c)
{
	event_del(c->poll);
	event_del(c->round);
	exchange_stop(&c->exchange);
	coop_free(c->coop);
	c->coop = NULL;
	atlas_release(&c->atlas);
	c->status = (struct coop_status){ .cache = PLAN_NO_NODE };
}

static void popularity_hand_over(struct cooperation *c)
{
	size_t strays = 0;

	for (size_t i = 0; i < c->popularity.count; i++) {
		const struct popular_item *item = &c->popularity.items[i];

		strays += atlas_origin(&c->atlas, item->name) == ORIGIN_NONE;
		coop_set_popularity(c->coop, item->name, item->share);
	}
	if (strays)
		log_info(
			"%s: %zu of its %zu names are under no prefix= of the topology, and are ignored",
			c->agent->config->popularity, strays, c->popularity.count);
}

static bool has_prefixes(const struct topology *topology)
{
	for (uint32_t v = 0; v < topology->node_count; v++)
		if (topology->nodes[v].prefix_count)
			return true;
	return false;
}

static int cooperation_begin(struct cooperation *c)
{
	struct agent *agent = c->agent;
	uint64_t interval_ms = llround(agent->config->exchange_s * 1000);
	const struct timeval poll = timeval_of_ms(POLL_MS), round = timeval_of_ms(interval_ms);
	const struct coop_config config = {
		.atlas = &c->atlas,
		.node = agent->placement.node,
		.tables = &agent->kernel.tables,
		.interval_ns = interval_ms * 1000000,
		.prefetch_rate = (double)agent->config->prefetch_rate,
		.context = c,
		.fetch = on_fetch,
		.prefetch = on_prefetch,
	};
	int err = atlas_init(&c->atlas, agent->placement.topology);

	err = err ?: coop_create(&config, &c->coop) ?: exchange_start(&c->exchange, agent, c->coop);
	if (err)
		return err;
	if (!has_prefixes(agent->placement.topology))
		log_info(
			"caches cooperate only on names under a prefix= of the topology, and it has none");
	popularity_hand_over(c);
	c->faces_changed = true;
	on_round(-1, 0, c);
	return event_add(c->poll, &poll) || event_add(c->round, &round) ? agent_no_memory() : 0;
}

static void cooperation_update(struct agent *agent, void *state)
{
	bool wanted = scheme_cooperates(&agent->placement.policy);
	struct cooperation *c = state;

	cooperation_stop(c);
	node_routes_want(agent, wanted);
	if (wanted && cooperation_begin(c)) {
		cooperation_stop(c);
		log_info("this cache goes by its own counts until a reload");
	}
	popularity_release(&c->popularity);
}

static int popularity_load(struct popularity *popularity, const struct agent_config *config,
			   const struct placement *placement)
{
	popularity_release(popularity);
	if (!config->popularity || !scheme_cooperates(&placement->policy))
		return 0;
	return popularity_read(popularity, config->popularity, config->topology_options.encoding);
}

int coop_check(const struct agent_config *config, const struct placement *placement)
{
	struct popularity popularity = { 0 };
	int err = popularity_load(&popularity, config, placement);

	popularity_release(&popularity);
	return err;
}

static int cooperation_prepare(struct agent *agent, void *state, const struct agent_config *config,
			       const struct placement *placement)
{
	if (scheme_cooperates(&placement->policy) &&
	    tables_sizes(&agent->kernel.tables).nodes < placement->topology->node_count)
		return fail(
			-EINVAL,
			"scheme %s on this topology needs larger tables than the router has; restart it",
			config->scheme);
	return popularity_load(&((struct cooperation *)state)->popularity, config, placement);
}

static int cooperation_open(struct agent *agent, void *state)
{
	struct cooperation *c = state;

	c->agent = agent;
	c->poll = event_new(agent->events, -1, EV_PERSIST, on_poll, c);
	c->round = event_new(agent->events, -1, EV_PERSIST, on_round, c);
	if (!c->poll || !c->round)
		return agent_no_memory();
	return popularity_load(&c->popularity, agent->config, &agent->placement);
}

static void cooperation_close(UNUSED struct agent *agent, void *state)
{
	struct cooperation *c = state;

	if (c->coop)
		cooperation_stop(c);
	popularity_release(&c->popularity);
	agent_event_free(c->poll);
	agent_event_free(c->round);
}

static void on_face(struct agent *agent, void *state, struct face *face, enum face_event event)
{
	struct cooperation *c = state;

	c->faces_changed |=
		event == FACE_CHANGED || placement_neighbour(&agent->placement, &face->config);
}

#define STATUS(field) offsetof(struct cooperation, status.field)
#define EXCHANGE(field) offsetof(struct cooperation, exchange.counts.field)

static const struct part_counter counters[] = {
	{ "coop_peers", "Cooperating routers that have been heard lately", STATUS(peers), true },
	{ "coop_peers_expired", "Times that a peer fell silent and was forgotten",
	  STATUS(peers_expired), false },
	{ "coop_items", "Names and prefixes that the data path has advice on", STATUS(items),
	  true },
	{ "coop_items_dropped", "Mentions of a name for which the item table had no room",
	  STATUS(items_dropped), false },
	{ "coop_holder_sets", "Sets of holders in NICE's table", STATUS(holder_sets), true },
	{ "coop_community_size", "Edges in this edge's community", STATUS(members), true },
	{ "coop_pinned", "Items that CENC pins here", STATUS(pinned), true },
	{ "coop_prefetches", "Interests sent for pinned items", STATUS(prefetches), false },
	{ "digests_accepted", "Digests taken from peers", EXCHANGE(accepted), false },
	{ "digests_forged", "Digests refused for a bad signature", EXCHANGE(forged), false },
	{ "digests_replayed", "Digests refused as old or not the one asked for", EXCHANGE(replayed),
	  false },
	{ "digests_malformed", "Digests refused for their form", EXCHANGE(malformed), false },
	{ "digests_foreign", "Digests refused as those of another topology", EXCHANGE(foreign),
	  false },
	{ "digests_unanswered", "Digests that were asked for and did not come",
	  EXCHANGE(unanswered), false },
	{ "digest_requests_forged", "Interests for digests refused for a bad signature",
	  EXCHANGE(requests_forged), false },
	{ "digest_bytes_fetched", "Content bytes of digests received", EXCHANGE(bytes_fetched),
	  false },
	{ "digest_bytes_served", "Content bytes of digests sent", EXCHANGE(bytes_served), false },
	{ 0 },
};

static const struct agent_part part = {
	.state_size = sizeof(struct cooperation),
	.open = cooperation_open,
	.start = cooperation_update,
	.close = cooperation_close,
	.prepare = cooperation_prepare,
	.reload = cooperation_update,
	.face_event = on_face,
	.counters = counters,
};
AGENT_PART(part);
