/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * For formats whose links refer to nodes by id, while people know them by label. It holds what a
 * reader finds, in any order, until all ids are known. The strings must outlive it.
 */
#ifndef NDNXDP_PLAN_ROSTER_H
#define NDNXDP_PLAN_ROSTER_H

#include "user/plan/draft.h"

/* A node or a link while it is being read. */
struct roster_item {
	const char *id, *label; /* Of a node. */
	struct draft_node node;
	const char *ends[2]; /* Of a link. */
	struct draft_link link;
	unsigned int line;
};

struct roster {
	struct draft *draft;
	struct roster_node *nodes;
	struct roster_link *links;
	size_t link_count, link_room;
	bool merge;   /* Nodes with one label are one node. Otherwise they are named LABEL#ID. */
	bool partial; /* Links to nodes that are not listed are dropped, not refused. */
};

/* Takes a node's label from an attribute called "label", or else from one called "name". */
void roster_item_label(struct roster_item *item, const char *key, const char *value);

/* Both take what the item holds and clear it, even when they fail. */
int roster_add_node(struct roster *roster, struct roster_item *item);
int roster_add_link(struct roster *roster, struct roster_item *item);
void roster_item_clear(struct roster_item *item);

/* Fills the draft unless @err is set, releases the roster, and returns the first error. */
int roster_close(struct roster *roster, int err);

#endif
