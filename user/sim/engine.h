/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The parts of one run, for user/sim alone. Functions that return an error have reported it. The
 * others leave theirs in sim->err, which ends the run.
 */
#ifndef NDNXDP_SIM_ENGINE_H
#define NDNXDP_SIM_ENGINE_H

#include "user/datapath/fib_table.h"
#include "user/datapath/host.h"
#include "user/plan/common.h"
#include "user/sim/chance.h"
#include "user/sim/queue.h"
#include "user/sim/sim.h"
#include "user/util/ledger.h"

/*
 * A router's face slots are one for each neighbour, in the topology's order, then its producer's,
 * then its users', then its agent's. Users share faces, since a router may have more of them than
 * it has slots.
 */
#define SIM_USER_FACES 4
#define SIM_DEGREE_MAX (NDN_FACES_MAX - SIM_USER_FACES - 3)

struct sim_node {
	struct host_router router;
	struct fib_table *fib;
	uint32_t degree;
	bool failed;
	bool serving; /* Its producer is up. */
	struct sim_node_counts counts;
};

struct sim_link {
	uint64_t delay_ns;
	uint16_t slots[2]; /* At the topology link's a and b. */
	bool failed;
};

/* An item's packets, one after the other. */
struct item_wire {
	uint16_t interest_len, data_len;
	uint16_t name_at, name_len, nonce_at;
	uint8_t bytes[];
};

struct item {
	struct item_wire *wire; /* NULL until it is first asked for. */
	uint32_t origin;
};

struct workload {
	struct chance chance;
	struct lottery ranks, nodes;
	uint32_t *item_of_rank;
	struct tastes *tastes; /* At most one of these two is not NULL. */
	struct log_walk *log_walk;
	uint64_t time_ns;
};

struct users {
	struct chance chance;
	unsigned int faces, turn;
	uint32_t nonce;
	struct ledger waiting; /* By node, face and item: the requests. */
	struct ledger held;    /* By the same: how many users hold it. */
	struct user_request *oldest, *youngest, *spares;
	uint64_t *holders; /* A key of the ledgers for each user that holds an item. */
	size_t holder_count, holder_room;
	uint64_t clock_ns;
};

/* NULL arrays mean that nothing will fail, so that copies need not be followed. */
struct survival {
	struct item_copies *items;
	uint32_t **stored; /* For each node and store slot: the item + 1, or 0. */
	uint64_t failure_ns;
};

/* Apart from the first, these leave the warm-up out. */
struct sim_counts {
	uint64_t total_hops;
	uint64_t requests, answers[SIM_SOURCE_COUNT], origin_requests, prefetches;
	uint64_t hops, wait_ns;
	uint64_t routed_hops, origin_hops; /* Of answered requests that once had a route. */
	uint64_t link_packets[NDN_KIND_COUNT];
};

struct sim {
	const struct sim_setup *setup;
	struct sim_scene *scene;
	const struct topology *topology;
	struct sim_rules rules;
	uint64_t seed;
	int err;

	uint64_t now_ns;
	uint64_t lifetime_ms; /* Of Interests. */
	bool has_delays;
	bool measuring; /* The warm-up is over. */
	struct queue queue;

	struct sim_node *nodes;
	struct sim_link *links;
	struct item *items;
	struct route_tree *trees; /* By origin. */
	struct workload workload;
	struct users users;
	struct survival survival;
	struct cooperation *cooperation; /* NULL unless a scheme of the run needs it. */
	struct baseline *baseline;	 /* Likewise. */
	struct sim_counts counts;
};

static inline void sim_out_of_memory(struct sim *sim)
{
	sim->err = sim->err ?: sim_no_memory();
}

static inline uint16_t producer_slot(const struct sim_node *node)
{
	return node->degree + 1;
}

static inline uint16_t user_slot(const struct sim_node *node, unsigned int face)
{
	return producer_slot(node) + 1 + face;
}

static inline uint16_t agent_slot(const struct sim_node *node)
{
	return user_slot(node, SIM_USER_FACES);
}

static inline uint16_t link_slot(const struct sim *sim, uint32_t link, uint32_t node)
{
	return sim->links[link].slots[sim->topology->links[link].b == node];
}

/* network.c: builds the routers and links. */
int network_build(struct sim *sim);
void network_release(struct sim *sim);
void network_set_face(struct sim *sim, uint32_t node, uint16_t slot, bool up);
int network_set_policy(struct sim *sim, const struct ndn_policy *policy);
uint64_t network_memory_bytes(const struct sim_scene *scene, const struct sim_setup *setup);

/* traffic.c: carries frames. An injected packet is queued; the caller may still change its bytes.
 */
uint8_t *traffic_inject(struct sim *sim, uint32_t node, uint16_t slot, struct sim_label label,
			struct span packet);
void traffic_run(struct sim *sim, uint64_t until_ns);

/* catalogue.c: the items. An application that lacks one refuses it. */
int catalogue_build(struct sim *sim);
void catalogue_release(struct sim *sim);
const struct item_wire *catalogue_wire(struct sim *sim, uint32_t item);
void catalogue_answer(struct sim *sim, uint32_t node, uint16_t slot, struct sim_label label);
void catalogue_refuse(struct sim *sim, uint32_t node, uint16_t slot, struct sim_label label,
		      struct span interest);

static inline struct span item_name(const struct item_wire *wire)
{
	return (struct span){ wire->bytes + wire->name_at, wire->name_len };
}

static inline struct span item_data(const struct item_wire *wire)
{
	return (struct span){ wire->bytes + wire->interest_len, wire->data_len };
}

/* routes.c: a router gets a route when the first Interest that needs it arrives. */
int routes_build(struct sim *sim);
void routes_release(struct sim *sim);
void routes_supply(struct sim *sim, uint32_t node, uint32_t item);
void routes_forget(struct sim *sim);
uint64_t routes_memory_bytes(const struct sim_scene *scene, const struct sim_setup *setup);

/* From a user at a node that has been supplied, before any failure. 0 if there never was a path. */
unsigned int routes_origin_hops(const struct sim *sim, uint32_t node, uint32_t item);

/* workload.c: who asks for what, and when. */
int workload_build(struct sim *sim);
void workload_release(struct sim *sim);
int workload_skip_failed(struct sim *sim);
struct sim_request workload_next(struct sim *sim, uint64_t number);

struct ranked_item {
	double share;
	uint32_t item;
};

/* All items, the most wanted first, as the run starts. The caller frees it. NULL sets sim->err. */
struct ranked_item *workload_popularity(struct sim *sim);

/* tastes.c: planted communities, and the walk over their items. */
int tastes_build(struct sim *sim);
void tastes_release(struct sim *sim);
uint32_t tastes_next(struct sim *sim, uint32_t node, uint64_t number);
const uint32_t *tastes_ranking(const struct sim *sim, uint32_t node);
uint32_t tastes_group(const struct sim *sim, uint32_t node);
uint64_t tastes_memory_bytes(const struct sim_scene *scene, const struct sim_setup *setup);

/* log_walk.c: the walk over a trace's items. */
int log_walk_build(struct sim *sim);
void log_walk_release(struct sim *sim);
struct sim_request log_walk_next(struct sim *sim);

/* cooperation.c: the agents' part in NICE and CENC. The second group needs sim->cooperation. */
int cooperation_build(struct sim *sim);
void cooperation_release(struct sim *sim);
void cooperation_measure(const struct sim *sim, double *value);

int cooperation_set_policy(struct sim *sim, const struct ndn_policy *policy);
void cooperation_run(struct sim *sim, uint64_t until_ns);
void cooperation_settle(struct sim *sim); /* With exact knowledge, spreads the latest changes. */
void cooperation_note_item(struct sim *sim, uint32_t item);
void cooperation_note_faces(struct sim *sim);
void cooperation_note_slot(struct sim *sim, uint32_t node, uint32_t slot);

/* baselines.c: placements that the simulator makes itself. */
int baseline_build(struct sim *sim);
void baseline_release(struct sim *sim);
void baseline_follow(struct sim *sim, uint32_t item); /* After each request. */

/* users.c: each asks for one item, and may then keep it until it leaves. */
void users_start(struct sim *sim);
void users_release(struct sim *sim);
void users_request(struct sim *sim, uint32_t node, uint32_t item);
void users_receive(struct sim *sim, uint32_t node, uint16_t slot, struct sim_label label,
		   struct span packet);
bool users_hold(const struct sim *sim, uint32_t node, uint16_t slot, uint32_t item);
void users_leave(struct sim *sim, uint64_t until_ns);
void users_drop_failed(struct sim *sim);

/* failures.c */
int failures_check(const struct topology *topology, const struct sim_setup *setup);
int failures_apply(struct sim *sim);

/* survival.c: how long the copies of an item outlast its origin. */
int survival_build(struct sim *sim);
void survival_release(struct sim *sim);
void survival_count(struct sim *sim, uint32_t item, int change, uint64_t time_ns);
void survival_note_stored(struct sim *sim, uint32_t node, uint32_t item);
void survival_note_failures(struct sim *sim);
void survival_measure(const struct sim *sim, struct sim_result *result);

#endif
