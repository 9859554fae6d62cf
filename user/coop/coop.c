// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <sys/param.h>

#include "user/coop/controller.h"
#include "user/datapath/item_table.h"
#include "user/datapath/scheme.h"

#define ITEMS_MIN 8192
#define ITEMS_MAX (1 << 20)
#define ITEMS_PER_SLOT 4

/* An epoch is long enough to tell a store's worth of items from the rest. */
#define EPOCH_MIN 1000
#define EPOCH_PER_SLOT 10

/* The mean size of the topology's stores, or this router's where the topology gives none. */
static uint32_t slots_typical(const struct topology *topology, uint32_t own, uint32_t *caches)
{
	uint64_t sum = 0;

	*caches = 0;
	for (uint32_t v = 0; v < topology->node_count; v++) {
		*caches += topology->nodes[v].cache != 0;
		sum += MIN(topology_cache_slots(&topology->nodes[v], own), TABLES_CACHE_MAX);
	}
	return MAX(*caches ? sum / *caches : 0, own);
}

void coop_table_sizes(const struct ndn_policy *policy, const struct topology *topology,
		      struct table_sizes *sizes)
{
	uint64_t items;
	uint32_t caches;

	if (!scheme_cooperates(policy) || !topology)
		return;
	items = slots_typical(topology, sizes->cache, &caches);
	items *= (uint64_t)ITEMS_PER_SLOT * MIN(caches, COOP_PEERS_MAX);
	sizes->items = MIN(ITEMS_MIN + items, ITEMS_MAX);
	sizes->nodes = topology->node_count;
}

static void advice_clear(struct coop *coop)
{
	const struct tables *tables = coop->config.tables;

	tables->settings->coop.lease_ns = 0;
	tables->settings->coop.self = coop->config.node + 1;
	item_table_clear(tables);
	memset(tables->holders, 0, tables->holders_count * sizeof(*tables->holders));
	memset(tables->targets, 0, tables->targets_count * sizeof(*tables->targets));
	for (int ring = 0; ring < NDN_RING_COUNT; ring++)
		tables->rings[ring].tail = tables->rings[ring].head;
}

static int coop_init(struct coop *coop)
{
	struct atlas *atlas = coop->config.atlas;
	uint32_t caches;

	coop->policy = coop->config.tables->settings->policy;
	coop->slots = coop->config.tables->settings->cs_slots;
	coop->typical_slots = slots_typical(atlas->topology, coop->slots, &caches);
	coop->demand.epoch_len = MAX(EPOCH_MIN, EPOCH_PER_SLOT * coop->typical_slots);
	coop->community.lowest = coop->community.cache = PLAN_NO_NODE;
	coop->reach = nice_reach(atlas->nice, coop->config.node);
	if (!coop->reach)
		return -ERANGE;
	coop->routes = calloc(atlas->origins.count + 1, sizeof(struct known *));
	coop->stored = calloc(coop->slots + 1, sizeof(struct known *));
	if (!coop->routes || !coop->stored ||
	    !NEW_ARRAY(coop->peer_of_node, atlas->topology->node_count))
		return plan_no_memory();
	peers_choose(coop);
	advice_clear(coop);
	return nice_advice_init(coop) ?: training_init(coop);
}

int coop_create(const struct coop_config *config, struct coop **result)
{
	struct coop *coop = calloc(1, sizeof(*coop));
	int err;

	if (!coop)
		return plan_no_memory();
	coop->config = *config;
	err = coop_init(coop);
	if (err)
		coop_free(coop);
	else
		*result = coop;
	return err;
}

void coop_free(struct coop *coop)
{
	if (!coop)
		return;
	known_free_all(coop);
	nice_advice_release(coop);
	peers_release(coop);
	editions_release(coop);
	free(coop->training.trials);
	free(coop->community.pins.at);
	free(coop->community.counted.at);
	free(coop->demand.items.at);
	free(coop->demand.history);
	free(coop->changed.at);
	free(coop->stored);
	free(coop->routes);
	free(coop->peer_of_node);
	free(coop);
}

static bool report_is_complete(const __u32 *sequence, uint32_t place)
{
	return __atomic_load_n(sequence, __ATOMIC_ACQUIRE) == place + 1;
}

/* The room is given back only at the end, so that one call reads one ring's worth at most. */
static void requests_read(struct coop *coop)
{
	const struct tables *tables = coop->config.tables;
	struct ndn_ring *ring = &tables->rings[NDN_RING_REQUESTS];
	uint32_t place = ring->tail;

	for (;; place++) {
		const struct ndn_request_report *report =
			&tables->requests[place % tables->requests_count];

		if (!report_is_complete(&report->sequence, place))
			break;
		demand_count(coop, (struct span){ report->name, report->name_len },
			     report->steered);
	}
	if (place - ring->tail == tables->requests_count)
		demand_note_gap(coop);
	__atomic_store_n(&ring->tail, place, __ATOMIC_RELEASE);
}

static void changes_read(struct coop *coop)
{
	const struct tables *tables = coop->config.tables;
	struct ndn_ring *ring = &tables->rings[NDN_RING_CHANGES];
	uint32_t place = ring->tail;

	for (; report_is_complete(&tables->changes[place % tables->changes_count].sequence, place);
	     place++)
		coop_slot_changed(coop, tables->changes[place % tables->changes_count].slot);
	__atomic_store_n(&ring->tail, place, __ATOMIC_RELEASE);
}

void coop_poll(struct coop *coop, uint64_t now_ns, uint64_t lease_ns)
{
	double seconds = coop->poll_ns ? (double)(now_ns - coop->poll_ns) / 1e9 : 0;

	coop->poll_ns = now_ns;
	requests_read(coop);
	changes_read(coop);
	if (coop->rates_changed)
		nice_advice_rescale(coop);
	known_flush(coop);
	coop->config.tables->settings->coop.lease_ns = lease_ns;
	if (!is_nice(coop)) {
		training_poll(coop);
		cenc_prefetch(coop, seconds);
	}
}

/* Changes that are older than the holdings are of no use. */
static void news_publish(struct coop *coop)
{
	uint64_t holdings = coop->editions[DIGEST_HOLDINGS][0].version;
	uint64_t changes = coop->editions[DIGEST_CHANGES][0].version;
	struct digest news = { .fields = {
				       [DIGEST_HOLDINGS_VERSION] = holdings,
				       [DIGEST_CHANGES_VERSION] = changes > holdings ? changes : 0,
				       [DIGEST_DEMAND_VERSION] =
					       coop->editions[DIGEST_DEMAND][0].version,
				       [DIGEST_INTERVAL_MS] = coop->config.interval_ns / 1000000,
				       [DIGEST_COMMUNITY] = coop->community.lowest + 1,
				       [DIGEST_CACHE] = coop->community.cache + 1,
			       } };

	edition_publish(coop, DIGEST_NEWS, &news, &(struct claims){ 0 });
}

void coop_round(struct coop *coop, uint64_t now_ns, uint64_t version, uint64_t unreported)
{
	uint64_t elapsed_ns = coop->round ? now_ns - coop->round_ns : coop->config.interval_ns;

	coop->round_ns = now_ns;
	coop->version = MAX(version, coop->version + 1);
	if (coop->round % REFRESH_ROUNDS == 0)
		holdings_rescan(coop);
	holdings_publish(coop);
	demand_round(coop, (double)MAX(elapsed_ns, 1) / 1e9, unreported);
	if (!is_nice(coop))
		cenc_round(coop);
	news_publish(coop);
	peers_round(coop, now_ns);
	coop->round++;
}

struct coop_status coop_status(const struct coop *coop)
{
	struct coop_status status = coop->status;

	for (unsigned int i = 1; i < coop->peer_count; i++)
		status.peers += coop->peers[i].alive;
	for (unsigned int i = 0; i < coop->peer_count; i++)
		status.members += coop->community.members[i];
	status.items = coop->items.used;
	status.pinned = coop->community.pins.count;
	status.community = coop->community.lowest;
	status.cache = coop->community.cache;
	return status;
}
