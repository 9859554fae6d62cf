/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Routes and strategy choices by prefix, and the FIB that follows from them. Changes gather until
 * rib_commit(), so the data path sees no half-way state. Errors that are returned are reported.
 */
#ifndef NDNXDP_RIB_RIB_H
#define NDNXDP_RIB_RIB_H

#include "user/datapath/fib_table.h"
#include "user/rib/prefix_tree.h"

/* NFD's numbers, but for 251 to 254. Any other number is allowed too. */
enum rib_origin {
	RIB_ORIGIN_APP = 0,
	RIB_ORIGIN_CLIENT = 65,
	RIB_ORIGIN_NLSR = 128,
	RIB_ORIGIN_ANNOUNCEMENT = 129,
	RIB_ORIGIN_FIB = 251, /* Added by fib/add-nexthop. */
	RIB_ORIGIN_CONFIG = 252,
	RIB_ORIGIN_AGENT = 253,
	RIB_ORIGIN_TOPOLOGY = 254,
	RIB_ORIGIN_STATIC = 255,
};

enum rib_flag {
	RIB_CHILD_INHERIT = 1 << 0, /* Longer prefixes get this hop too. */
	RIB_CAPTURE = 1 << 1,	    /* The prefix takes no hops from shorter ones. */
};

enum rib_strategy {
	RIB_STRATEGY_INHERITED,
	RIB_STRATEGY_BEST_ROUTE,
	RIB_STRATEGY_MULTICAST,
};

/* Where the topology puts a prefix. */
enum rib_place {
	RIB_PLACE_INHERITED,
	RIB_PLACE_HERE,
	RIB_PLACE_ELSEWHERE,
};

/* Prefix, face and origin identify a route. */
struct rib_hop {
	uint64_t cost;
	uint64_t expiry_ns; /* On the monotonic clock; 0 for never. */
	uint16_t face;	    /* A slot. */
	uint16_t origin;
	uint8_t flags;
};

struct rib_route {
	struct rib_hop hop;
	struct rib_entry *entry;
	struct rib_route *next; /* Oldest first, which decides between equal costs. */
	struct rib_route *face_prev, *face_next;
	bool stale;
};

/* Each has exactly one FIB entry, so only a new prefix can find the FIB full. */
struct rib_entry {
	struct prefix_node node;
	struct rib_route *routes;
	struct rib_entry *next_changed;
	uint8_t strategy, place;
	uint8_t changes;
	bool strategy_configured; /* The strategy comes from the configuration file. */
};

/* Hears of each real change as it is made. */
struct rib_observer {
	void (*route)(void *context, const struct rib_route *route, bool removed);
	void (*strategy)(void *context, const struct rib_entry *entry);
	void *context;
};

struct rib_face {
	struct rib_route *routes; /* Those that expire come first. */
	uint32_t count;
};

struct rib {
	struct prefix_tree entries;
	struct rib_entry *changed;
	struct rib_face *faces;
	uint32_t face_slots;
	uint32_t capacity; /* In prefixes. */
	uint32_t strategy_count;
	uint64_t route_count;
	uint64_t expiry_ns; /* No route expires before this; 0 if none will. */
	struct fib_table *fib;
	struct rib_observer observer;
};

/* Starts with no FIB and no limit. */
int rib_init(struct rib *rib, uint32_t face_slots);
void rib_release(struct rib *rib);

/* Limits the prefixes to what a FIB can hold. Fails if there are more already. */
int rib_limit(struct rib *rib, uint32_t capacity);

/* Makes the tables' FIB equal to the RIB, and keeps it so. For "live", see fib_table_open(). */
int rib_attach(struct rib *rib, struct tables *tables, bool live);
int rib_commit(struct rib *rib);

/* Reads a URI that must be short enough for a route. */
int rib_prefix_parse(struct name_buf *prefix, const char *uri);

/* Adds or changes a route. -ENOSPC: the FIB is full. -EINVAL: not a prefix that it can hold. */
int rib_add(struct rib *rib, struct span prefix, const struct rib_hop *hop);
struct rib_route *rib_find_route(const struct rib *rib, struct span prefix, uint16_t face,
				 uint16_t origin);
void rib_remove(struct rib *rib, struct rib_route *route);
void rib_remove_face(struct rib *rib, uint16_t face);
void rib_expire(struct rib *rib, uint64_t now_ns);

int rib_set_strategy(struct rib *rib, struct span prefix, enum rib_strategy strategy);
int rib_set_place(struct rib *rib, struct span prefix, enum rib_place place);

/* Places and topology routes that are not set again between these two calls are removed. */
void rib_replan_begin(struct rib *rib);
void rib_replan_end(struct rib *rib);

/* Fails as adding this many new prefixes would. */
int rib_check_room(const struct rib *rib, uint32_t prefixes);

/* What the FIB holds for an entry. */
void rib_resolve(const struct rib_entry *entry, struct ndn_route *route);
void rib_resolve_costs(const struct rib_entry *entry, struct ndn_route *route,
		       uint64_t costs[NDN_NEXT_HOPS_MAX]);

int rib_strategy_parse(const char *text, enum rib_strategy *strategy);
const char *rib_strategy_name(enum rib_strategy strategy);

/* NULL for an origin that has only its number. */
const char *rib_origin_name(uint16_t origin);

static inline struct rib_entry *rib_find(const struct rib *rib, struct span prefix)
{
	return (struct rib_entry *)prefix_tree_find(&rib->entries, prefix);
}

/* Entries come in the canonical order of names. */
static inline struct rib_entry *rib_first(const struct rib *rib)
{
	return (struct rib_entry *)rib->entries.first[0];
}

static inline struct rib_entry *rib_next(const struct rib_entry *entry)
{
	return (struct rib_entry *)entry->node.next[0];
}

static inline struct rib_entry *rib_parent(const struct rib_entry *entry)
{
	return (struct rib_entry *)entry->node.parent;
}

#endif
