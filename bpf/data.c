// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/digest.h"
#include "bpf/name.h"
#include "bpf/output.h"
#include "bpf/pipeline.h"
#include "bpf/policy/policy.h"
#include "bpf/prefetch.h"
#include "maps/cs.h"
#include "maps/pit.h"
#include "maps/sketch.h"

int data_note_match(struct work *w, __u32 depth);
int data_collect(struct work *w, struct ndn_pit_shard *shard, __u32 way, __u64 hash, __u32 len);
int data_satisfy_prefix(struct work *w, __u32 len);
int data_satisfy_all(struct work *w, int by_digest);

/* Lists a prefix of the name if it seems to have entries. */
NDN_GLOBAL int data_note_match(struct work *w, __u32 depth)
{
	const struct ndn_settings *settings = settings_get();
	__u32 len;
	__u64 hash;

	if (!w || w->packet.match_count == WORK_OUTPUTS)
		return 0;
	if (depth < w->packet.components && !(settings->pit_depths & pit_depth_bit(depth)))
		return 0;
	len = name_depth_len(w, depth);
	hash = name_hash_prefix(w, settings, len);
	if (pit_peek(w, hash))
		w->matches[bounded(w->packet.match_count++, WORK_OUTPUTS)] = len;
	return 0;
}

static long match_step(__u32 index, void *context)
{
	struct work *w = *(struct work **)context;

	data_note_match(w, w->packet.components - index);
	return 0;
}

/* Whether a CanBePrefix Interest may be waiting for the Data. Most traffic has none at all. */
static __always_inline bool prefixes_are_asked(const struct work *w)
{
	__u64 depths = settings_get()->pit_depths;

	return depths && depths & (opaque(pit_depth_bit(w->packet.components)) * 2 - 1);
}

/* The same Interest may come again: as part of a flood, or looping after the Data is stale. */
static __always_inline bool nonces_may_loop(const struct work *w, const struct ndn_pit_entry *entry)
{
	return (entry->selectors & NDN_MUST_BE_FRESH && w->packet.period_ns < PIT_DEAD_NONCE_NS) ||
	       pit_entry_is_search(entry);
}

/* The first entry says what this router knew of the path. */
static __always_inline void path_recall(struct packet *data, const struct ndn_pit_entry *entry)
{
	data->solicited = true;
	data->score = entry->score;
	data->sent_mark = entry->mark;
	data->route_flags = entry->route_flags;
	data->stage = entry->stage;
	data->leg = entry->leg;
	if (pit_entry_is_search(entry))
		data->rescued = true;
}

/* If the Data satisfies a way's entry, lists its downstreams and marks it to end. */
NDN_GLOBAL int data_collect(struct work *w, struct ndn_pit_shard *shard, __u32 way, __u64 hash,
			    __u32 len)
{
	const struct ndn_pit_entry *entry = w ? pit_entry_match(w, shard, way, hash, len) : NULL;
	const struct ndn_pit_record *in;
	__u32 earlier;

	if (!entry || (len != range_len(w->packet.name) && !(entry->selectors & NDN_CAN_BE_PREFIX)))
		return 0;
	w->satisfied |= 1ULL << way;
	if (nonces_may_loop(w, entry))
		w->remembered |= 1ULL << way;
	earlier = w->packet.outputs;
	w->chosen = w->packet.solicited ? 0 : entry->lead;
	if (!w->packet.solicited)
		path_recall(&w->packet, entry);
	pit_for_each_record(in, w, entry->in)
		if (in->expiry_ns > w->packet.now_ns && in->face != w->packet.face)
			output_add_waiting(w, in, in->face != READ_ONCE(w->chosen), earlier);
	return 0;
}

/* Ends the entries for the name's first len bytes. */
static __always_inline enum ndn_reason data_satisfy(struct work *w, __u64 hash, __u32 len)
{
	enum ndn_reason reason = NDN_DEFER;
	struct pit_hold hold;
	struct ndn_pit_shard *shard = pit_enter(w, hash, &hold);

	if (!shard)
		return NDN_PIT_BUSY;
	w->satisfied = 0;
	w->remembered = 0;
	pit_for_each_way(way, pit_ways_with(shard, hash))
		data_collect(w, shard, way, hash, len);
	if (!w->packet.met_expired && output_possible(w)) {
		pit_entries_end(w, shard, w->satisfied, w->remembered);
		reason = NDN_OK;
	}
	pit_leave(w, shard, &hold);
	return reason;
}

NDN_GLOBAL int data_satisfy_prefix(struct work *w, __u32 len)
{
	return w ? data_satisfy(w, name_hash_prefix(w, settings_get(), len), len) : NDN_INTERNAL;
}

static __always_inline enum ndn_reason data_satisfy_by_digest(struct work *w)
{
	struct range name = w->packet.name;
	enum ndn_reason reason;

	if (!digest_append(w))
		return NDN_OK;
	reason = data_satisfy_prefix(w, range_len(w->packet.name));
	w->packet.name = name;
	name_hash_words(w);
	return reason;
}

/* Looks at each prefix that seems to have entries, longest first, and then at the digest. */
NDN_GLOBAL int data_satisfy_all(struct work *w, int by_digest)
{
	enum ndn_reason reason = NDN_OK;

	if (!w)
		return NDN_INTERNAL;
	work_loop(w, w->packet.components, match_step);
	if (w->in_xdp && (w->packet.match_count > 1 || by_digest))
		return NDN_DEFER;
	for (__u32 i = 0; !reason && i < WORK_OUTPUTS && i < w->packet.match_count; i++)
		reason = data_satisfy_prefix(w, w->matches[i]);
	return !reason && by_digest ? data_satisfy_by_digest(w) : reason;
}

static __always_inline void data_cache(struct work *w)
{
	bool admit = policy_admit(w);
	int slot = w->packet.no_cache ? CS_NOT_STORED : cs_store(w, admit);

	if (slot == CS_NOT_STORED)
		return;
	cs_alias_add_all(w, slot);
	/* A prefix that fetched this Data leads to it, however deep or busy. */
	for (__u32 i = 0; i < WORK_OUTPUTS && i < w->packet.match_count; i++)
		if (w->matches[i] != range_len(w->packet.name))
			cs_alias_add(w, w->matches[i], slot, true);
}

/*
 * An Interest on another CPU can miss the store just before the Data is in it, and the PIT entry
 * just after it has gone. That costs one more Interest upstream, and nobody is left waiting.
 */
NDN_GLOBAL int pipeline_data(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	enum ndn_reason reason;
	bool by_digest;

	if (!w)
		return NDN_INTERNAL;
	prefetch_for_data(w);
	if (w->uncounted_count)
		sketch_catch_up(w);
	work_now_ns(w, settings);
	by_digest = digest_is_awaited(&w->packet);
	if (by_digest || prefixes_are_asked(w))
		reason = data_satisfy_all(w, by_digest);
	else
		reason = data_satisfy(w, w->packet.hash, range_len(w->packet.name));
	if (reason == NDN_DEFER || !w->packet.solicited)
		return reason ?: NDN_UNSOLICITED_DATA;
	w->packet.committed = true;
	if (w->packet.rescued && !w->packet.leg)
		counter_add(NDN_RESCUE_SATISFIED);
	data_cache(w);
	return w->packet.outputs ? NDN_DATA_FORWARDED : NDN_NO_DOWNSTREAM;
}
