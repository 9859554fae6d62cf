// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/rib/prefix_tree.h"

#include <stdlib.h>
#include <string.h>

int prefix_compare(struct span a, struct span b)
{
	size_t shared = a.len < b.len ? a.len : b.len;
	int order = shared ? memcmp(a.data, b.data, shared) : 0;

	return order ?: (a.len > b.len) - (a.len < b.len);
}

/* Finds the last node before a name on each level; NULL where there is none. */
static void seek(const struct prefix_tree *tree, struct span name,
		 struct prefix_node *before[PREFIX_TREE_LEVELS])
{
	struct prefix_node *at = NULL;

	for (int level = PREFIX_TREE_LEVELS - 1; level >= 0; level--) {
		struct prefix_node *next = at ? at->next[level] : tree->first[level];

		while (next && prefix_compare(next->name, name) < 0) {
			at = next;
			next = at->next[level];
		}
		before[level] = at;
	}
}

static struct prefix_node **link_after(struct prefix_tree *tree, struct prefix_node *node,
				       int level)
{
	return node ? &node->next[level] : &tree->first[level];
}

struct prefix_node *prefix_tree_find(const struct prefix_tree *tree, struct span name)
{
	struct prefix_node *before[PREFIX_TREE_LEVELS], *node;

	seek(tree, name, before);
	node = before[0] ? before[0]->next[0] : tree->first[0];
	return node && !prefix_compare(node->name, name) ? node : NULL;
}

static void reparent(const struct prefix_node *top, const struct prefix_node *from,
		     struct prefix_node *to)
{
	for (struct prefix_node *node = top->next[0]; prefix_covers(top, node);
	     node = node->next[0])
		if (node->parent == from)
			node->parent = to;
}

static struct prefix_node *node_new(struct span name, size_t size, int levels)
{
	size_t name_at = size + levels * sizeof(struct prefix_node *);
	struct prefix_node *node = calloc(1, name_at + name.len);
	uint8_t *bytes = (uint8_t *)node;

	if (!node)
		return NULL;
	node->next = (struct prefix_node **)(bytes + size);
	node->name = (struct span){ bytes + name_at, name.len };
	if (name.len)
		memcpy(bytes + name_at, name.data, name.len);
	return node;
}

struct prefix_node *prefix_tree_insert(struct prefix_tree *tree, struct span name, size_t size)
{
	int levels =
		1 + __builtin_ctzl(nrand48(tree->dice) | 1L << 2 * (PREFIX_TREE_LEVELS - 1)) / 2;
	struct prefix_node *before[PREFIX_TREE_LEVELS], *node = node_new(name, size, levels);

	if (!node)
		return NULL;
	seek(tree, name, before);
	for (int level = 0; level < levels; level++) {
		node->next[level] = *link_after(tree, before[level], level);
		*link_after(tree, before[level], level) = node;
	}
	/* Every ancestor of a node is its predecessor or an ancestor of that. */
	node->parent = before[0];
	while (node->parent && !prefix_covers(node->parent, node))
		node->parent = node->parent->parent;
	reparent(node, node->parent, node);
	tree->count++;
	return node;
}

void prefix_tree_remove(struct prefix_tree *tree, struct prefix_node *node)
{
	struct prefix_node *before[PREFIX_TREE_LEVELS];

	reparent(node, node, node->parent);
	seek(tree, node->name, before);
	for (int level = 0; level < PREFIX_TREE_LEVELS; level++)
		if (*link_after(tree, before[level], level) == node)
			*link_after(tree, before[level], level) = node->next[level];
	tree->count--;
	free(node);
}

void prefix_tree_clear(struct prefix_tree *tree)
{
	for (struct prefix_node *node = tree->first[0], *next; node; node = next) {
		next = node->next[0];
		free(node);
	}
	*tree = (struct prefix_tree){ 0 };
}
