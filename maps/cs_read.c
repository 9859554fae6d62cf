// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/block.h"
#include "bpf/checksum.h"
#include "bpf/name.h"
#include "maps/cs.h"
#include "maps/set.h"

#define BORROWED_NAME_MAX 256
#define NAME_AT_LIMIT 16 /* Two types and two lengths precede a Name's value. */

int cs_read_inline(struct work *w, __u32 at, const struct ndn_cs_slot *slot);
int cs_copy(struct work *w, __u32 index, __u32 sequence);
int cs_search(struct work *w);

NDN_GLOBAL int cs_read_inline(struct work *w, __u32 at, const struct ndn_cs_slot *slot)
{
	if (w && slot)
		bytes_copy(work_at(w, at), slot->bytes, slot->len, NDN_CS_INLINE);
	return 0;
}

/* Copies a slot's packet behind the frame, and only then trusts anything in it. */
NDN_GLOBAL int cs_copy(struct work *w, __u32 index, __u32 sequence)
{
	struct ndn_cs_slot *slot = cs_slots_at(index);
	__u32 at, len, name_at;
	__u64 first_word;

	if (!w || !slot)
		return false;
	at = work_spare_at(w);
	first_word = READ_ONCE(slot->first_word);
	len = (__u16)(first_word >> 32);
	name_at = slot->name_at;
	if (at + len > WORK_BUFFER)
		return false;
	cs_read_inline(w, at, slot);
	if (len > NDN_CS_INLINE && !cs_cells_read(w, at, index, len))
		return false;
	if (!cs_slot_is_still(slot, sequence) ||
	    !name_equals_at(w, at + name_at, range_len(w->packet.name)))
		return false;
	w->packet.body = (struct range){ at, at + len };
	w->packet.body_sum = first_word >> 48;
	/* The exchange fails if another packet has taken the slot. */
	if (w->packet.over_udp && !w->packet.body_sum)
		platform_cas64(&slot->first_word, first_word,
			       first_word | (__u64)checksum_body(w) << 48);
	return true;
}

/* The packet's length. It is mostly that of the one before, with which the CPU can run ahead. */
static __always_inline __u32 len_guessed(struct work *w, const struct ndn_cs_slot *slot)
{
	__u32 len = READ_ONCE(slot->len);

	if (len != READ_ONCE(w->last_len))
		WRITE_ONCE(w->last_len, len);
	return READ_ONCE(w->last_len);
}

static __always_inline bool cs_borrow(struct work *w, const struct ndn_cs_slot *slot, __u32 index,
				      __u32 sequence)
{
	__u32 len = len_guessed(w, slot), sum = READ_ONCE(slot->sum),
	      name_len = range_len(w->packet.name);

	if (!w->in_xdp || len > NDN_CS_INLINE + NDN_CS_CELL || name_len > BORROWED_NAME_MAX ||
	    (!sum && w->packet.over_udp))
		return false;
	if (!bytes_equal(slot->bytes + bounded(slot->name_at, NAME_AT_LIMIT),
			 work_at(w, w->packet.name.at), name_len, BORROWED_NAME_MAX))
		return false;

	w->packet.borrowed = true;
	w->borrowed_slot = index;
	w->borrowed_sequence = sequence;
	w->packet.body = (struct range){ 0, len };
	w->packet.body_sum = sum;
	return true;
}

static __always_inline bool slot_read(struct work *w, __u32 index, bool exact)
{
	const struct ndn_cs_slot *slot = cs_slots_at(index);
	__u32 sequence, name_len;

	if (!slot)
		return false;
	cs_slot_prefetch_pages(slot, w->last_len);
	sequence = READ_ONCE(slot->sequence);
	platform_fence();
	w->packet.module = slot->module;
	name_len = range_len(w->packet.name);
	if (sequence & 1 || (exact ? slot->name_len != name_len : slot->name_len < name_len))
		return false;

	if (w->packet.selectors & NDN_MUST_BE_FRESH &&
	    slot->stale_ns <= work_exact_ns(w, settings_get()))
		return false;
	return cs_borrow(w, slot, index, sequence) || cs_copy(w, index, sequence);
}

NDN_GLOBAL int cs_read(struct work *w, __u32 index, int exact)
{
	return w && slot_read(w, index, exact);
}

static __always_inline void hit_note(struct ndn_set *set, __u32 way)
{
	if (!set_may_stay(set, way, settings_get()->cs_sets))
		set_touch(set, way);
}

/* A whole lookup, for when the likeliest way did not answer. */
NDN_GLOBAL int cs_search(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_set *set;
	__u32 number;

	if (!w)
		return false;
	number = hash_scale(w->packet.hash, settings->cs_sets);
	set = cs_sets_at(number);
	if (!set)
		return false;
	set_for_each_match(way, set, set_tag(w->packet.hash)) {
		if (cs_read(w, way * settings->cs_sets + number, true)) {
			hit_note(set, way);
			return true;
		}
	}
	return w->packet.selectors & NDN_CAN_BE_PREFIX && cs_alias_lookup(w);
}

/* A way with the tag. A right guess lets the CPU fetch the slot while it waits for the set. */
static __always_inline int way_find(const struct work *w, const struct ndn_set *set)
{
	__u16 tag = set_tag(w->packet.hash);
	struct way_guesses *guesses;
	__u64 matches;
	__u8 *guess;

	guesses = guesses_at(0);
	if (!guesses)
		return SET_NO_WAY;
	guess = &guesses->ways[(__u32)w->packet.hash / (-1U / WAY_GUESSES + 1)];
	if (set->tags[*guess % NDN_SET_WAYS] == tag)
		return *guess % NDN_SET_WAYS;
	matches = set_matches(set, tag);
	if (!matches)
		return SET_NO_WAY;
	*guess = set_first_match(matches);
	return *guess % NDN_SET_WAYS;
}

static __always_inline bool filter_passes(__u32 number, __u64 hash)
{
	const struct ndn_cs_filter *filter = cs_filters_at(number);

	return filter && (bytes_matching(load64(filter->tags), hash) |
			  bytes_matching(load64(filter->tags + 8), hash));
}

NDN_INLINED int cs_lookup(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	__u32 number = hash_scale(w->packet.hash, settings->cs_sets);
	struct ndn_set *set;
	int way;

	if (settings->cs_disabled & NDN_CS_NO_SERVE)
		return false;
	set = !w->missed_last || filter_passes(number, w->packet.hash) ? cs_sets_at(number) : NULL;
	way = set ? way_find(w, set) : SET_NO_WAY;
	if (way == SET_NO_WAY)
		return w->packet.selectors & NDN_CAN_BE_PREFIX && cs_search(w);
	if (!slot_read(w, way * settings->cs_sets + number, true))
		return cs_search(w);
	hit_note(set, way);
	return true;
}
