// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/digest.h"
#include "bpf/name.h"
#include "bpf/output.h"
#include "bpf/pipeline.h"
#include "bpf/policy/policy.h"
#include "maps/cs.h"
#include "maps/lock.h"
#include "maps/pit.h"

int data_note_match(struct work *w, __u32 depth);
int data_collect(struct work *w, const struct ndn_pit_shard *shard, __u32 way);
int data_satisfy_locked(struct work *w, struct ndn_pit_shard *shard, __u64 hash, __u32 len);
int data_satisfy(struct work *w, __u32 len);

/* Lists a prefix of the name if it seems to have entries. */
NDN_GLOBAL int data_note_match(struct work *w, __u32 depth)
{
	const struct ndn_settings *settings = settings_get();
	__u32 len;
	__u64 hash;

	if (!w || w->match_count == WORK_OUTPUTS)
		return 0;
	if (depth < w->packet.components && !(settings->pit_depths & pit_depth_bit(depth)))
		return 0;
	len = name_depth_len(w, depth);
	hash = name_hash_prefix(w, settings, len);
	if (pit_peek(pit_shard_of(settings, hash), hash))
		w->matches[bounded(w->match_count++, WORK_OUTPUTS)] = len;
	return 0;
}

static long match_step(__u32 index, void *context)
{
	struct work *w = *(struct work **)context;

	data_note_match(w, w->packet.components - index);
	return 0;
}

/* Lists the lengths at which to look, longest first. Most traffic has no CanBePrefix at all. */
static __always_inline void data_find_matches(struct work *w, const struct ndn_settings *settings)
{
	__u64 own = pit_depth_bit(w->packet.components);

	if (settings->pit_depths & (own | (own - 1))) {
		w->match_count = 0;
		work_loop(w, w->packet.components, match_step);
	} else {
		w->match_count = 1;
		w->matches[0] = range_len(w->packet.name);
	}
}

/* Lists the entry's downstreams. The first entry also says what this router knew of the path. */
NDN_GLOBAL int data_collect(struct work *w, const struct ndn_pit_shard *shard, __u32 way)
{
	const struct ndn_pit_entry *entry;
	__u32 earlier;

	if (!w || !shard)
		return 0;
	entry = pit_entry(shard, way);
	earlier = w->packet.outputs;
	w->chosen = w->packet.solicited ? 0 : entry->lead;
	if (!w->packet.solicited) {
		w->packet.solicited = true;
		w->packet.score = entry->score;
		w->packet.sent_mark = entry->mark;
		w->packet.route_flags = entry->route_flags;
		w->packet.stage = entry->stage;
		w->packet.leg = entry->leg;
		w->packet.rescued = pit_entry_is_search(entry);
	}
	pit_for_each_record(index, shard, entry->in) {
		const struct ndn_pit_record *in = pit_record(shard, index);

		if (in->expiry_ns > w->packet.now_ns && in->face != w->packet.face)
			output_add_waiting(w, in, in->face != READ_ONCE(w->chosen), earlier);
	}
	return 0;
}

/* The same Interest may come again: as part of a flood, or looping after the Data is stale. */
static __always_inline enum pit_ending data_ending(const struct work *w,
						   const struct ndn_pit_entry *entry)
{
	if (entry->selectors & NDN_MUST_BE_FRESH && w->packet.period_ns < PIT_DEAD_NONCE_NS)
		return PIT_REMEMBER_NONCES;
	return pit_entry_is_search(entry) ? PIT_REMEMBER_NONCES : PIT_FORGET;
}

NDN_GLOBAL int data_satisfy_locked(struct work *w, struct ndn_pit_shard *shard, __u64 hash,
				   __u32 len)
{
	int ways[PIT_SELECTOR_SETS], way = PIT_NONE;

	if (!w || !shard)
		return NDN_INTERNAL;
	for (int i = 0; i < PIT_SELECTOR_SETS; i++)
		ways[i] = PIT_NONE;
	for (int i = 0; i < PIT_SELECTOR_SETS; i++) {
		way = pit_entry_next(w, shard, hash, len, way + 1);
		if (way == PIT_NONE)
			break;
		if (len == range_len(w->packet.name) ||
		    pit_entry(shard, way)->selectors & NDN_CAN_BE_PREFIX) {
			data_collect(w, shard, way);
			ways[i] = way;
		}
	}
	if (w->packet.met_expired || !output_possible(w))
		return NDN_DEFER;
	for (int i = 0; i < PIT_SELECTOR_SETS; i++)
		if (ways[i] != PIT_NONE)
			pit_entry_end(w, shard, ways[i], data_ending(w, pit_entry(shard, ways[i])));
	return NDN_OK;
}

NDN_GLOBAL int data_satisfy(struct work *w, __u32 len)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_pit_shard *shard;
	enum ndn_reason reason;
	__u64 hash;

	if (!w)
		return NDN_INTERNAL;
	hash = name_hash_prefix(w, settings, len);
	shard = pit_shard_of(settings, hash);
	if (!shard || !lock_take(&shard->lock))
		return NDN_PIT_BUSY;
	reason = data_satisfy_locked(w, shard, hash, len);
	lock_release(&shard->lock);
	return reason;
}

static __always_inline enum ndn_reason data_satisfy_by_digest(struct work *w)
{
	struct range name = w->packet.name;
	enum ndn_reason reason;

	if (!digest_append(w))
		return NDN_OK;
	reason = data_satisfy(w, range_len(w->packet.name));
	w->packet.name = name;
	name_hash_words(w);
	return reason;
}

static __always_inline void data_cache(struct work *w)
{
	bool admit = policy_admit(w);
	int slot = w->packet.no_cache ? CS_NOT_STORED : cs_store(w, admit);

	if (slot == CS_NOT_STORED)
		return;
	cs_alias_add_all(w, slot);
	/* A prefix that fetched this Data leads to it, however deep or busy. */
	for (__u32 i = 0; i < WORK_OUTPUTS && i < w->match_count; i++)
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
	enum ndn_reason reason = NDN_OK;
	bool by_digest;

	if (!w)
		return NDN_INTERNAL;
	work_now_ns(w, settings);
	data_find_matches(w, settings);
	by_digest = digest_is_awaited(&w->packet, pit_shard_of(settings, w->packet.hash));
	if (w->in_xdp && (w->match_count > 1 || by_digest))
		return NDN_DEFER;
	for (__u32 i = 0; !reason && i < WORK_OUTPUTS && i < w->match_count; i++)
		reason = data_satisfy(w, w->matches[i]);
	if (!reason && by_digest)
		reason = data_satisfy_by_digest(w);
	if (reason == NDN_DEFER || !w->packet.solicited)
		return reason ?: NDN_UNSOLICITED_DATA;
	w->packet.committed = true;
	if (w->packet.rescued && !w->packet.leg)
		counter_add(NDN_RESCUE_SATISFIED);
	data_cache(w);
	return w->packet.outputs ? NDN_DATA_FORWARDED : NDN_NO_DOWNSTREAM;
}
