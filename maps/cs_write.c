// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/block.h"

#include "bpf/name.h"
#include "bpf/policy/policy.h"
#include "maps/cs.h"
#include "maps/lock.h"
#include "maps/set.h"

#define SLOT_HEAD offsetof(struct ndn_cs_slot, bytes)
#define SHORT_PACKET_MAX 512 /* Up to here, a loop beats writing the whole slot. */

int cs_write(struct work *w, struct ndn_set *set, __u32 way, __u32 index);
int cs_way_holding(struct work *w, const struct ndn_set *set);

/* The link headers have been read, so the slot's image is built in their place. */
static __always_inline const __u8 *slot_image(struct work *w, __u32 sequence)
{
	const struct packet *packet = &w->packet;
	__u8 *image = work_at(w, packet->body.at - SLOT_HEAD);

	store32(image + offsetof(struct ndn_cs_slot, sequence), sequence);
	store16(image + offsetof(struct ndn_cs_slot, len), range_len(packet->body));
	store16(image + offsetof(struct ndn_cs_slot, sum), packet->body_sum);
	store64(image + offsetof(struct ndn_cs_slot, hash), packet->hash);
	store64(image + offsetof(struct ndn_cs_slot, stale_ns),
		packet->period_ns ? packet->now_ns + packet->period_ns : 0);
	store16(image + offsetof(struct ndn_cs_slot, name_len), range_len(packet->name));
	store16(image + offsetof(struct ndn_cs_slot, name_at), packet->name.at - packet->body.at);
	store32(image + offsetof(struct ndn_cs_slot, module), packet->module);
	return image;
}

/*
 * The caller holds the set's lock. On failure the slot is as it was. The slot is seldom in a CPU
 * cache, so what a writer needs to know of it is kept in the set.
 */
NDN_GLOBAL int cs_write(struct work *w, struct ndn_set *set, __u32 way, __u32 index)
{
	struct ndn_cs_slot *slot = cs_slots_at(index);
	__u32 sequence, len, held, wanted;

	if (!w || !set || !slot)
		return false;
	len = range_len(w->packet.body);
	/* A slot may span two pages, whose addresses are best translated at once. */
	if (len > SHORT_PACKET_MAX)
		platform_prefetch(slot->bytes + NDN_CS_INLINE - 1);
	held = set->with_cells >> way & 1 ? cs_cells_for(slot->len) : 0;
	wanted = cs_cells_for(len);
	if (wanted > held && !cs_cells_grow(w, index, held, wanted))
		return false;
	set->with_cells ^= (__u32)(!held != !wanted) << way;
	sequence = 2 * ++set->writes;
	WRITE_ONCE(slot->sequence, sequence - 1);
	platform_fence();
	if (len > SHORT_PACKET_MAX)
		cs_slot_put(index, slot_image(w, sequence - 1));
	else
		bytes_copy((__u8 *)slot, slot_image(w, sequence - 1), SLOT_HEAD + len,
			   SLOT_HEAD + SHORT_PACKET_MAX);
	if (wanted)
		cs_cells_write(w, w->packet.body.at, index, len);
	if (wanted < held)
		cs_cells_shrink(index, held, wanted);
	platform_fence();
	WRITE_ONCE(slot->sequence, sequence);
	return true;
}

NDN_GLOBAL int cs_way_holding(struct work *w, const struct ndn_set *set)
{
	for (int way = 0; w && set && way < NDN_SET_WAYS; way++) {
		const struct ndn_cs_slot *slot;

		if (set->tags[way] != set_tag(w->packet.hash))
			continue;
		slot = cs_slot_in_set(settings_get(), w->packet.hash, way);
		if (slot && slot->hash == w->packet.hash)
			return way;
	}
	return SET_NO_WAY;
}

static __always_inline int cs_way_of(struct work *w, const struct ndn_set *set)
{
	return set_has_tag(set, set_tag(w->packet.hash)) ? cs_way_holding(w, set) : SET_NO_WAY;
}

static __always_inline int cs_way_choose(struct work *w, struct ndn_set *set, __u32 ways)
{
	int way = set_way_to_fill(set, ways);

	if (!set->tags[bounded(way, NDN_SET_WAYS)] ||
	    !policy_counts_demand(&settings_get()->policy))
		return way;
	return policy_victim(w, set, ways, way);
}

static __always_inline int cs_store_locked(struct work *w, const struct ndn_settings *settings,
					   struct ndn_set *set, __u32 number)
{
	int way = cs_way_of(w, set);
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
	if (!cs_write(w, set, way, index)) {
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
	const struct ndn_settings *settings = settings_get();
	struct ndn_set *set;
	__u32 number;
	int index;

	if (!w || !settings->cs_slots || settings->cs_disabled & NDN_CS_NO_ADMIT)
		return CS_NOT_STORED;
	number = hash_scale(w->packet.hash, settings->cs_sets);
	set = cs_sets_at(number);
	if (!set || (!admit && cs_way_of(w, set) == SET_NO_WAY))
		return CS_NOT_STORED;

	if (!lock_take(&set->lock)) {
		counter_add(NDN_CS_BUSY);
		return CS_NOT_STORED;
	}
	index = cs_store_locked(w, settings, set, number);
	lock_release(&set->lock);
	return index;
}
