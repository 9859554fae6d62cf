// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/block.h"
#include "bpf/name.h"
#include "maps/cs.h"
#include "maps/set.h"

int cs_read_inline(struct work *w, __u32 at, const struct ndn_cs_slot *slot);

NDN_GLOBAL int cs_read_inline(struct work *w, __u32 at, const struct ndn_cs_slot *slot)
{
	if (w && slot)
		bytes_copy(work_at(w, at), slot->bytes, slot->len, NDN_CS_INLINE);
	return 0;
}

/* Copies a slot's packet behind the frame, and only then trusts anything in it. */
NDN_GLOBAL int cs_read(struct work *w, __u32 index, int exact)
{
	const struct ndn_settings *settings = settings_at(0);
	const struct ndn_cs_slot *slot = cs_slots_at(index);
	__u32 sequence, at, len, name_at, name_len, sum;

	if (!w || !settings || !slot)
		return false;
	sequence = READ_ONCE(slot->sequence);
	platform_fence();
	at = work_spare_at(w);
	len = slot->len;
	sum = slot->sum;
	name_at = slot->name_at;
	w->packet.module = slot->module;
	name_len = range_len(w->packet.name);
	if (sequence & 1 || at + len > WORK_BUFFER || slot->name_len < name_len)
		return false;
	if (exact && (slot->hash != w->packet.hash || slot->name_len != name_len))
		return false;
	if (w->packet.selectors & NDN_MUST_BE_FRESH && slot->stale_ns <= work_now_ns(w, settings))
		return false;
	cs_read_inline(w, at, slot);
	if (len > NDN_CS_INLINE && !cs_cells_read(w, at, index, len))
		return false;
	platform_fence();
	if (READ_ONCE(slot->sequence) != sequence || !name_equals_at(w, at + name_at, name_len))
		return false;
	w->packet.body = (struct range){ at, at + len };
	w->packet.body_sum = sum;
	return true;
}

NDN_GLOBAL int cs_lookup(struct work *w)
{
	const struct ndn_settings *settings = settings_at(0);
	struct ndn_set *set;
	__u32 number;

	if (!w || !settings || !settings->cs_slots || settings->cs_disabled & NDN_CS_NO_SERVE)
		return false;
	number = hash_scale(w->packet.hash, settings->cs_sets);
	set = cs_sets_at(number);
	for (__u32 way = 0; set && way < NDN_SET_WAYS; way++) {
		if (set->tags[way] == set_tag(w->packet.hash) &&
		    cs_read(w, way * settings->cs_sets + number, true)) {
			set_touch(set, way);
			return true;
		}
	}
	return w->packet.selectors & NDN_CAN_BE_PREFIX && cs_alias_lookup(w);
}
