/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A router's tables as plain arrays: mapped from the kernel, or allocated for the host build. */
#ifndef NDNXDP_DATAPATH_TABLES_H
#define NDNXDP_DATAPATH_TABLES_H

#include <stdbool.h>
#include <stdint.h>

#include "include/counters.h"
#include "include/tables.h"

#define TABLES_DEFAULT_CACHE 65536
#define TABLES_DEFAULT_SIT 65536 /* For a router that does use it. */
#define TABLES_CACHE_MAX (1U << 24)
#define TABLES_PIT_MAX (1U << 22)
#define TABLES_FIB_MAX (1U << 24)

/* Capacities. Apart from cache, 0 asks for the default. */
struct table_sizes {
	uint32_t cache;	      /* Packets. */
	uint32_t cache_large; /* How many may be of any size; the rest, up to 2208 bytes. */
	uint32_t pit;	      /* Entries; rounded up to a power of two, at least 64. */
	uint32_t fib;	      /* Prefixes. */
	uint32_t sit; /* Items. The default is small, as it is for a router that does not use it. */
	uint32_t faces; /* Slots, counting the unused slot 0. */
	uint32_t items; /* Names that a cooperating scheme has advice on. By default, hardly any. */
	uint32_t nodes; /* That it can steer to. */
};

#define TABLE_MEMBER(name, type) \
	type *name;              \
	uint32_t name##_count;

struct tables {
	NDN_TABLES(TABLE_MEMBER)
	uint32_t cs_cells_max;
	/* In the kernel the cells are a hash map. These serve the host build. */
	uint32_t cs_cells_used;
	struct ndn_cs_cell **cs_cells;
};

/* Replaces zeros by defaults and rounds, so that equal results mean equal tables. */
void table_sizes_resolve(struct table_sizes *sizes);
struct table_sizes tables_sizes(const struct tables *tables);

/* Sets the element counts. The caller then provides zeroed arrays and calls tables_init(). */
void tables_dimension(struct tables *tables, const struct table_sizes *sizes);

/* A seed of 0 draws a secret one. Any other makes hashing and chance repeatable. */
int tables_init(struct tables *tables, const struct table_sizes *sizes, uint64_t seed);

/* Tables in this process's own memory, initialised. */
int tables_alloc(struct tables *tables, const struct table_sizes *sizes, uint64_t seed);
void tables_free(struct tables *tables);

bool tables_cell_make(struct tables *tables, uint32_t key);
void tables_cell_drop(struct tables *tables, uint32_t key);
void tables_cells_clear(struct tables *tables);

/* The arrays alone. Packets longer than NDN_CS_INLINE add their cells. */
uint64_t tables_bytes(const struct tables *tables);

/* The data path's hash of a Name element's value, of at most NDN_NAME_MAX bytes. */
uint64_t tables_hash_name(const struct tables *tables, const uint8_t *name, uint32_t len);

#endif
