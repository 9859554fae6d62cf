// SPDX-License-Identifier: GPL-2.0-or-later
/* Counts the reported requests, ages the counts by epochs, and publishes them. */
#include <math.h>
#include <sys/param.h>

#include "user/coop/controller.h"

#define COUNT_FORGOTTEN 0.2F
#define RISING_REQUESTS 3
#define NEWS_REQUESTS 100 /* Fewer say too little to be worth a digest. */
#define HISTORY_LEN 8192

/* CENC needs only the head of the distribution: what pins and likeness depend on. */
#define CENC_LISTED_MIN 512
#define CENC_LISTED_PER_SLOT 4

static bool counted_add(struct coop *coop, struct known *item)
{
	if (!item->counted)
		item->counted =
			claims_add(&coop->demand.items, (struct claim_entry){ .item = item });
	known_touch(coop, item);
	return item->counted;
}

void coop_set_popularity(struct coop *coop, struct span name, double share)
{
	struct demand *demand = &coop->demand;
	struct known *item = known_get(coop, name, ROOM_OWN_DEMAND);

	demand->given = true;
	demand->total = 2.0 * demand->epoch_len;
	if (item && counted_add(coop, item))
		item->count += (float)(share * demand->total);
}

static void history_add(struct coop *coop, uint64_t hash)
{
	struct demand *demand = &coop->demand;

	if (coop->policy.flags & NDN_POLICY_WL &&
	    (demand->history || NEW_ARRAY(demand->history, HISTORY_LEN)))
		demand->history[demand->history_count++ % HISTORY_LEN] = hash;
}

void demand_note_gap(struct coop *coop)
{
	history_add(coop, 0);
}

void demand_count(struct coop *coop, struct span name, bool steered)
{
	struct demand *demand = &coop->demand;
	struct known *item;

	if (is_nice(coop) && steered)
		return;
	item = known_get(coop, name, ROOM_OWN_DEMAND);
	training_settle(coop);
	demand->requests++;
	demand->in_epoch++;
	if (steered) {
		demand->served_round = coop->round + 1;
	} else {
		demand->offered++;
		demand->unpublished++;
		demand->total += !demand->given;
		history_add(coop, item ? item->hash : 0);
	}
	if (!item || !counted_add(coop, item))
		return;
	item->last_use = demand->requests;
	item->served += steered;
	item->recent += !steered;
	item->count += !steered && !demand->given;
}

bool demand_is_rising(const struct coop *coop, const struct known *item)
{
	return coop->demand.epochs && item->recent >= RISING_REQUESTS &&
	       item->recent >= 2 * item->previous;
}

static void epoch_end(struct coop *coop)
{
	struct demand *demand = &coop->demand;
	size_t kept = 0;

	claims_for_each(entry, &demand->items) {
		struct known *item = entry->item;

		item->count /= demand->given ? 1 : 2;
		item->served /= 2;
		item->previous = item->recent;
		item->recent = 0;
		known_touch(coop, item);
		if (item->count + item->served >
		    (demand->given && item->count ? 0 : COUNT_FORGOTTEN)) {
			demand->items.at[kept++] = *entry;
			continue;
		}
		item->count = item->served = 0;
		item->counted = false;
		known_release(coop, item);
	}
	demand->items.count = kept;
	demand->total /= demand->given ? 1 : 2;
	demand->offered /= 2;
	demand->seconds /= 2;
	demand->in_epoch = 0;
	demand->epochs++;
}

/* An item's scratch is its place in the graph plus 1. Older requests count less, as in epochs. */
static size_t labels_compute(struct coop *coop, const struct claims *ranked, uint8_t *labels)
{
	const struct demand *demand = &coop->demand;
	struct wl_graph *graph = demand->history ? calloc(1, sizeof(*graph)) : NULL;
	unsigned int next = 0;
	size_t len;

	if (!graph)
		return 0;
	graph->count = MIN(ranked->count, WL_NODES);
	for (unsigned int i = 0; i < graph->count; i++) {
		graph->names[i] = atlas_hash(known_name(ranked->at[i].item));
		ranked->at[i].item->scratch = (float)i + 1;
	}
	for (uint64_t age = 1; age <= MIN(demand->history_count, HISTORY_LEN); age++) {
		const struct known *item = known_find(
			coop, demand->history[(demand->history_count - age) % HISTORY_LEN]);
		unsigned int place = item ? (unsigned int)item->scratch : 0;

		if (place && next)
			graph->follows[place - 1][next - 1] +=
				exp2f(-floorf((float)age / (float)demand->epoch_len));
		next = place;
	}
	for (unsigned int i = 0; i < graph->count; i++)
		ranked->at[i].item->scratch = 0;
	len = wl_labels(graph, labels);
	free(graph);
	return len;
}

static void wanted_rank(struct coop *coop, struct claims *ranked)
{
	claims_for_each(entry, &coop->demand.items) {
		struct known *item = entry->item;

		if (item->count > (is_nice(coop) || coop->demand.given ? 0 : 1))
			claims_add(ranked, (struct claim_entry){ item, item->count,
								 demand_is_rising(coop, item)
									 ? DIGEST_RISING
									 : 0 });
	}
	claims_sort_by_count(ranked);
	if (is_nice(coop)) {
		claims_cut(coop, ranked, coop->config.tables->settings->coop.items / 4);
		return;
	}
	claims_cut(coop, ranked,
		   MAX(CENC_LISTED_MIN, (size_t)CENC_LISTED_PER_SLOT * coop->typical_slots));
	/* One request says nothing of the next. */
	for (size_t i = 0; i < MIN(ranked->count, coop->slots / 2); i++)
		if (coop->demand.given || ranked->at[i].count >= 2)
			ranked->at[i].flags |= DIGEST_PINNED;
}

static void demand_publish(struct coop *coop)
{
	struct demand *demand = &coop->demand;
	uint8_t labels[WL_LABEL_BYTES];
	struct digest digest = { 0 };
	struct claims ranked = { 0 };

	wanted_rank(coop, &ranked);
	digest.labels = (struct span){ labels, labels_compute(coop, &ranked, labels) };
	digest.fields[DIGEST_TOTAL] = llround(demand->total);
	digest.fields[DIGEST_RATE] = llround(1000 * demand->offered / demand->seconds);
	if (!digest_decode(edition_publish(coop, DIGEST_DEMAND, &digest, &ranked), &digest))
		peer_take_demand(coop, &coop->peers[0], &digest);
	claims_cut(coop, &ranked, 0);
	free(ranked.at);
	demand->unpublished = 0;
}

/*
 * Demand is the largest digest, so it goes out only when half of it is new, or when the rate
 * has halved. That is often at first, and then once in an epoch.
 */
static bool publishing_is_due(const struct coop *coop)
{
	const struct demand *demand = &coop->demand;

	if (!demand->offered || (demand->given && is_nice(coop)))
		return false;
	if (demand->unpublished >= fmax(demand->total / 2, NEWS_REQUESTS) ||
	    (!coop->peers[0].total && (demand->given || coop->round % REFRESH_ROUNDS == 0)))
		return true;
	return (demand->unpublished && demand->in_epoch >= demand->epoch_len) ||
	       2 * demand->offered / demand->seconds < coop->peers[0].rate;
}

void demand_round(struct coop *coop, double seconds, uint64_t unreported)
{
	struct demand *demand = &coop->demand;

	if (coop->round)
		demand->offered += (double)(unreported - demand->unreported);
	demand->unreported = unreported;
	/* The time before the first user is no part of the rate. */
	demand->seconds = demand->offered ? demand->seconds + seconds : 0;
	if (publishing_is_due(coop))
		demand_publish(coop);
	if (demand->in_epoch >= demand->epoch_len)
		epoch_end(coop);
}
