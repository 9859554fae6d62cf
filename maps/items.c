// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/items.h"

NDN_GLOBAL __u64 item_lookup(__u64 hash)
{
	const struct ndn_settings *settings = settings_get();
	const struct ndn_item_bucket *bucket =
		items_at(hash_scale(hash, settings->coop.item_buckets));

	for (int way = 0; bucket && way < NDN_ITEM_WAYS; way++) {
		union ndn_item item = { .word = READ_ONCE(bucket->ways[way].word) };

		if (item.tag == ndn_item_tag(hash))
			return item.word;
	}
	return 0;
}
