// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/topology.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "user/plan/draft.h"
#include "user/util/utf8.h"

void topology_node_release(struct topology_node *node)
{
	for (uint32_t i = 0; i < node->prefix_count; i++)
		free(node->prefixes[i]);
	free(node->prefixes);
	free(node->name);
	free(node->key);
}

void topology_free(struct topology *topology)
{
	if (!topology)
		return;
	for (uint32_t v = 0; v < topology->node_count; v++)
		topology_node_release(&topology->nodes[v]);
	free(topology->nodes);
	free(topology->links);
	free(topology->adjacency);
	free(topology);
}

static int compare_key(const void *key, const void *node)
{
	return strverscmp(key, ((const struct topology_node *)node)->key);
}

int topology_find(const struct topology *topology, const char *name)
{
	const struct topology_node *node;
	char key[DRAFT_KEY_SIZE];

	utf8_fold(name, key, sizeof(key));
	node = bsearch(key, topology->nodes, topology->node_count, sizeof(*node), compare_key);
	return node ? (int)(node - topology->nodes) : -ENOENT;
}

static int compare_neighbour(const void *node, const void *neighbour)
{
	return COMPARE(*(const uint32_t *)node,
		       ((const struct topology_neighbour *)neighbour)->node);
}

const struct topology_link *topology_link_between(const struct topology *topology, uint32_t a,
						  uint32_t b)
{
	const struct topology_node *node = &topology->nodes[a];
	const struct topology_neighbour *found =
		bsearch(&b, node->neighbours, node->degree, sizeof(*found), compare_neighbour);

	return found ? &topology->links[found->link] : NULL;
}
