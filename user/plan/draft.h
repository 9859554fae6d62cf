/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A topology under construction. Readers and generators add nodes and links in any order, and
 * draft_finish() gives the canonical form. Errors are reported at the line that @text is on.
 */
#ifndef NDNXDP_PLAN_DRAFT_H
#define NDNXDP_PLAN_DRAFT_H

#include <uthash.h>

#include "user/plan/common.h"
#include "user/plan/topology.h"
#include "user/util/text.h"

#define DRAFT_KEY_SIZE (2 * TOPOLOGY_NAME_MAX)

/* Attributes that go by several names. */
#define DRAFT_DELAY_KEYS "delay|latency"
#define DRAFT_WEIGHT_KEYS "weight|cost|metric"

#define draft_too_many(draft, limit, what)                                                      \
	text_fail((draft)->text, "more than the limit of %d %s; plan a smaller network", limit, \
		  what)

struct draft_node {
	struct topology_node node;
	unsigned int declared_line; /* 0 if it is only mentioned. */
	uint32_t name_uses;	    /* How often the spelling in node.name was seen. */
	bool has_users, has_cache;
	bool dropped; /* Left out of the topology, and its links too. */
};

/* All zeros is a link with no attributes. */
struct draft_link {
	uint32_t ends[2];
	double delay_ms;
	double weight; /* Of the attribute that the options ask for; 0 if missing. */
	bool has_delay;
	unsigned int line;
};

struct draft_link_entry {
	struct draft_link link;
	UT_hash_handle hh;
};

struct draft {
	struct text *text;
	const struct topology_options *options;
	struct draft_node *nodes;
	uint32_t node_count;
	struct draft_name *spellings, *keys;
	struct draft_link_entry *links;
};

/* These three return a node's index. Names that differ only in case are one node. */
int draft_mention(struct draft *draft, const char *name);
int draft_declare(struct draft *draft, const char *name);    /* Refuses a second declaration. */
int draft_find(const struct draft *draft, const char *name); /* Or -ENOENT, not reported. */

/* Drops a loop. Of parallel links, the lightest and then the fastest stays. */
int draft_add_link(struct draft *draft, const struct draft_link *link);
const struct draft_link *draft_find_link(const struct draft_link_entry *links, uint32_t a,
					 uint32_t b);
void draft_free_links(struct draft_link_entry **links);

/* Attributes that mean nothing here are ignored, as are empty values. */
int draft_node_attribute(struct draft *draft, struct draft_node *node, const char *key,
			 const char *value);
int draft_link_attribute(struct draft *draft, struct draft_link *link, const char *key,
			 const char *value);

/* Moves attributes that were read before the node's name was known. */
void draft_take_attributes(struct draft_node *node, struct draft_node *from);

/* Gives each node its connected part in part[], and returns how many there are. */
uint32_t draft_parts(const struct draft *draft, uint32_t *part);

/* Moves the nodes into a new topology. The draft must still be released. */
int draft_finish(struct draft *draft, struct topology **topology);
void draft_release(struct draft *draft);
void topology_node_release(struct topology_node *node);

#endif
