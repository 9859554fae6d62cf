// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/prefetch.h"

#include "bpf/policy/nice.h"
#include "bpf/policy/policy.h"
#include "maps/cs.h"
#include "maps/items.h"
#include "maps/pit.h"
#include "maps/sit.h"

int prefetch_advice(struct work *w);
int prefetch_store(struct work *w);
int prefetch_sit(struct work *w);
int prefetch_expected(struct work *w);

#define for_each_expected(expected, w)                                                        \
	for (__u32 turn = 0; turn < WORK_EXPECTED && turn < READ_ONCE((w)->expected_count) && \
			     ((expected) = &(w)->expected[turn], true);                       \
	     turn++)

NDN_INLINED int prefetch_for_miss(struct work *w)
{
	if (settings_get()->policy.scheme == NDN_SCHEME_NICE)
		platform_prefetch(item_marks_of(w->packet.hash));
	return 0;
}

/* The name's set and its PIT shard, where it most likely has the first entry and records. */
static __always_inline void prefetch_name(const struct work *w, const bool interest)
{
	const struct ndn_settings *settings = settings_get();
	__u32 bucket = pit_bucket(w->packet.hash), index;
	const struct ndn_pit_shard *shard;
	const struct ndn_pit_entry *entry;
	struct ndn_pit_pool *pool;

	platform_prefetch(cs_sets_at(hash_scale(w->packet.hash, settings->cs_sets)));
	pool = pit_pool_of(bucket);
	if (!pool)
		return;
	index = pit_shard_index(bucket,
				pit_shard_number(pool, READ_ONCE(*pit_borrowed(pool, bucket))));
	shard = pit_at(index);
	entry = pit_entries_at(index);
	if (!shard || !entry)
		return;
	platform_prefetch(shard);
	platform_prefetch(entry);
	platform_prefetch(entry->name);
	platform_prefetch(pit_records_at(settings->pit_shards + index));
	if (!interest)
		return;
	platform_prefetch(shard->shares);
	platform_prefetch(pit_records_at(2 * settings->pit_shards + index));
}

static __always_inline __u64 alias_hash(struct work *w)
{
	return name_hash_prefix(w, settings_get(), name_depth_len(w, cs_alias_depth(w)));
}

NDN_GLOBAL int prefetch_behind_fib(struct work *w)
{
	if (!w)
		return 0;
	if (w->alias_was_new)
		platform_prefetch(cs_alias_bucket(alias_hash(w)));
	prefetch_name(w, true);
	return 0;
}

NDN_INLINED int prefetch_for_data(struct work *w)
{
	if (w->expected_count)
		prefetch_expected(w);
	prefetch_name(w, false);
	return 0;
}

/* NICE has seen the name's marks already, and seldom replaces the oldest way. */
NDN_GLOBAL int prefetch_advice(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	struct expected *expected;

	if (!w)
		return 0;
	for_each_expected(expected, w) {
		platform_prefetch(cs_notes_at(expected->set));
		if (settings->policy.scheme == NDN_SCHEME_CENC)
			platform_prefetch(item_marks_of(expected->hash));
	}
	if (settings->policy.scheme != NDN_SCHEME_NICE)
		return 0;
	for_each_expected(expected, w) {
		const struct ndn_notes *notes = cs_notes_at(expected->set);

		if (notes)
			expected->way = nice_least_way(notes, NDN_SET_WAYS, expected->way);
	}
	return 0;
}

static __always_inline const struct ndn_cs_slot *slot_expected(const struct expected *expected)
{
	return cs_slots_at(expected->way * settings_get()->cs_sets + expected->set);
}

/* Each loop is so short that the CPU has many of its misses in view. */
NDN_GLOBAL int prefetch_store(struct work *w)
{
	struct expected *expected;

	if (!w)
		return 0;
	for_each_expected(expected, w) {
		const struct ndn_set *set = cs_sets_at(expected->set);

		if (set)
			expected->way = set_way_at(set, NDN_SET_WAYS - 1);
	}
	if (policy_cooperates(&settings_get()->policy))
		prefetch_advice(w);
	if (w->alias_was_new)
		for_each_expected(expected, w)
			platform_prefetch(cs_alias_bucket(expected->alias_hash));
	for_each_expected(expected, w)
		cs_slot_prefetch_pages(slot_expected(expected), w->last_len);
	for_each_expected(expected, w)
		cs_slot_prefetch(slot_expected(expected), w->last_len);
	return 0;
}

NDN_GLOBAL int prefetch_sit(struct work *w)
{
	const struct expected *expected;

	if (!w)
		return 0;
	for_each_expected(expected, w)
		platform_prefetch(sit_set_of(expected->item_hash));
	for_each_expected(expected, w) {
		const struct ndn_sit_entry *entry = sit_entry_to_fill(expected->item_hash);

		if (!entry)
			break;
		platform_prefetch(entry);
		platform_prefetch(&entry->name_len);
		platform_prefetch(entry->name + NDN_SIT_NAME - 1);
	}
	return 0;
}

NDN_GLOBAL int prefetch_expected(struct work *w)
{
	const struct ndn_settings *settings = settings_get();

	if (!w)
		return 0;
	if (settings->rescue.mode >= NDN_RESCUE_SIT)
		prefetch_sit(w);
	if (settings->policy.scheme != NDN_SCHEME_NONE)
		prefetch_store(w);
	w->expected_count = 0;
	return 0;
}

NDN_INLINED int prefetch_expect(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	struct expected *expected = &w->expected[bounded(w->expected_count, WORK_EXPECTED)];

	expected->set = hash_scale(w->packet.hash, settings->cs_sets);
	expected->hash = w->packet.hash;
	if (w->alias_was_new)
		expected->alias_hash = alias_hash(w);
	if (settings->rescue.mode >= NDN_RESCUE_SIT)
		expected->item_hash = sit_item_hash(w);
	return ++w->expected_count < WORK_EXPECTED ? 0 : prefetch_expected(w);
}
