// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/item_table.h"

#include <string.h>

#include "include/hash.h"

#define WORD_ITEMS_MAX 5 /* On average. Then one unknown name in forty passes the marks. */

static union ndn_item *way_choose(struct ndn_item_bucket *bucket, uint16_t tag,
				  union ndn_item advice)
{
	union ndn_item *least = bucket->ways;

	for (union ndn_item *way = least; way < bucket->ways + NDN_ITEM_WAYS; way++) {
		if (way->tag == tag)
			return way;
		if (way->word < least->word)
			least = way;
	}
	return advice.word > least->word ? least : NULL;
}

static union ndn_mark_level level_after(const struct tables *tables, union ndn_mark_level level)
{
	return (union ndn_mark_level){ .first = ndn_marks_index(level, tables->items_count - 1) + 1,
				       .number = level.number + 1 };
}

static uint64_t pair_marks(const struct tables *tables, uint32_t bucket)
{
	uint64_t bits = 0;

	for (uint32_t i = bucket & ~1U; i <= (bucket | 1) && i < tables->items_count; i++)
		for (int way = 0; way < NDN_ITEM_WAYS; way++)
			if (tables->items[i].ways[way].word)
				bits |= ndn_item_mark(tables->items[i].ways[way].tag);
	return bits;
}

/* Each word of a level joins two of the level below. */
static void marks_renew(const struct tables *tables, uint32_t bucket)
{
	uint64_t bits = pair_marks(tables, bucket);

	for (union ndn_mark_level level = { 0 }; level.number < NDN_MARK_LEVELS;
	     level = level_after(tables, level)) {
		__u64 *word = &tables->item_marks[ndn_marks_index(level, bucket)].bits;
		uint32_t beside = ndn_marks_index(level, bucket ^ 2U << level.number);

		if (*word == bits)
			break;
		__atomic_store_n(word, bits, __ATOMIC_RELAXED);
		if (beside < level_after(tables, level).first)
			bits |= tables->item_marks[beside].bits;
	}
}

static void level_choose(const struct tables *tables)
{
	struct ndn_coop *coop = &tables->settings->coop;
	union ndn_mark_level level = { 0 };

	while (level.number + 1 < NDN_MARK_LEVELS &&
	       (uint64_t)coop->items_used * (4 << level.number) <=
		       (uint64_t)tables->items_count * WORD_ITEMS_MAX)
		level = level_after(tables, level);
	if (coop->marks.word != level.word)
		__atomic_store_n(&coop->marks.word, level.word, __ATOMIC_RELAXED);
}

void item_table_write(const struct tables *tables, uint64_t hash, union ndn_item advice)
{
	uint32_t number = hash_scale(hash, tables->items_count);
	union ndn_item *way;

	if (advice.word)
		advice.tag = ndn_item_tag(hash);
	way = way_choose(&tables->items[number], ndn_item_tag(hash), advice);
	if (!way)
		return;
	tables->settings->coop.items_used += !!advice.word - !!way->word;
	__atomic_store_n(&way->word, advice.word, __ATOMIC_RELAXED);
	marks_renew(tables, number);
	level_choose(tables);
}

void item_table_clear(const struct tables *tables)
{
	tables->settings->coop.items_used = 0;
	level_choose(tables);
	memset(tables->item_marks, 0, tables->item_marks_count * sizeof(*tables->item_marks));
	memset(tables->items, 0, tables->items_count * sizeof(*tables->items));
}
