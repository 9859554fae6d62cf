// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/fib_table.h"

#include <errno.h>
#include <linux/membarrier.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "include/bytes.h"
#include "include/hash.h"
#include "user/ndn/name.h"

#define NEAR_ENTRIES 32

enum entry_state {
	ENTRY_FREE,
	ENTRY_RETIRED, /* Unlinked, but a reader may still stand on it. */
	ENTRY_INHERITED,
	ENTRY_SET,
};

struct fib_table {
	struct tables *tables;
	bool live;
	uint32_t count;
	uint32_t cursor; /* No entry below this is free. */
	uint32_t at_depth[NDN_PREFIX_COMPONENTS_MAX + 1];
	uint8_t states[];
};

/* The data path probes only the depths that have entries. */
static void depth_count(struct fib_table *fib, uint32_t depth, int change)
{
	__u64 *depths = &fib->tables->settings->fib_depths;

	fib->count += change;
	fib->at_depth[depth] += change;
	if (!fib->at_depth[depth] == !!(*depths >> depth & 1))
		__atomic_store_n(depths, *depths ^ 1ULL << depth, __ATOMIC_RELEASE);
}

struct fib_table *fib_table_open(struct tables *tables, bool live)
{
	struct fib_table *fib = calloc(1, sizeof(*fib) + tables->fib_count);

	if (!fib)
		return NULL;
	*fib = (struct fib_table){ .tables = tables, .live = live, .cursor = 1 };
	for (uint32_t i = 0; tables->settings->fib_depths && i < tables->fib_index_count; i++) {
		for (uint32_t at = tables->fib_index[i].first; at; at = tables->fib[at].next) {
			fib->states[at] = ENTRY_INHERITED;
			depth_count(fib, tables->fib[at].components, 1);
		}
	}
	return fib;
}

void fib_table_close(struct fib_table *fib)
{
	free(fib);
}

/* A global membarrier is an RCU grace period, and BPF programs run under the RCU read lock. */
static void readers_wait(const struct fib_table *fib)
{
	/* It is refused on nohz_full machines. No packet takes anywhere near this long. */
	if (fib->live && syscall(SYS_membarrier, MEMBARRIER_CMD_GLOBAL, 0, 0))
		usleep(50000);
}

/*
 * An entry near its hash's own place can be fetched together with its bucket. There are more
 * entries than the capacity, so after a grace period some other one is always free.
 */
static uint32_t entry_take(struct fib_table *fib, uint64_t hash)
{
	uint32_t end = fib->tables->fib_count, home = hash_scale(hash, end);

	for (uint32_t at = home ?: 1; at < end && at < home + NEAR_ENTRIES; at++)
		if (fib->states[at] == ENTRY_FREE)
			return at;

	for (;;) {
		for (; fib->cursor < end; fib->cursor++)
			if (fib->states[fib->cursor] == ENTRY_FREE)
				return fib->cursor++;
		readers_wait(fib);
		for (uint32_t i = 1; i < end; i++)
			if (fib->states[i] == ENTRY_RETIRED)
				fib->states[i] = ENTRY_FREE;
		fib->cursor = 1;
	}
}

/* The word that points to a prefix's entry, or the 0 that ends its chain. */
static __u32 *entry_link(const struct fib_table *fib, uint64_t hash)
{
	const struct tables *tables = fib->tables;
	__u32 *link = &tables->fib_index[hash_scale(hash, tables->fib_index_count)].first;

	while (*link && tables->fib[*link].hash != hash)
		link = &tables->fib[*link].next;
	return link;
}

static void entry_delete(struct fib_table *fib, __u32 *link)
{
	const struct ndn_fib_entry *entry = &fib->tables->fib[*link];

	fib->states[*link] = ENTRY_RETIRED;
	__atomic_store_n(link, entry->next, __ATOMIC_RELEASE);
	depth_count(fib, entry->components, -1);
}

static int prefix_depth(const uint8_t *prefix, uint32_t len)
{
	int depth = len > NDN_NAME_MAX ? -1 : name_count((struct span){ prefix, len });

	return depth < 0 || depth > NDN_PREFIX_COMPONENTS_MAX ? -EINVAL : depth;
}

static bool route_equals(const struct ndn_route *a, const struct ndn_route *b)
{
	return a->count == b->count && a->flags == b->flags &&
	       !memcmp(a->faces, b->faces, a->count * sizeof(*a->faces));
}

int fib_table_set(struct fib_table *fib, const uint8_t *prefix, uint32_t len,
		  const struct ndn_route *route)
{
	struct ndn_fib_entry *entries = fib->tables->fib;
	int depth = prefix_depth(prefix, len);
	uint32_t old, fresh;
	uint64_t hash;
	__u32 *link;

	if (depth < 0)
		return depth;
	hash = tables_hash_name(fib->tables, prefix, len);
	link = entry_link(fib, hash);
	old = *link;
	if (old && route_equals(&entries[old].route, route)) {
		fib->states[old] = ENTRY_SET;
		return 0;
	}
	if (!old && fib->count >= fib->tables->settings->fib_capacity)
		return -ENOSPC;
	fresh = entry_take(fib, hash);
	entries[fresh] = (struct ndn_fib_entry){ .hash = hash,
						 .next = old ? entries[old].next : 0,
						 .components = depth,
						 .route = *route };
	fib->states[fresh] = ENTRY_SET;
	if (old)
		fib->states[old] = ENTRY_RETIRED;
	else
		depth_count(fib, depth, 1);
	__atomic_store_n(link, fresh, __ATOMIC_RELEASE);
	return 0;
}

void fib_table_delete(struct fib_table *fib, const uint8_t *prefix, uint32_t len)
{
	__u32 *link;

	if (len > NDN_NAME_MAX)
		return;
	link = entry_link(fib, tables_hash_name(fib->tables, prefix, len));
	if (*link)
		entry_delete(fib, link);
}

void fib_table_sweep(struct fib_table *fib)
{
	for (uint32_t i = 1; i < fib->tables->fib_count; i++)
		if (fib->states[i] == ENTRY_INHERITED)
			entry_delete(fib, entry_link(fib, fib->tables->fib[i].hash));
}
