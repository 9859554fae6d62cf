/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One router's controller for NICE or CENC. It reads the data path's reports, writes its advice,
 * and trades digests with its peers. It has no clock and no transport, so an agent and the
 * simulator run the same code. Where memory or the item table runs out, it does with less.
 */
#ifndef NDNXDP_COOP_COOP_H
#define NDNXDP_COOP_COOP_H

#include "user/coop/atlas.h"
#include "user/coop/digest.h"
#include "user/datapath/tables.h"
#include "user/rib/route_plan.h"

#define COOP_PEERS_MAX 64 /* The nearest caches that it hears, and as many edges. */
#define COOP_INTERVAL_DEFAULT_S 1.0
#define COOP_PREFETCH_RATE_DEFAULT 1000

struct coop;

struct coop_config {
	struct atlas *atlas;
	uint32_t node;
	struct tables *tables; /* With the policy set. */
	uint64_t interval_ns;  /* Between calls of coop_round(). */
	double prefetch_rate;  /* Interests a second. */

	void *context;
	/* Asks for a peer's digest. coop_receive() may follow at once, later or never. */
	void (*fetch)(void *context, uint32_t node, enum digest_kind kind, uint64_t version);
	/* Sends an Interest from the agent's face. */
	void (*prefetch)(void *context, struct span name);
	/* If not NULL, it learns what the store gains and loses. */
	void (*changed)(void *context, struct span name, bool held);
};

struct coop_status {
	uint64_t peers; /* That have been heard lately. */
	uint64_t items, holder_sets, pinned;
	uint64_t members;	/* Of its community. */
	uint64_t items_dropped; /* For want of room. */
	uint64_t peers_expired, prefetches;
	uint32_t community; /* Its lowest node, or PLAN_NO_NODE. */
	uint32_t cache;	    /* The community's, or PLAN_NO_NODE. */
};

enum coop_verdict {
	COOP_ACCEPTED,
	COOP_UNCHANGED,
	COOP_MALFORMED,
	COOP_REPLAYED, /* It is older than one before it, or not the one that was asked for. */
	COOP_FOREIGN,  /* From a router with another topology. */
};

/* Sets the sizes that the scheme needs, from sizes->cache. It leaves other schemes' alone. */
void coop_table_sizes(const struct ndn_policy *policy, const struct topology *topology,
		      struct table_sizes *sizes);

/* Replaces whatever advice the tables hold. Returns 0 or an error that it has reported. */
int coop_create(const struct coop_config *config, struct coop **coop);

/* Takes NULL. The advice stays until its lease is over. */
void coop_free(struct coop *coop);

/* Lists the faces to neighbours, again whenever one goes up or down. Until this is called, nothing
 * is steered. */
void coop_set_faces(struct coop *coop, const struct neighbour_face *faces, size_t count);

/* Gives an item's share of all requests, from 0 to 1. From then on, demand is not measured. */
void coop_set_popularity(struct coop *coop, struct span name, double share);

/* Empties the rings, brings the advice up to date until "lease_ns", and prefetches. */
void coop_poll(struct coop *coop, uint64_t now_ns, uint64_t lease_ns);

/*
 * Publishes and fetches. "version" should grow from one life of the router to the next, and
 * "unreported" is the data path's count of requests that it did not report.
 */
void coop_round(struct coop *coop, uint64_t now_ns, uint64_t version, uint64_t unreported);

/* One of the last two digests of a kind, or none. Any version finds the latest news. */
struct span coop_digest(const struct coop *coop, enum digest_kind kind, uint64_t version);

/* Takes a digest that is known to come from some agent of this network. */
enum coop_verdict coop_receive(struct coop *coop, uint32_t node, enum digest_kind kind,
			       struct span bytes, uint64_t now_ns);

/* In place of all rounds and digests: a peer's store has changed, or one's own slot has. */
void coop_hear(struct coop *coop, uint32_t node, struct span name, bool held);
void coop_slot_changed(struct coop *coop, uint32_t slot);

struct coop_status coop_status(const struct coop *coop);

#endif
