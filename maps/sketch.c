// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/sketch.h"

#include "include/hash.h"

#define SKETCH_ROWS 3
#define ROW_WORDS (NDN_SKETCH_WORDS / SKETCH_ROWS)

int sketch_halve(struct ndn_sketch_block *block);
int sketch_add(__u64 hash);

/* The block follows the store's set, so a newcomer and its victim have aged alike. */
static __always_inline struct ndn_sketch_block *block_of(const struct ndn_settings *settings,
							 __u64 hash)
{
	return sketch_at(hash_scale(hash, settings->sketch_blocks));
}

/* Each row takes 16 bits of the remixed hash: 12 for the word and 4 for the counter in it. */
static __always_inline __u64 *row_word(struct ndn_sketch_block *block, __u64 bits, const __u32 row)
{
	__u64 word = (bits >> (16 * row + 4) & 0xfff) * ROW_WORDS >> 12;

	/* Counted from the block's start, a mask bounds the index, which Linux 6.1 can follow. */
	return (__u64 *)block + bounded(1 + row * ROW_WORDS + word, 1 + NDN_SKETCH_WORDS);
}

static __always_inline __u32 row_shift(__u64 bits, const __u32 row)
{
	return (bits >> 16 * row & 0xf) * 4;
}

static __always_inline __u32 block_estimate(struct ndn_sketch_block *block, __u64 bits)
{
	__u32 least = NDN_SKETCH_COUNT_MAX;

#pragma GCC unroll 3
	for (__u32 row = 0; row < SKETCH_ROWS; row++) {
		__u32 count = READ_ONCE(*row_word(block, bits, row)) >> row_shift(bits, row) & 0xf;

		least = count < least ? count : least;
	}
	return least;
}

NDN_GLOBAL int sketch_estimate(__u64 hash)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_sketch_block *block = block_of(settings, hash);

	return block ? (int)block_estimate(block, hash * HASH_GOLDEN >> 16) : 0;
}

NDN_GLOBAL int sketch_halve(struct ndn_sketch_block *block)
{
	if (!block)
		return 0;
	block->added = 0;
	for (int i = 0; i < NDN_SKETCH_WORDS; i++)
		block->words[i] = block->words[i] >> 1 & 0x7777777777777777ULL;
	return 0;
}

/* Only the lowest counters grow, which keeps collisions small. A name at the cap writes nothing. */
NDN_GLOBAL int sketch_add(__u64 hash)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_sketch_block *block = block_of(settings, hash);
	__u64 bits = hash * HASH_GOLDEN >> 16;
	__u32 least;

	if (!block)
		return 0;
	least = block_estimate(block, bits);
	if (least == NDN_SKETCH_COUNT_MAX)
		return 0;
#pragma GCC unroll 3
	for (__u32 row = 0; row < SKETCH_ROWS; row++) {
		__u64 *word = row_word(block, bits, row), value = READ_ONCE(*word);

		if ((value >> row_shift(bits, row) & 0xf) == least)
			WRITE_ONCE(*word, value + (1ULL << row_shift(bits, row)));
	}
	if (++block->added >= (__u64)settings->policy.window * NDN_SET_WAYS)
		sketch_halve(block);
	return 0;
}

/* Whole blocks are fetched, since the Data's victim will be looked up in the same one. */
NDN_GLOBAL int sketch_catch_up(struct work *w)
{
	if (!w)
		return 0;
	for (__u32 i = 0; i < WORK_UNCOUNTED && i < READ_ONCE(w->uncounted_count); i++) {
		const __u8 *block = (const __u8 *)block_of(settings_get(), w->uncounted[i]);

#pragma GCC unroll 8
		for (__u32 at = 0; block && at < sizeof(struct ndn_sketch_block); at += 64)
			platform_prefetch(block + at);
	}
	for (__u32 i = 0; i < WORK_UNCOUNTED && i < READ_ONCE(w->uncounted_count); i++)
		sketch_add(w->uncounted[i]);
	w->uncounted_count = 0;
	return 0;
}

NDN_GLOBAL int sketch_count(struct work *w)
{
	if (!w)
		return 0;
	if (!w->packet.cs_missed || !(w->uncounted_count || clock_in_burst(&w->clock)))
		return sketch_add(w->packet.hash);
	w->uncounted[bounded(w->uncounted_count++, WORK_UNCOUNTED)] = w->packet.hash;
	return w->uncounted_count < WORK_UNCOUNTED && clock_in_burst(&w->clock)
		       ? 0
		       : sketch_catch_up(w);
}
