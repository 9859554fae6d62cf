// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/block.h"

#include "bpf/name.h"
#include "bpf/policy/policy.h"
#include "maps/cs.h"
#include "maps/lock.h"
#include "maps/set.h"

int cs_write(struct work *w, struct ndn_set *set, __u32 way, __u32 index);
int cs_expect_all(struct work *w);
int cs_way_holding(struct work *w, const struct ndn_set *set);

static __always_inline void slot_fill(struct work *w, struct ndn_cs_slot *slot, __u32 len)
{
	const struct packet *packet = &w->packet;

	slot->len = len;
	slot->sum = packet->body_sum;
	slot->hash = packet->hash;
	slot->stale_ns = packet->period_ns ? packet->now_ns + packet->period_ns : 0;
	slot->name_len = range_len(packet->name);
	slot->name_at = packet->name.at - packet->body.at;
	slot->module = packet->module;
	platform_copy(slot->bytes, work_at(w, packet->body.at), len, NDN_CS_INLINE);
}

/*
 * The caller holds the set's lock. On failure the slot is as it was. The slot is seldom in a CPU
 * cache, so what a writer needs to know of it is kept in the set.
 */
NDN_GLOBAL int cs_write(struct work *w, struct ndn_set *set, __u32 way, __u32 index)
{
	struct ndn_cs_slot *slot = cs_slots_at(index);
	__u32 sequence, len, held = 0, wanted;

	if (!w || !set || !slot)
		return false;
	len = range_len(w->packet.body);

	if (unlikely(set->with_cells >> way & 1))
		held = cs_cells_for(slot->len);
	wanted = cs_cells_for(len);
	if (unlikely(wanted > held) && !cs_cells_grow(index, held, wanted))
		return false;
	sequence = 2 * ++set->writes;
	WRITE_ONCE(slot->sequence, sequence - 1);
	platform_fence();
	slot_fill(w, slot, len);
	w->expected_len = len;
	if (unlikely(wanted || held)) {
		set->with_cells ^= (__u32)(!held != !wanted) << way;
		cs_cells_write(w, w->packet.body.at, index, len);
		cs_cells_shrink(index, held, wanted);
	}
	platform_fence();
	WRITE_ONCE(slot->sequence, sequence);
	return true;
}

NDN_GLOBAL int cs_way_holding(struct work *w, const struct ndn_set *set)
{
	if (!w || !set)
		return SET_NO_WAY;
	set_for_each_match(way, set, set_tag(w->packet.hash)) {
		const struct ndn_cs_slot *slot =
			cs_slot_in_set(settings_get(), w->packet.hash, way);

		if (slot && slot->hash == w->packet.hash)
			return (int)way;
	}
	return SET_NO_WAY;
}

static __always_inline int way_holding(struct work *w, const struct ndn_set *set)
{
	return unlikely(set_has(set, set_tag(w->packet.hash))) ? cs_way_holding(w, set)
							       : SET_NO_WAY;
}

static __always_inline int cs_way_choose(struct work *w, struct ndn_set *set, __u32 number)
{
	const struct ndn_settings *settings = settings_get();
	__u32 ways = set_ways(set, number, settings->cs_slots, settings->cs_sets);
	int way = set_way_to_fill(set, ways);

	if (!policy_counts_demand(&settings->policy) || !set->tags[bounded(way, NDN_SET_WAYS)])
		return way;
	return policy_victim(w, set, ways, way);
}

static __always_inline int cs_store_locked(struct work *w, const struct ndn_settings *settings,
					   struct ndn_set *set, __u32 number)
{
	int way = way_holding(w, set);
	bool fresh = way == SET_NO_WAY;
	struct ndn_counters *counters;
	__u16 *tag;
	__u32 index;

	if (fresh)
		way = cs_way_choose(w, set, number);
	if (way == SET_NO_WAY)
		return CS_NOT_STORED;
	index = way * settings->cs_sets + number;
	tag = &set->tags[bounded(way, NDN_SET_WAYS)];
	if (unlikely(!cs_write(w, set, way, index))) {
		counter_add(NDN_CS_NO_ROOM);
		return CS_NOT_STORED;
	}
	counters = counters_get();
	if (fresh && counters) {
		counters->value[NDN_CS_INSERT]++;
		if (*tag)
			counters->value[NDN_CS_EVICT]++;
	}
	WRITE_ONCE(*tag, set_tag(w->packet.hash));
	set_touch(set, way);
	if (fresh && policy_cooperates(&settings->policy))
		policy_stored(w, number, way);
	return (int)index;
}

NDN_GLOBAL int cs_store(struct work *w, int admit)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_set *set;
	__u32 number;
	int index;

	if (!w || !settings->cs_slots || settings->cs_disabled & NDN_CS_NO_ADMIT)
		return CS_NOT_STORED;
	number = hash_scale(w->packet.hash, settings->cs_sets);
	set = cs_sets_at(number);
	if (!set || (!admit && way_holding(w, set) == SET_NO_WAY))
		return CS_NOT_STORED;

	if (!lock_take(&set->lock)) {
		counter_add(NDN_CS_BUSY);
		return CS_NOT_STORED;
	}
	index = cs_store_locked(w, settings, set, number);
	lock_release(&set->lock);
	return index;
}

/*
 * In a large store a slot misses the TLB and the CPU's caches, which stalls for longer than all
 * else that forwarding takes. Several such misses at once take little longer than one.
 */
NDN_GLOBAL int cs_expect_all(struct work *w)
{
	if (!w)
		return 0;
#pragma GCC unroll 16
	for (int i = 0; i < WORK_EXPECTED; i++) {
		const struct ndn_cs_slot *slot = cs_slots_at(w->expected_slots[i]);

		if (slot)
			platform_prefetch(slot);
	}
	for (int i = 0; i < WORK_EXPECTED; i++)
		cs_slot_prefetch(cs_slots_at(w->expected_slots[i]), w->expected_len);
	return 0;
}

NDN_INLINED int cs_expect(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	__u32 number = hash_scale(w->packet.hash, settings->cs_sets);
	const struct ndn_set *set = cs_sets_at(number);

	if (unlikely(!set))
		return 0;
	w->expected_slots[bounded(w->expected_count++ % WORK_EXPECTED, WORK_EXPECTED)] =
		set_way_at(set, NDN_SET_WAYS - 1) * settings->cs_sets + number;
	return likely(w->expected_count % WORK_EXPECTED) ? 0 : cs_expect_all(w);
}
