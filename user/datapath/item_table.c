// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/item_table.h"

#include <string.h>

#include "include/hash.h"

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

void item_table_write(const struct tables *tables, uint64_t hash, union ndn_item advice)
{
	uint32_t number = hash_scale(hash, tables->items_count), mark = 0;
	struct ndn_item_bucket *bucket = &tables->items[number];
	union ndn_item *way;

	if (advice.word)
		advice.tag = ndn_item_tag(hash);
	way = way_choose(bucket, ndn_item_tag(hash), advice);
	if (!way)
		return;
	__atomic_store_n(&way->word, advice.word, __ATOMIC_RELAXED);
	for (int i = 0; i < NDN_ITEM_WAYS; i++)
		mark |= bucket->ways[i].word ? ndn_item_mark(bucket->ways[i].tag) : 0;
	__atomic_store_n(&tables->item_marks[number / 2].buckets[number % 2], mark,
			 __ATOMIC_RELAXED);
}

void item_table_clear(const struct tables *tables)
{
	memset(tables->item_marks, 0, tables->item_marks_count * sizeof(*tables->item_marks));
	memset(tables->items, 0, tables->items_count * sizeof(*tables->items));
}
