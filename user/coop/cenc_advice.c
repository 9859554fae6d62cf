// SPDX-License-Identifier: GPL-2.0-or-later
/* CENC's advice: the way to the community cache, the pins, and what the bandit sees of each item.
 */
#include <math.h>
#include <sys/param.h>

#include "user/coop/controller.h"

#define COMMUNITY_HOLDERS 1 /* The only holder set. */
#define PREFETCH_BURST_S 0.1

static bool is_served(const struct coop *coop, const struct peer *peer)
{
	if (peer == coop->peers)
		return coop->community.cache == coop->config.node;
	return peer->cache == coop->config.node + 1;
}

static uint64_t community_of(const struct coop *coop, const struct peer *peer)
{
	return peer == coop->peers ? coop->community.lowest + 1 : peer->community;
}

/* Counts the demand of this edge's community and of those that this cache serves. */
static void community_count(struct coop *coop)
{
	struct claims *counted = &coop->community.counted;

	claims_for_each(entry, counted) {
		entry->item->community = 0;
		entry->item->rising_elsewhere = false;
		known_touch(coop, entry->item);
	}
	claims_cut(coop, counted, 0);
	for (unsigned int i = 0; i < coop->peer_count; i++) {
		bool served = i && is_served(coop, &coop->peers[i]);

		if (!served && !coop->community.members[i])
			continue;
		claims_for_each(entry, &coop->peers[i].demand) {
			struct known *item = entry->item;

			if (!item->community && !claims_add(counted, *entry))
				continue;
			item->community += entry->count;
			item->rising_elsewhere |= served && entry->flags & DIGEST_RISING;
			known_touch(coop, item);
		}
	}
}

static void pin(struct coop *coop, struct known *item)
{
	if (!item->pinned)
		item->pinned =
			claims_add(&coop->community.pins, (struct claim_entry){ .item = item });
	known_touch(coop, item);
}

/* The items that a community's members want most, where they have not pinned them themselves. */
static void pin_for_community(struct coop *coop, uint64_t community, size_t room)
{
	struct claims ranked = { 0 };

	for (const struct peer *peer = coop->peers; peer < coop->peers + coop->peer_count; peer++) {
		if (!is_served(coop, peer) || community_of(coop, peer) != community)
			continue;
		claims_for_each(entry, &peer->demand)
			if (!(entry->flags & DIGEST_PINNED) && !entry->item->pinned &&
			    (entry->item->scratch || claims_add(&ranked, *entry)))
				entry->item->scratch += entry->count;
	}
	claims_for_each(entry, &ranked) {
		entry->count = entry->item->scratch;
		entry->item->scratch = 0;
	}
	claims_sort_by_count(&ranked);
	for (size_t i = 0; i < MIN(ranked.count, room); i++)
		if (coop->demand.given || ranked.at[i].count >= 2)
			pin(coop, ranked.at[i].item);
	claims_cut(coop, &ranked, 0);
	free(ranked.at);
}

static unsigned int communities_served(const struct coop *coop, uint64_t *communities)
{
	unsigned int count = 0;

	for (const struct peer *peer = coop->peers; peer < coop->peers + coop->peer_count; peer++) {
		unsigned int i = 0;

		if (!is_served(coop, peer))
			continue;
		communities[count] = community_of(coop, peer);
		while (communities[i] != communities[count])
			i++;
		count += i == count;
	}
	return count;
}

/* Half the store is for pins. An edge that is also a community cache has up to a quarter more. */
void cenc_pin(struct coop *coop)
{
	struct community *community = &coop->community;
	uint64_t served[ARRAY_SIZE(coop->peers) + 1];
	unsigned int count = communities_served(coop, served);
	size_t room;

	claims_for_each(entry, &community->pins) {
		entry->item->pinned = false;
		known_touch(coop, entry->item);
	}
	claims_cut(coop, &community->pins, 0);
	claims_for_each(entry, &coop->peers[0].demand)
		if (entry->flags & DIGEST_PINNED)
			pin(coop, entry->item);
	room = (coop->slots - community->pins.count) / 2;
	for (unsigned int i = 0; i < count; i++)
		pin_for_community(coop, served[i], room / count);
	community->next_prefetch = 0;
}

static void cache_announce(struct coop *coop)
{
	uint32_t cache = coop->community.cache;
	struct split_choice only = { cache + 1, 1 };

	coop->config.tables->holders[COMMUNITY_HOLDERS].nearest =
		split_of(&only, cache != PLAN_NO_NODE);
	known_touch_all(coop);
}

/* Clustering is the costly step, so it waits for news from half of the edges. */
void cenc_round(struct coop *coop)
{
	struct community *community = &coop->community;
	uint32_t cache = community->cache;
	unsigned int edges = 0;

	for (unsigned int i = 0; i < coop->peer_count; i++)
		edges += coop->peers[i].total > 0;
	if (!community->outdated &&
	    (!community->news || (2 * community->news < edges && coop->round % REFRESH_ROUNDS)))
		return;
	community->outdated = false;
	community->news = 0;
	community_cluster(coop);
	community_choose_cache(coop);
	if (community->cache != cache)
		cache_announce(coop);
	community_count(coop);
	cenc_pin(coop);
}

/* Each pin gets one Interest, and another only if it is still missing when pins are next chosen. */
void cenc_prefetch(struct coop *coop, double seconds)
{
	struct community *community = &coop->community;
	double rate = coop->config.prefetch_rate;

	community->prefetch_budget =
		fmin(community->prefetch_budget + rate * seconds,
		     rate ? fmax(rate * fmax(seconds, PREFETCH_BURST_S), 1) : 0);
	while (community->prefetch_budget >= 1 &&
	       community->next_prefetch < community->pins.count) {
		const struct known *item = community->pins.at[community->next_prefetch++].item;

		if (item->slot || !origin_distance(coop, item->origin))
			continue;
		community->prefetch_budget--;
		coop->status.prefetches++;
		coop->config.prefetch(coop->config.context, known_name(item));
	}
}

/* A count of 180 reaches the top. */
static uint8_t level_of(float count)
{
	return lrintf(fminf(2 * log2f(1 + count), NDN_LEVEL_MAX));
}

union ndn_item cenc_advise(struct coop *coop, struct known *item, uint32_t *note)
{
	uint64_t distance = origin_distance(coop, item->origin);
	uint32_t cache = coop->community.cache;
	union ndn_item advice = { 0 };
	union ndn_traits traits = {
		.local_level = level_of(item->count + item->served),
		.community_level = level_of(item->community / 4),
	};

	if (cache != PLAN_NO_NODE && cache != coop->config.node &&
	    coop->reach[cache].distance < distance) {
		advice.holders = COMMUNITY_HOLDERS;
		distance = coop->reach[cache].distance;
	}
	traits.cost =
		lrint(fmin(fmax((double)distance / coop->config.atlas->link_cost, 1), UINT8_MAX));
	traits.flags |= item->is_route ? NDN_TRAIT_ROUTE : 0;
	traits.flags |= item->pinned ? NDN_TRAIT_PINNED : 0;
	traits.flags |=
		item->rising_elsewhere || demand_is_rising(coop, item) ? NDN_TRAIT_RISING : 0;
	*note = advice.value = traits.word;
	return advice;
}
