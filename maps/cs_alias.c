// SPDX-License-Identifier: GPL-2.0-or-later
/* Aliases lead a CanBePrefix Interest to the latest packet that was stored under its name. */
#include "bpf/name.h"
#include "maps/cs.h"

/* Every packet of a stream would renew its short prefixes, and CPUs would fight over them. */
#define ALIAS_RENEWAL_NS 50000

int cs_alias_add_shorter(struct work *w, __u32 depth, __u32 slot);

NDN_INLINED int cs_alias_lookup(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	const struct ndn_cs_alias *bucket = cs_alias_bucket(w->packet.hash);

	for (int i = 0; bucket && i < NDN_CS_ALIAS_WAYS; i++) {
		__u64 alias = READ_ONCE(bucket->ways[i]);
		__u32 index = alias, way = index / settings->cs_sets;
		struct ndn_set *set;

		if (alias >> 32 != (__u32)w->packet.hash)
			continue;
		set = cs_sets_at(index % settings->cs_sets);
		if (!set || !set->tags[bounded(way, NDN_SET_WAYS)] || !cs_read(w, index, false))
			return false;
		set_touch(set, way);
		return true;
	}
	return false;
}

/* Two CPUs may pick the same way. That loses one hint, and so costs one miss. */
NDN_GLOBAL int cs_alias_add(struct work *w, __u32 len, __u32 slot, int asked)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_cs_alias *bucket;
	__u64 hash, moving;

	if (!w)
		return false;
	hash = name_hash_prefix(w, settings, len);
	bucket = cs_alias_bucket(hash);
	if (!bucket || (!asked && bucket->ways[0] >> 32 == (__u32)hash &&
			w->packet.now_ns - bucket->written_ns - 1 < ALIAS_RENEWAL_NS))
		return false;
	bucket->written_ns = w->packet.now_ns;
	moving = hash << 32 | slot;
	/* The newest goes first, and the others move down as far as its older version. */
	for (int i = 0; i < NDN_CS_ALIAS_WAYS; i++) {
		__u64 displaced = READ_ONCE(bucket->ways[i]);

		WRITE_ONCE(bucket->ways[i], moving);
		if (displaced >> 32 == (__u32)hash)
			break;
		moving = displaced;
	}
	return true;
}

/* Whoever has just renewed a prefix has seen to the shorter ones too. */
NDN_GLOBAL int cs_alias_add_shorter(struct work *w, __u32 depth, __u32 slot)
{
	for (__u32 i = 1; w && i < NDN_PREFIX_COMPONENTS_MAX && i < opaque(depth); i++)
		if (!cs_alias_add(w, name_depth_len(w, opaque(depth) - i), slot, false))
			break;
	return 0;
}

NDN_INLINED int cs_alias_add_all(struct work *w, __u32 slot)
{
	__u32 depth = cs_alias_depth(w);

	w->alias_was_new = depth && cs_alias_add(w, name_depth_len(w, depth), slot, false);
	return w->alias_was_new ? cs_alias_add_shorter(w, depth, slot) : 0;
}
