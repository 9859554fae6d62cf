// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/block.h"
#include "bpf/checksum.h"
#include "bpf/name.h"
#include "bpf/policy/policy.h"
#include "maps/cs.h"
#include "maps/lock.h"
#include "maps/set.h"

int cs_write_inline(struct work *w, struct ndn_cs_slot *slot);
int cs_write(struct work *w, __u32 index);
int cs_way_holding(struct work *w, const struct ndn_set *set);

NDN_GLOBAL int cs_write_inline(struct work *w, struct ndn_cs_slot *slot)
{
	if (w && slot)
		bytes_copy(slot->bytes, work_at(w, w->packet.body.at), slot->len, NDN_CS_INLINE);
	return 0;
}

/* The caller holds the set's lock. On failure the slot is as it was. */
NDN_GLOBAL int cs_write(struct work *w, __u32 index)
{
	struct ndn_cs_slot *slot = cs_slots_at(index);
	const struct packet *packet;
	__u32 sequence, held, wanted;

	if (!w || !slot)
		return false;
	packet = &w->packet;
	sequence = slot->sequence + 2;
	held = cs_cells_for(slot->len);
	wanted = cs_cells_for(range_len(packet->body));
	if (wanted > held && !cs_cells_grow(w, index, held, wanted))
		return false;
	WRITE_ONCE(slot->sequence, sequence - 1);
	platform_fence();
	slot->len = range_len(packet->body);
	slot->sum = packet->body_sum;
	slot->hash = packet->hash;
	slot->module = packet->module;
	slot->stale_ns = packet->period_ns ? packet->now_ns + packet->period_ns : 0;
	slot->name_len = range_len(packet->name);
	slot->name_at = packet->name.at - packet->body.at;
	cs_write_inline(w, slot);
	if (wanted)
		cs_cells_write(w, packet->body.at, index, slot->len);
	if (wanted < held)
		cs_cells_shrink(index, held, wanted);
	platform_fence();
	WRITE_ONCE(slot->sequence, sequence);
	return true;
}

NDN_GLOBAL int cs_way_holding(struct work *w, const struct ndn_set *set)
{
	const struct ndn_settings *settings = settings_at(0);

	for (int way = 0; w && set && settings && way < NDN_SET_WAYS; way++) {
		const struct ndn_cs_slot *slot;

		if (set->tags[way] != set_tag(w->packet.hash))
			continue;
		slot = cs_slot_in_set(settings, w->packet.hash, way);
		if (slot && slot->hash == w->packet.hash)
			return way;
	}
	return SET_NO_WAY;
}

static __always_inline int cs_way_choose(struct work *w, struct ndn_set *set, __u32 ways)
{
	int way = set_way_to_fill(set, ways);

	return set->tags[bounded(way, NDN_SET_WAYS)] ? policy_victim(w, set, ways, way) : way;
}

static __always_inline int cs_store_locked(struct work *w, const struct ndn_settings *settings,
					   struct ndn_set *set, __u32 number)
{
	int way = cs_way_holding(w, set);
	bool fresh = way == SET_NO_WAY;
	__u16 *tag;
	__u32 index;

	if (fresh)
		way = cs_way_choose(w, set,
				    set_ways(number, settings->cs_slots, settings->cs_sets));
	if (way == SET_NO_WAY)
		return CS_NOT_STORED;
	index = way * settings->cs_sets + number;
	tag = &set->tags[bounded(way, NDN_SET_WAYS)];
	if (!cs_write(w, index)) {
		counter_add(NDN_CS_NO_ROOM);
		return CS_NOT_STORED;
	}
	if (fresh && *tag)
		counter_add(NDN_CS_EVICT);
	if (fresh)
		counter_add(NDN_CS_INSERT);
	WRITE_ONCE(*tag, set_tag(w->packet.hash));
	set_touch(set, way);
	if (fresh && policy_cooperates(&settings->policy))
		policy_stored(w, number, way);
	return (int)index;
}

NDN_GLOBAL int cs_store(struct work *w, int admit)
{
	const struct ndn_settings *settings = settings_at(0);
	struct ndn_set *set;
	__u32 number;
	int index;

	if (!w || !settings || !settings->cs_slots || settings->cs_disabled & NDN_CS_NO_ADMIT)
		return CS_NOT_STORED;
	number = hash_scale(w->packet.hash, settings->cs_sets);
	set = cs_sets_at(number);
	if (!set || (!admit && cs_way_holding(w, set) == SET_NO_WAY))
		return CS_NOT_STORED;
	checksum_body(w);
	if (!lock_take(&set->lock)) {
		counter_add(NDN_CS_BUSY);
		return CS_NOT_STORED;
	}
	index = cs_store_locked(w, settings, set, number);
	lock_release(&set->lock);
	return index;
}
