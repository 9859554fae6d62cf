// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/name.h"
#include "bpf/policy/policy.h"
#include "maps/cs.h"
#include "maps/lock.h"
#include "maps/set.h"

int cs_write_long(struct work *w, struct ndn_set *set, __u32 way, __u32 index);
int cs_replace(struct work *w, struct ndn_set *set, __u32 number, __u32 way);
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

/* Makes the slot's sequence odd, and returns what it is to be once the slot is written. */
static __always_inline __u32 write_begin(struct ndn_set *set, struct ndn_cs_slot *slot)
{
	__u32 sequence = 2 * ++set->writes;

	WRITE_ONCE(slot->sequence, sequence - 1);
	platform_fence();
	return sequence;
}

static __always_inline void write_end(struct ndn_cs_slot *slot, __u32 sequence)
{
	platform_fence();
	WRITE_ONCE(slot->sequence, sequence);
}

/* For when the packet, or the one that it replaces, has cells. On failure the slot is as it was. */
NDN_GLOBAL int cs_write_long(struct work *w, struct ndn_set *set, __u32 way, __u32 index)
{
	struct ndn_cs_slot *slot = cs_slots_at(index);
	__u32 sequence, len, held, wanted;

	if (!w || !set || !slot)
		return false;
	len = range_len(w->packet.body);
	held = set->with_cells >> way & 1 ? cs_cells_for(slot->len) : 0;
	wanted = cs_cells_for(len);
	if (wanted > held && !cs_cells_grow(index, held, wanted)) {
		counter_add(NDN_CS_NO_ROOM);
		return false;
	}
	set->with_cells ^= (__u32)(!held != !wanted) << way;
	sequence = write_begin(set, slot);
	slot_fill(w, slot, len);
	cs_cells_write(w, w->packet.body.at, index, len);
	cs_cells_shrink(index, held, wanted);
	write_end(slot, sequence);
	return true;
}

/*
 * The caller holds the set's lock. The slot is seldom in a CPU cache, so what a writer needs to
 * know of it is kept in the set.
 */
static __always_inline bool cs_write(struct work *w, struct ndn_set *set, __u32 way, __u32 index)
{
	struct ndn_cs_slot *slot = cs_slots_at(index);
	__u32 sequence, len = range_len(w->packet.body);

	w->last_len = len;
	if (!slot || len > NDN_CS_INLINE || set->with_cells >> way & 1)
		return cs_write_long(w, set, way, index);
	sequence = write_begin(set, slot);
	slot_fill(w, slot, len);
	write_end(slot, sequence);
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
	return set_has(set, set_tag(w->packet.hash)) ? cs_way_holding(w, set) : SET_NO_WAY;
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

static __always_inline void insert_count(bool evicts)
{
	struct ndn_counters *counters = counters_get();

	if (!counters)
		return;
	counters->value[NDN_CS_INSERT]++;
	counters->value[NDN_CS_EVICT] += evicts;
}

static __always_inline void filter_note(__u32 number, __u32 way, __u64 hash)
{
	struct ndn_cs_filter *filter = cs_filters_at(number);

	if (filter)
		WRITE_ONCE(filter->tags[bounded(way, NDN_SET_WAYS)], hash);
}

/* Stores a name that the set does not hold. */
static __always_inline int cs_insert(struct work *w, struct ndn_set *set, __u32 number)
{
	const struct ndn_settings *settings = settings_get();
	int way = cs_way_choose(w, set, number);
	__u32 index = way * settings->cs_sets + number;
	bool evicts;
	__u16 *tag;

	if (way == SET_NO_WAY || !cs_write(w, set, way, index))
		return CS_NOT_STORED;
	tag = &set->tags[bounded((__u32)way, NDN_SET_WAYS)];
	evicts = *tag;
	WRITE_ONCE(*tag, set_tag(w->packet.hash));
	filter_note(number, way, w->packet.hash);
	set_touch(set, way);
	insert_count(evicts);
	if (policy_cooperates(&settings->policy))
		policy_stored(w, number, way);
	return (int)index;
}

NDN_GLOBAL int cs_replace(struct work *w, struct ndn_set *set, __u32 number, __u32 way)
{
	__u32 index = way * settings_get()->cs_sets + number;

	if (!w || !set || !cs_write(w, set, way, index))
		return CS_NOT_STORED;
	set_touch(set, way);
	return (int)index;
}

NDN_GLOBAL int cs_store(struct work *w, int admit)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_set *set;
	__u32 number;
	int index, way;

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
	way = way_holding(w, set);
	index = way == SET_NO_WAY ? cs_insert(w, set, number) : cs_replace(w, set, number, way);
	lock_release(&set->lock);
	return index;
}
