/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Name prefixes in canonical order, as a skip list. In that order the extensions of a prefix
 * follow it directly, so a subtree is a range, and a name needs no nodes for its ancestors.
 */
#ifndef NDNXDP_RIB_PREFIX_TREE_H
#define NDNXDP_RIB_PREFIX_TREE_H

#include "user/ndn/name.h"

#define PREFIX_TREE_LEVELS 13 /* Each has a quarter of the nodes below it. */

struct prefix_node {
	struct prefix_node *parent; /* The longest shorter prefix that the tree holds. */
	struct prefix_node **next;  /* One for each of its levels. */
	struct span name;
};

/* All zeros is an empty tree. */
struct prefix_tree {
	struct prefix_node *first[PREFIX_TREE_LEVELS];
	uint32_t count;
	unsigned short dice[3];
};

int prefix_compare(struct span a, struct span b);

struct prefix_node *prefix_tree_find(const struct prefix_tree *tree, struct span name);

/* Adds an absent name. Its node leads a zeroed object of the given size. NULL: out of memory. */
struct prefix_node *prefix_tree_insert(struct prefix_tree *tree, struct span name, size_t size);
void prefix_tree_remove(struct prefix_tree *tree, struct prefix_node *node);
void prefix_tree_clear(struct prefix_tree *tree);

/* Whether a node, which may be NULL, is at or under a prefix. */
static inline bool prefix_covers(const struct prefix_node *prefix, const struct prefix_node *node)
{
	return node && name_starts_with(node->name, prefix->name);
}

#endif
