/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A network: named nodes and undirected links, from a file or a generator. Nodes are numbered in
 * the natural order of their names and links are sorted, so nothing depends on the order of a
 * file's lines. A topology never changes once loaded, so threads may share it.
 */
#ifndef NDNXDP_PLAN_TOPOLOGY_H
#define NDNXDP_PLAN_TOPOLOGY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TOPOLOGY_NODES_MAX 20000
#define TOPOLOGY_LINKS_MAX 200000
#define TOPOLOGY_FILE_MAX (32 << 20) /* Bytes. */
#define TOPOLOGY_NAME_MAX 255	     /* Bytes. */

/* The cache of every node when none has cache=: its size is the caller's to choose. */
#define TOPOLOGY_CACHE_DEFAULT (-1)

/* All zeros, or a NULL pointer, asks for the defaults. */
struct topology_options {
	const char *format;   /* NULL: told from the content. */
	const char *encoding; /* For a file that is not Unicode. */
	const char *weight;   /* The link attribute that paths add up. NULL: they count hops. */
	uint64_t seed;	      /* Of the random generators. */
	bool connected;	      /* A generator draws until it is; a file that is not is refused. */
	bool largest;	      /* Keep only the largest connected part. */
	bool merge_locations; /* Rocketfuel: one node per location. */
};

struct topology_neighbour {
	uint32_t node;
	uint32_t link; /* Index into topology.links. */
};

struct topology_node {
	char *name;	 /* Printable UTF-8. It may hold spaces, slashes, quotes and markup. */
	char *key;	 /* The name in lower case. */
	char **prefixes; /* Sorted URIs that begin with "/", not checked further. */
	uint32_t prefix_count;
	uint32_t users; /* Consumers. 1 everywhere when no node has users=. */
	int64_t cache;	/* Slots, or TOPOLOGY_CACHE_DEFAULT. 0 when only other nodes have cache=. */
	uint32_t part;	/* Its connected part, numbered from 0 in the order of the nodes. */
	uint32_t degree;
	struct topology_neighbour *neighbours; /* In ascending order. */
};

struct topology_link {
	uint32_t a, b;	   /* a < b. There are no loops and no parallel links. */
	uint32_t delay_us; /* One way; 0 if not given. */
	uint64_t cost;	   /* 1, or the weight times cost_unit: integers, so equal paths tie. */
};

struct topology {
	uint32_t node_count; /* At least 1. */
	uint32_t link_count;
	uint32_t part_count;
	bool weighted;
	uint64_t cost_unit; /* The least power of ten that makes every weight whole. */
	struct topology_node *nodes;
	struct topology_link *links;
	struct topology_neighbour *adjacency; /* Holds all the nodes' neighbours. */
};

/*
 * @spec is a file's path, or string:N, tree:K,DEPTH, ba:N,M, er:N,P or geo:N,RADIUS, whose nodes
 * are n0, n1 and so on. Returns 0, or a negative errno that it has reported.
 */
int topology_load(const char *spec, const struct topology_options *options,
		  struct topology **topology);

/* The same for a file's bytes. @source names them in messages. */
int topology_parse(const char *source, const void *bytes, size_t len,
		   const struct topology_options *options, struct topology **topology);

void topology_free(struct topology *topology);
bool topology_is_generator(const char *spec);

/* Returns the number of the node with this name, in any case, or -ENOENT. Reports nothing. */
int topology_find(const struct topology *topology, const char *name);

/* Returns the link between two nodes, or NULL. */
const struct topology_link *topology_link_between(const struct topology *topology, uint32_t a,
						  uint32_t b);

static inline uint64_t topology_cache_slots(const struct topology_node *node, uint64_t fallback)
{
	return node->cache == TOPOLOGY_CACHE_DEFAULT ? fallback : (uint64_t)node->cache;
}

#endif
