/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The parts of a controller, for user/coop alone. */
#ifndef NDNXDP_COOP_CONTROLLER_H
#define NDNXDP_COOP_CONTROLLER_H

#include <string.h>

#include "user/coop/bandit.h"
#include "user/coop/coop.h"
#include "user/coop/wl.h"
#include "user/plan/common.h"
#include "user/util/ledger.h"

/* The store is read afresh, and nothing stays unpublished, after this many rounds. */
#define REFRESH_ROUNDS 16

/* A name that something refers to, or the stand-in for all others under an origin's prefix. */
struct known {
	uint64_t hash; /* The data path's. */
	struct known *next_dirty;
	struct holder_set *set;
	uint64_t holders;  /* The bits of the peers that have it. */
	uint64_t last_use; /* The number of its latest reported request. */
	double rate;	   /* Requests a second at all edges. */
	uint32_t origin;
	uint32_t references;
	uint32_t slot;		   /* In this router's store, plus 1. */
	uint32_t recent, previous; /* Users' requests in this epoch and the last. */
	float count;		   /* The same, halved after each epoch. */
	float served;		   /* Likewise, those that edges steered here. */
	float community;	   /* The sum of the members' counts. */
	float scratch;		   /* 0 between calls. */
	bool dirty : 1, is_route : 1, counted : 1, changed : 1, pinned : 1, rising_elsewhere : 1;
	uint8_t name_len;
	uint8_t name[];
};

/* Each entry holds a reference to its item. */
struct claims {
	struct claim_entry {
		struct known *item;
		float count;
		uint8_t flags; /* enum digest_flag */
	} * at;
	size_t count, room;
};

#define claims_for_each(entry, list)                 \
	for (struct claim_entry *entry = (list)->at; \
	     (entry) && entry != (list)->at + (list)->count; entry++)

struct peer {
	uint32_t node;
	uint64_t bit; /* Not 0 for a cache. A nearer one has a lower bit. */
	bool is_edge;
	bool alive;
	bool silent;	   /* It has been asked for long enough, and has not answered. */
	uint64_t until_ns; /* When it falls silent. 0 while it is not asked. */
	uint64_t has[DIGEST_KIND_COUNT], offers[DIGEST_KIND_COUNT]; /* Versions. */
	uint64_t community, cache;				    /* As in its news. */
	struct claims held; /* It includes items that have gone since the last holdings. */
	struct claims demand;
	double total, rate;
	uint8_t *labels;
	size_t labels_len;
};

struct edition {
	uint64_t version;
	uint8_t *bytes;
	size_t len;
};

struct demand {
	struct claims items;
	bool given;
	uint32_t epoch_len, epochs;
	uint64_t requests; /* All that were reported. */
	uint64_t unreported;
	uint32_t in_epoch, unpublished;
	double total;		 /* Of the items' counts, and of those that were dropped. */
	double offered, seconds; /* All users' requests and their time, halved alike. */
	uint64_t *history;	 /* The latest users' hashes, for Weisfeiler-Lehman. */
	uint64_t history_count, served_round;
};

/* A candidate for eviction, whose reward is whether it is asked for in time. */
struct trial {
	struct known *item;
	uint64_t start;
	union ndn_traits traits;
	uint8_t age;
};

struct training {
	struct bandit bandit;
	struct trial *trials; /* A ring. */
	uint64_t begun, ended;
	uint64_t sampled_at;
	uint32_t next_set;
};

struct community {
	uint32_t lowest, cache; /* PLAN_NO_NODE for none. */
	bool members[2 * COOP_PEERS_MAX + 1];
	unsigned int news; /* Changes to the peers' demand since the last clustering. */
	bool outdated;	   /* Who takes part has changed. */
	struct claims pins, counted;
	size_t next_prefetch;
	double prefetch_budget;
};

struct coop {
	struct coop_config config;
	struct ndn_policy policy;
	const struct nice_reach *reach; /* From here. */
	uint32_t slots, typical_slots;
	uint64_t round, round_ns, poll_ns, version;
	struct coop_status status;

	struct ledger items;	       /* By hash. */
	struct known *dirty, **routes; /* The routes are by origin. */
	struct known **stored;	       /* By slot. */
	size_t stored_count;
	struct claims changed;
	bool changes_unpublished;
	struct demand demand;

	/* This router comes first, and hears its own demand like any other's. */
	struct peer peers[2 * COOP_PEERS_MAX + 1];
	unsigned int peer_count;
	uint8_t *peer_of_node; /* 0 for no other peer. */
	uint32_t node_of_bit[COOP_PEERS_MAX];
	struct edition editions[DIGEST_KIND_COUNT][2]; /* The latest first. */

	/* NICE. */
	struct holder_set *sets;
	uint16_t *free_ids;
	uint32_t free_id_count;
	bool rates_changed;
	double full_rate; /* The rate that a popularity of 1 stands for. */

	/* CENC. */
	struct community community;
	struct training training;
};

static inline bool is_nice(const struct coop *coop)
{
	return coop->policy.scheme == NDN_SCHEME_NICE;
}

static inline struct span known_name(const struct known *item)
{
	return (struct span){ item->name, item->name_len };
}

/* How many eighths of the item table may be in use when a name is added for each reason. */
enum known_room {
	ROOM_PEER_DEMAND = 6,
	ROOM_OWN_DEMAND = 7,
	ROOM_PEER_HOLDINGS = 8,
	ROOM_ALWAYS,
};

/* known.c. NULL: the name is under no origin's prefix, is too long, or finds no room. */
struct known *known_get(struct coop *coop, struct span name, enum known_room room);
struct known *known_find(const struct coop *coop, uint64_t hash);
void known_touch(struct coop *coop, struct known *item);
void known_touch_all(struct coop *coop);
void known_release(struct coop *coop, struct known *item); /* Touches it only if it is unused. */
void known_flush(
	struct coop *coop); /* Writes the advice on touched items, and frees unused ones. */
void known_free_all(struct coop *coop);
bool claims_add(struct claims *list, struct claim_entry entry);
void claims_cut(struct coop *coop, struct claims *list, size_t count);
void claims_sort_by_count(struct claims *list);

/* split.c */
struct split_choice {
	uint16_t value;
	double weight;
};
struct ndn_split split_of(const struct split_choice *choices, unsigned int count);
uint64_t origin_distance(const struct coop *coop, uint32_t origin);

/* holdings.c */
void holdings_rescan(struct coop *coop);
void holdings_publish(struct coop *coop);

/* demand.c */
void demand_count(struct coop *coop, struct span name, bool steered);
void demand_note_gap(struct coop *coop);
bool demand_is_rising(const struct coop *coop, const struct known *item);
void demand_round(struct coop *coop, double seconds, uint64_t unreported);

/* peers.c */
void peers_choose(struct coop *coop);
void peers_round(struct coop *coop, uint64_t now_ns);
void peers_release(struct coop *coop);
void peer_take_demand(struct coop *coop, struct peer *peer, struct digest *digest);

/* edition.c. It sorts the list by name, and returns the digest's bytes, or none. */
struct span edition_publish(struct coop *coop, enum digest_kind kind, struct digest *head,
			    struct claims *list);
void editions_release(struct coop *coop);

/* nice_advice.c. A note is what goes beside the item in the store. */
int nice_advice_init(struct coop *coop);
void nice_advice_release(struct coop *coop);
void nice_advice_rescale(struct coop *coop);
union ndn_item nice_advise(struct coop *coop, struct known *item, uint32_t *note);
void nice_withdraw(struct coop *coop, struct known *item);

/* community.c */
void community_cluster(struct coop *coop);
void community_choose_cache(struct coop *coop);

/* cenc_advice.c */
void cenc_round(struct coop *coop);
void cenc_pin(struct coop *coop);
void cenc_prefetch(struct coop *coop, double seconds);
union ndn_item cenc_advise(struct coop *coop, struct known *item, uint32_t *note);

/* training.c */
int training_init(struct coop *coop);
void training_settle(struct coop *coop); /* Before each request is counted. */
void training_poll(struct coop *coop);

#endif
