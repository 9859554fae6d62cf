// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/set.h"

int set_way_to_fill_partial(const struct ndn_set *set, __u32 ways);

NDN_INLINED int set_way_to_fill(const struct ndn_set *set, __u32 ways)
{
	if (set_is_full(set))
		return (int)set_way_at(set, NDN_SET_WAYS - 1);
	return set_way_to_fill_partial(set, ways);
}

NDN_GLOBAL int set_way_to_fill_partial(const struct ndn_set *set, __u32 ways)
{
	if (!set)
		return 0;
	for (__u32 way = 0; way < NDN_SET_WAYS && way < opaque(ways); way++)
		if (!set->tags[way])
			return (int)way;
	return (int)set_way_at(set, ways - 1);
}
