// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/tables.h"

#include <errno.h>
#include <inttypes.h>
#include <nettle/sha2.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/random.h>

#include "include/hash.h"
#include "user/util/log.h"

#define DEFAULT_CACHE_LARGE TABLES_DEFAULT_CACHE
#define DEFAULT_PIT_MIN 4096
#define DEFAULT_PIT_MAX 65536
#define DEFAULT_FIB 4096
#define DEFAULT_SIT 256
#define HOLDERS_MAX 65536 /* An item refers to them by 16 bits. */
#define RING_MAX 512
#define PIT_LOCKS_MIN 64
#define PIT_PER_PARTIAL_SET 512
#define PARTIAL_SETS_MAX 128
#define SKETCH_FINE_BLOCKS 16384 /* Beyond this, up to four sets share a block. */

/* Changing a route takes a second one until no reader can still see the first. */
static uint32_t fib_spares(uint32_t capacity)
{
	return capacity / 16 + 16;
}

void table_sizes_resolve(struct table_sizes *sizes)
{
	uint32_t pit = sizes->pit ?: MIN(MAX(sizes->cache, DEFAULT_PIT_MIN), DEFAULT_PIT_MAX);

	sizes->cache_large = MIN(sizes->cache_large ?: DEFAULT_CACHE_LARGE, sizes->cache);
	for (sizes->pit = NDN_PIT_WAYS; sizes->pit < MIN(pit, TABLES_PIT_MAX);)
		sizes->pit *= 2;
	sizes->sit = sizes->sit ?: DEFAULT_SIT;
	sizes->fib = sizes->fib ?: DEFAULT_FIB;
	sizes->items = MAX(sizes->items, NDN_ITEM_WAYS);
	sizes->faces = MIN(sizes->faces ?: NDN_FACES_MAX, NDN_FACES_MAX);
}

struct table_sizes tables_sizes(const struct tables *tables)
{
	const struct ndn_settings *settings = tables->settings;

	return (struct table_sizes){
		.cache = settings->cs_slots,
		.cache_large = settings->cs_large,
		.pit = settings->pit_shards * NDN_PIT_WAYS,
		.fib = settings->fib_capacity,
		.sit = settings->sit_entries,
		.faces = settings->face_slots,
		.items = settings->coop.items,
		.nodes = tables->targets_count - 1,
	};
}

/* Fewer pools keep more of the PIT in the CPU's cache, but each has only one lock. */
static uint32_t pit_pools_for(uint32_t shards)
{
	return MAX(shards / NDN_PIT_POOL, MIN(shards, PIT_LOCKS_MIN));
}

static uint32_t ring_len(uint32_t items)
{
	uint32_t len = RING_MAX;

	while (len > items)
		len /= 2;
	return len;
}

/* No map can be empty, and route 0 stands for "none". */
void tables_dimension(struct tables *tables, const struct table_sizes *wanted)
{
	struct table_sizes sizes = *wanted;
	uint32_t sets = MAX(howmany(sizes.cache, NDN_SET_WAYS), 1);

	table_sizes_resolve(&sizes);
	*tables = (struct tables){
		.settings_count = 1,
		.faces_count = sizes.faces,
		.face_index_count = 2 * sizes.faces,
		.fib_count = howmany(2 * sizes.fib, NDN_FIB_WAYS),
		.fib_routes_count = 1 + sizes.fib + fib_spares(sizes.fib),
		.pit_pools_count = pit_pools_for(sizes.pit / NDN_PIT_WAYS),
		.pit_count = sizes.pit / NDN_PIT_WAYS,
		.pit_entries_count = sizes.pit,
		.pit_records_count = sizes.pit / NDN_PIT_WAYS * NDN_PIT_RECORDS,
		.pit_dead_count = sizes.pit / NDN_PIT_WAYS,
		.cs_sets_count = sets,
		.cs_filters_count = sets,
		.cs_slots_count = MAX(sizes.cache, 1),
		.cs_notes_count = sets,
		.items_count = howmany(sizes.items, NDN_ITEM_WAYS / 2),
		.holders_count = MIN(sizes.items, HOLDERS_MAX),
		.targets_count = sizes.nodes + 1,
		.rings_count = NDN_RING_COUNT,
		.requests_count = ring_len(sizes.items),
		.changes_count = ring_len(sizes.items),
		.cs_cells_max = MAX(sizes.cache + (NDN_CS_CELLS - 1) * sizes.cache_large, 1),
		.cs_aliases_count = MAX(sizes.cache / 2, 16),
		.sit_sets_count = howmany(sizes.sit, NDN_SET_WAYS),
		.sit_count = sizes.sit,
		.partials_count = MIN(MAX(sizes.pit / PIT_PER_PARTIAL_SET, 2), PARTIAL_SETS_MAX),
		.sequences_count = sizes.faces,
		.floods_count = sizes.faces,
	};
	tables->item_marks_count = tables->items_count + NDN_MARK_LEVELS;
	tables->sketch_count =
		MAX(MIN(tables->cs_sets_count, SKETCH_FINE_BLOCKS), tables->cs_sets_count / 4);
}

/* Stretches the seed with SHA-256, so that learning one word of the key tells nothing more. */
static uint64_t key_word(uint64_t seed, uint64_t index)
{
	const uint64_t input[] = { seed, index };
	struct sha256_ctx sha;
	uint64_t word;

	sha256_init(&sha);
	sha256_update(&sha, sizeof(input), (const uint8_t *)input);
	sha256_digest(&sha, sizeof(word), (uint8_t *)&word);
	return word;
}

int tables_init(struct tables *tables, const struct table_sizes *wanted, uint64_t seed)
{
	struct ndn_settings *settings = tables->settings;
	struct table_sizes sizes = *wanted;

	if (!seed && getrandom(&seed, sizeof(seed), 0) != sizeof(seed))
		return fail(-EIO, "cannot draw a hash seed: %s", strerror(errno));
	table_sizes_resolve(&sizes);
	*settings = (struct ndn_settings){
		.layout_version = NDN_LAYOUT_VERSION,
		.seed = key_word(seed, 0),
		.cs_slots = sizes.cache,
		.cs_sets = tables->cs_sets_count,
		.cs_large = sizes.cache_large,
		.cs_aliases = tables->cs_aliases_count,
		.pit_shards = tables->pit_count,
		.pit_pool_bits = __builtin_ctz(tables->pit_pools_count),
		.fib_buckets = tables->fib_count,
		.fib_capacity = sizes.fib,

		.face_slots = sizes.faces,
		.sketch_blocks = tables->sketch_count,
		.sit_entries = sizes.sit,
		.sit_sets = tables->sit_sets_count,
		.coop = { .items = sizes.items,
			  .item_buckets = tables->items_count,
			  .ring_len = tables->requests_count },
		.partial_sets = tables->partials_count,
	};
	for (size_t i = 0; i < ARRAY_SIZE(settings->hash_key); i++)
		settings->hash_key[i] = key_word(seed, i + 1);
	return 0;
}

int tables_alloc(struct tables *tables, const struct table_sizes *sizes, uint64_t seed)
{
	bool complete = true;
	int err;

	tables_dimension(tables, sizes);
#define TABLE_ALLOC(name, type)                                    \
	tables->name = calloc(tables->name##_count, sizeof(type)); \
	complete &= tables->name != NULL;
	NDN_TABLES(TABLE_ALLOC)
	tables->cs_cells = calloc(tables->cs_slots_count, NDN_CS_CELLS * sizeof(void *));
	if (complete && tables->cs_cells)
		err = tables_init(tables, sizes, seed);
	else
		err = fail(-ENOMEM,
			   "no memory for %" PRIu64 " MB of tables; ask for a smaller cache",
			   tables_bytes(tables) / 1000000);
	if (err)
		tables_free(tables);
	return err;
}

bool tables_cell_make(struct tables *tables, uint32_t key)
{
	if (tables->cs_cells_used == tables->cs_cells_max)
		return false;
	tables->cs_cells[key] = malloc(sizeof(struct ndn_cs_cell));
	tables->cs_cells_used += tables->cs_cells[key] != NULL;
	return tables->cs_cells[key];
}

void tables_cell_drop(struct tables *tables, uint32_t key)
{
	tables->cs_cells_used -= tables->cs_cells[key] != NULL;
	free(tables->cs_cells[key]);
	tables->cs_cells[key] = NULL;
}

void tables_cells_clear(struct tables *tables)
{
	for (uint32_t key = 0; tables->cs_cells_used; key++)
		tables_cell_drop(tables, key);
}

void tables_free(struct tables *tables)
{
	tables_cells_clear(tables);
	free(tables->cs_cells);
#define TABLE_FREE(name, type) free(tables->name);
	NDN_TABLES(TABLE_FREE)
	memset(tables, 0, sizeof(*tables));
}

uint64_t tables_bytes(const struct tables *tables)
{
	uint64_t bytes = 0;

#define TABLE_BYTES(name, type) bytes += (uint64_t)tables->name##_count * sizeof(type);
	NDN_TABLES(TABLE_BYTES)
	return bytes;
}

uint64_t tables_hash_name(const struct tables *tables, const uint8_t *name, uint32_t len)
{
	const __u64 *key = tables->settings->hash_key;
	uint64_t sum = 0, last = 0;
	size_t i;

	for (i = 0; i < len / 8; i++)
		sum += hash_word(load64(name + i * 8), key[i]);
	if (len % 8)
		memcpy(&last, name + i * 8, len % 8);
	return hash_finish(sum, last, key[i], len);
}
