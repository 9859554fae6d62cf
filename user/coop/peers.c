// SPDX-License-Identifier: GPL-2.0-or-later
/* Whom a controller listens to, and what their digests do to its knowledge. */
#include <math.h>
#include <sys/param.h>

#include "user/coop/controller.h"

/* A peer may miss two rounds, and be late for the third. */
#define SILENCE_HALF_ROUNDS 7
#define INTERVAL_MAX_MS 86400000

/* CENC prefers caches that have no users of their own, if the topology has any. */
static bool has_core_caches(const struct topology *topology)
{
	for (uint32_t v = 0; v < topology->node_count; v++)
		if (topology->nodes[v].cache && !topology->nodes[v].users)
			return true;
	return false;
}

/* The nearest node after "last", in the order of distances and then of numbers. */
static uint32_t next_nearest(const struct coop *coop, uint32_t last, bool cache, bool edge,
			     bool core_only)
{
	const struct topology *topology = coop->config.atlas->topology;
	uint64_t floor = coop->reach[last].distance, least = PLAN_UNREACHABLE;
	uint32_t nearest = PLAN_NO_NODE;

	for (uint32_t v = 0; v < topology->node_count; v++) {
		const struct topology_node *node = &topology->nodes[v];
		uint64_t distance = coop->reach[v].distance;

		if (distance >= least || distance < floor || (distance == floor && v <= last))
			continue;
		if (node->users ? edge || (cache && node->cache && !core_only)
				: cache && node->cache) {
			nearest = v;
			least = distance;
		}
	}
	return nearest;
}

void peers_choose(struct coop *coop)
{
	const struct topology *topology = coop->config.atlas->topology;
	bool core_only = !is_nice(coop) && has_core_caches(topology);
	unsigned int caches = 0, edges = 0;
	uint32_t v = coop->config.node;

	coop->peers[0] =
		(struct peer){ .node = v, .is_edge = topology->nodes[v].users, .alive = true };
	coop->peers[0].bit = coop->slots && !(core_only && topology->nodes[v].users);
	coop->peer_count = 1;
	while ((v = next_nearest(coop, v, caches < COOP_PEERS_MAX, edges < COOP_PEERS_MAX,
				 core_only)) != PLAN_NO_NODE) {
		const struct topology_node *node = &topology->nodes[v];
		struct peer *peer = &coop->peers[coop->peer_count++];

		*peer = (struct peer){ .node = v,
				       .is_edge = node->users && edges < COOP_PEERS_MAX };
		coop->peer_of_node[v] = peer - coop->peers;
		edges += peer->is_edge;
		if (node->cache && !(core_only && node->users) && caches < COOP_PEERS_MAX) {
			coop->node_of_bit[caches] = v;
			peer->bit = 1ULL << caches++;
		}
	}
}

static struct peer *peer_find(struct coop *coop, uint32_t node)
{
	return coop->peer_of_node[node] ? &coop->peers[coop->peer_of_node[node]] : NULL;
}

static void holding_set(struct coop *coop, struct peer *peer, struct span name, bool held)
{
	struct known *item = known_get(coop, name, ROOM_PEER_HOLDINGS);

	if (!item || held == !!(item->holders & peer->bit))
		return;
	if (!held || claims_add(&peer->held, (struct claim_entry){ .item = item }))
		item->holders ^= peer->bit;
	known_touch(coop, item);
}

static void holdings_forget(struct coop *coop, struct peer *peer)
{
	claims_for_each(entry, &peer->held) {
		entry->item->holders &= ~peer->bit;
		known_touch(coop, entry->item);
	}
	claims_cut(coop, &peer->held, 0);
}

static void holdings_take(struct coop *coop, struct peer *peer, struct digest *digest)
{
	struct digest_entry entry = { 0 };

	while (digest_next(digest, &entry))
		holding_set(coop, peer, digest_name(&entry), entry.flags & DIGEST_HELD);
}

static bool wants_holdings(const struct coop *coop, const struct peer *peer)
{
	return is_nice(coop) && peer->bit &&
	       (coop->slots || coop->peers[0].is_edge || coop->demand.requests);
}

/* No digest will replace what is heard this way, so the bit itself holds the reference. */
void coop_hear(struct coop *coop, uint32_t node, struct span name, bool held)
{
	const struct peer *peer = peer_find(coop, node);
	struct known *item = peer && wants_holdings(coop, peer)
				     ? known_get(coop, name, ROOM_PEER_HOLDINGS)
				     : NULL;

	if (!item || held == !!(item->holders & peer->bit))
		return;
	item->holders ^= peer->bit;
	item->references += held ? 1 : -1;
	known_touch(coop, item);
}

static void rates_add(struct coop *coop, const struct peer *peer, double sign)
{
	if (!is_nice(coop))
		return;
	coop->rates_changed = true;
	claims_for_each(entry, &peer->demand) {
		entry->item->rate += sign * entry->count * peer->rate / peer->total;
		known_touch(coop, entry->item);
	}
}

static void demand_forget(struct coop *coop, struct peer *peer)
{
	rates_add(coop, peer, -1);
	claims_cut(coop, &peer->demand, 0);
	free(peer->labels);
	peer->labels = NULL;
	peer->labels_len = 0;
	peer->total = peer->rate = 0;
}

void peer_take_demand(struct coop *coop, struct peer *peer, struct digest *digest)
{
	struct digest_entry entry = { 0 };

	coop->community.outdated |= !peer->total || peer == coop->peers;
	coop->community.news++;
	demand_forget(coop, peer);
	peer->total = fmax((double)digest->fields[DIGEST_TOTAL], 1);
	peer->rate = (double)digest->fields[DIGEST_RATE] / 1000;
	peer->labels = digest->labels.len ? malloc(digest->labels.len) : NULL;
	if (peer->labels) {
		peer->labels_len = digest->labels.len;
		memcpy(peer->labels, digest->labels.data, peer->labels_len);
	}
	while (digest_next(digest, &entry)) {
		struct known *item = known_get(coop, digest_name(&entry), ROOM_PEER_DEMAND);

		if (item)
			claims_add(&peer->demand,
				   (struct claim_entry){ item, entry.count, entry.flags });
	}
	rates_add(coop, peer, 1);
}

/* A core router takes an interest in the edges only while they steer Interests to it. */
static bool hears_edges(const struct coop *coop)
{
	const struct demand *demand = &coop->demand;

	if (is_nice(coop))
		return coop->slots && !demand->given && !(coop->policy.flags & NDN_POLICY_LRU);
	return coop->peers[0].is_edge ||
	       (demand->served_round && coop->round < demand->served_round + 4 * REFRESH_ROUNDS);
}

static bool wants_demand(const struct coop *coop, const struct peer *peer)
{
	return peer->is_edge && hears_edges(coop) &&
	       (is_nice(coop) || coop->peers[0].is_edge || peer->cache == coop->config.node + 1);
}

/* A community cache that has fallen silent is asked on, so that its return is noticed. */
static bool wants_news(const struct coop *coop, const struct peer *peer)
{
	return wants_holdings(coop, peer) || (peer->is_edge && hears_edges(coop)) ||
	       peer->node == coop->community.cache || (peer->bit && peer->silent);
}

static void peer_forget(struct coop *coop, struct peer *peer)
{
	holdings_forget(coop, peer);
	demand_forget(coop, peer);
	memset(peer->has, 0, sizeof(peer->has));
	memset(peer->offers, 0, sizeof(peer->offers));
	peer->community = peer->cache = 0;
	peer->alive = false;
	coop->community.outdated = true;
}

static uint64_t silence_ns(const struct coop *coop, uint64_t interval_ms)
{
	return MAX(coop->config.interval_ns, MIN(interval_ms, INTERVAL_MAX_MS) * 1000000) *
	       SILENCE_HALF_ROUNDS / 2;
}

void peers_round(struct coop *coop, uint64_t now_ns)
{
	for (struct peer *peer = coop->peers + 1; peer < coop->peers + coop->peer_count; peer++) {
		if (!wants_news(coop, peer)) {
			if (peer->alive)
				peer_forget(coop, peer);
			peer->until_ns = 0;
			continue;
		}
		peer->until_ns = peer->until_ns ?: now_ns + silence_ns(coop, 0);
		if (!peer->silent && peer->until_ns <= now_ns) {
			coop->status.peers_expired += peer->alive;
			peer->silent = true;
			peer_forget(coop, peer);
		}
		coop->config.fetch(coop->config.context, peer->node, DIGEST_NEWS, 0);
	}
}

static bool fetch_if_newer(struct coop *coop, const struct peer *peer, enum digest_kind kind)
{
	if (peer->offers[kind] <= peer->has[kind])
		return false;
	coop->config.fetch(coop->config.context, peer->node, kind, peer->offers[kind]);
	return true;
}

static void news_take(struct coop *coop, struct peer *peer, const uint64_t *fields, uint64_t now_ns)
{
	coop->community.outdated |=
		peer->silent || (peer->cache != fields[DIGEST_CACHE] && !coop->peers[0].is_edge);
	peer->alive = true;
	peer->silent = false;
	peer->until_ns = now_ns + silence_ns(coop, fields[DIGEST_INTERVAL_MS]);
	peer->community = fields[DIGEST_COMMUNITY];
	peer->cache = fields[DIGEST_CACHE];
	peer->offers[DIGEST_HOLDINGS] = fields[DIGEST_HOLDINGS_VERSION];
	peer->offers[DIGEST_CHANGES] = fields[DIGEST_CHANGES_VERSION];
	peer->offers[DIGEST_DEMAND] = fields[DIGEST_DEMAND_VERSION];
	/* It has started afresh, and has published nothing of the kind since. */
	if (!peer->offers[DIGEST_HOLDINGS])
		holdings_forget(coop, peer);
	if (!peer->offers[DIGEST_DEMAND] && peer->total)
		demand_forget(coop, peer);
	if (wants_demand(coop, peer))
		fetch_if_newer(coop, peer, DIGEST_DEMAND);
	if (wants_holdings(coop, peer) && !fetch_if_newer(coop, peer, DIGEST_HOLDINGS))
		fetch_if_newer(coop, peer, DIGEST_CHANGES);
}

static void digest_take(struct coop *coop, struct peer *peer, struct digest *digest,
			uint64_t now_ns)
{
	const uint64_t *fields = digest->fields;

	peer->has[fields[DIGEST_KIND]] = fields[DIGEST_VERSION];
	if (fields[DIGEST_KIND] == DIGEST_NEWS) {
		news_take(coop, peer, fields, now_ns);
	} else if (fields[DIGEST_KIND] == DIGEST_DEMAND) {
		peer_take_demand(coop, peer, digest);
	} else if (fields[DIGEST_KIND] == DIGEST_HOLDINGS) {
		holdings_forget(coop, peer);
		holdings_take(coop, peer, digest);
		peer->has[DIGEST_CHANGES] = fields[DIGEST_VERSION];
		fetch_if_newer(coop, peer, DIGEST_CHANGES);
	} else if (fields[DIGEST_HOLDINGS_VERSION] == peer->has[DIGEST_HOLDINGS]) {
		holdings_take(coop, peer, digest);
	}
}

enum coop_verdict coop_receive(struct coop *coop, uint32_t node, enum digest_kind kind,
			       struct span bytes, uint64_t now_ns)
{
	struct peer *peer = peer_find(coop, node);
	struct digest digest;
	uint64_t version;

	if (digest_decode(bytes, &digest))
		return COOP_MALFORMED;
	if (digest.fields[DIGEST_TOPOLOGY] != coop->config.atlas->fingerprint)
		return COOP_FOREIGN;
	version = digest.fields[DIGEST_VERSION];
	if (!peer || digest.fields[DIGEST_NODE] != node || digest.fields[DIGEST_KIND] != kind)
		return COOP_REPLAYED;
	if (version == peer->has[kind] || (kind != DIGEST_NEWS && !peer->alive))
		return COOP_UNCHANGED;
	if (version < peer->has[kind] || (kind != DIGEST_NEWS && version > peer->offers[kind]))
		return COOP_REPLAYED;
	digest_take(coop, peer, &digest, now_ns);
	return COOP_ACCEPTED;
}

void peers_release(struct coop *coop)
{
	for (struct peer *peer = coop->peers; peer < coop->peers + coop->peer_count; peer++) {
		free(peer->held.at);
		free(peer->demand.at);
		free(peer->labels);
	}
}
