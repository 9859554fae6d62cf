// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/digest.h"
#include "bpf/hint.h"
#include "bpf/link.h"
#include "bpf/output.h"
#include "bpf/pending.h"
#include "bpf/pipeline.h"
#include "bpf/policy/policy.h"
#include "bpf/policy/steer.h"
#include "bpf/prefetch.h"
#include "bpf/rescue/rescue.h"
#include "bpf/splice.h"
#include "bpf/strategy.h"
#include "maps/cs.h"
#include "maps/fib.h"
#include "maps/pit.h"
#include "maps/sit.h"

#define SHORT_LIFETIME_NS (1000 * NS_PER_MS)

int interest_nonce_in(struct work *w, __u32 first);
int interest_is_loop(struct work *w, const struct ndn_pit_entry *entry);

int interest_miss(struct work *w);

NDN_GLOBAL int interest_nonce_in(struct work *w, __u32 first)
{
	const struct ndn_pit_record *record;

	if (!w)
		return false;
	pit_for_each_record(record, w, first)
		if (record->nonce == w->packet.nonce)
			return true;
	return false;
}

/* On a point-to-point face, a downstream that repeats its own nonce is only retransmitting. */
NDN_GLOBAL int interest_is_loop(struct work *w, const struct ndn_pit_entry *entry)
{
	const struct ndn_pit_record *own;

	if (!w || !entry)
		return false;
	own = pit_record_of(w, entry->in, w->packet.face);
	if (own && own->nonce == w->packet.nonce)
		return !!(w->packet.face_flags & NDN_FACE_MULTI_ACCESS);
	return interest_nonce_in(w, entry->in) || interest_nonce_in(w, entry->out);
}

static __always_inline void interest_commit(struct work *w, struct ndn_pit_shard *shard,
					    struct ndn_pit_entry *entry)
{
	const struct ndn_settings *settings = settings_get();

	w->packet.committed = true;
	pending_note_downstream(w, shard, entry);
	if (!w->packet.outputs)
		return;
	w->packet.score = entry->score;
	if (policy_cooperates(&settings->policy))
		steer_commit(w, entry);
	else
		policy_forward(w);
	pending_note_upstreams(w, shard, entry);
	if (w->packet.stage >= NDN_STAGE_TRAIL)
		rescue_commit(w);
}

static __always_inline enum ndn_reason interest_choose(struct work *w,
						       const struct ndn_pit_entry *entry)
{
	const struct ndn_settings *settings = settings_get();

	if (policy_cooperates(&settings->policy) && !w->packet.directed) {
		enum ndn_reason outcome = steer_choose(w, entry);

		if (outcome)
			return outcome;
	}
	if (w->packet.leg || (settings->rescue.mode && !w->packet.directed))
		return rescue_choose(w, entry);
	return strategy_choose(w, entry ? entry->out : 0);
}

/* Decides first and then records, all under the shard's lock. */
static __always_inline enum ndn_reason interest_pend(struct work *w, struct ndn_pit_shard *shard)
{
	enum ndn_reason outcome, refusal;
	struct ndn_pit_entry *entry;
	__u32 records;

	entry = pit_entry_find(w, shard);
	if (w->packet.met_expired)
		return NDN_DEFER;
	if (entry && interest_is_loop(w, entry))
		return NDN_DUPLICATE_NONCE;
	if (pit_nonce_is_dead(w, shard))
		return NDN_DEAD_NONCE;
	outcome = interest_choose(w, entry);
	if (outcome != NDN_INTEREST_FORWARDED && outcome != NDN_INTEREST_AGGREGATED)
		return outcome;
	if (!output_possible(w))
		return NDN_DEFER;
	records = 1 + pending_upstream_count(w);
	refusal = entry ? pending_admit(w, shard, entry) : pit_admit(w, shard, records);
	if (refusal)
		return refusal;
	entry = entry ?: pit_entry_add(w, shard, records);
	if (!entry)
		return NDN_INTERNAL;
	interest_commit(w, shard, entry);
	return outcome;
}

/* A reply changes no table, so it is soon enough to defer it when its frame is made. */
static __always_inline enum ndn_reason interest_reply(struct work *w, enum ndn_packet_kind kind,
						      enum ndn_reason outcome)
{
	w->packet.out_kind = kind;
	w->packet.congestion = 0;
	output_reply(w);
	return outcome;
}

/* Drops the Interest, with a Nack where there is one for the reason and it may be sent. */
static __always_inline enum ndn_reason interest_refuse(struct work *w, enum ndn_reason reason)
{
	w->packet.outputs = 0;
	if (w->packet.face_flags & NDN_FACE_MULTI_ACCESS || w->route.flags & NDN_ROUTE_MULTICAST ||
	    w->packet.leg == NDN_LEG_FLOOD)
		return reason;
	if (reason == NDN_DUPLICATE_NONCE || reason == NDN_DEAD_NONCE)
		w->packet.nack = NACK_DUPLICATE;
	else if (reason == NDN_NO_ROUTE || reason == NDN_DEAD_END)
		w->packet.nack = NACK_NO_ROUTE;
	else if (reason == NDN_PIT_FULL || reason == NDN_PIT_SHARE || reason == NDN_FLOOD_LIMITED)
		w->packet.nack = NACK_CONGESTION;
	else
		return reason;
	return interest_reply(w, NDN_NACK, reason);
}

/* Data looks for entries only at the lengths that CanBePrefix Interests have had. */
static __always_inline void prefix_depth_note(const struct work *w, struct ndn_settings *settings)
{
	__u64 bit;

	if (!(w->packet.selectors & NDN_CAN_BE_PREFIX))
		return;
	bit = pit_depth_bit(w->packet.components);
	if (!(settings->pit_depths & bit))
		platform_set_bits(&settings->pit_depths, bit);
}

static __always_inline enum ndn_reason interest_route(struct work *w)
{
	enum ndn_reason reason = NDN_OK;

	if (w->packet.has_hint)
		reason = hint_route(w);
	else
		fib_lookup(w);
	if (w->packet.directed) {
		w->route.faces[0] = link_next_hop(w);
		w->route.count = 1;
	}
	if (reason || w->packet.has_nonce)
		return reason;
	return splice_add_nonce(w);
}

NDN_GLOBAL int interest_miss(struct work *w)
{
	struct ndn_settings *settings = settings_get();
	struct ndn_pit_shard *shard;
	enum ndn_reason outcome;
	struct pit_hold hold;

	if (!w)
		return NDN_INTERNAL;
	/* The hit ratio and the sketch are about content, not about routers' own talk. */
	w->packet.cs_missed =
		w->packet.scope == SCOPE_GLOBAL && !(w->packet.face_flags & NDN_FACE_AGENT);
	outcome = interest_route(w);
	if (outcome)
		return outcome;
	w->packet.requester = w->packet.face;
	if (w->packet.period_ns < SHORT_LIFETIME_NS)
		work_exact_ns(w, settings);
	else
		work_now_ns(w, settings);
	prefix_depth_note(w, settings);
	if (w->packet.ends_in_digest)
		digest_await(w);
	shard = pit_enter(w, w->packet.hash, &hold);
	if (!shard)
		return NDN_PIT_BUSY;
	outcome = interest_pend(w, shard);
	pit_leave(w, shard, &hold);
	if (outcome == NDN_INTEREST_FORWARDED && w->in_xdp)
		prefetch_expect(w);
	return w->packet.committed ? outcome : interest_refuse(w, outcome);
}

/* Keeps the arriving PitToken. Bytes ahead of it are zero, so that tokens compare as words. */
static __always_inline void token_keep(struct work *w)
{
	const __u8 *bytes = work_at(w, w->packet.token.end - NDN_TOKEN_MAX);
	__u32 ahead = NDN_TOKEN_MAX - range_len(w->packet.token);

#pragma GCC unroll 4
	for (__u64 at = 0; at < NDN_TOKEN_MAX; at += 8) {
		__u64 word = at + 8 > ahead ? load64(bytes + at) : 0;

		w->token.words[at / 8] = at < ahead ? word ^ first_bytes(word, ahead % 8) : word;
	}
}

static __always_inline bool interest_hits(struct work *w)
{
	/* The agent wants that neighbour's own word. */
	if (w->packet.directed && w->packet.face_flags & NDN_FACE_AGENT)
		return false;
	return w->packet.ends_in_digest ? digest_lookup(w) : cs_lookup(w);
}

/* The store comes before the loop check: a hit then takes no lock, and Data ends a loop too. */
NDN_GLOBAL int pipeline_interest(struct work *w)
{
	struct ndn_settings *settings = settings_get();

	if (!w)
		return NDN_INTERNAL;
	if (w->packet.hop_limit_at && !*work_at(w, w->packet.hop_limit_at))
		return NDN_HOP_LIMIT;
	if (w->packet.token.at)
		token_keep(w);
	if (w->packet.ends_in_digest && w->in_xdp)
		return NDN_DEFER;
	/* Hits and misses come in runs. */
	if (w->missed_last)
		prefetch_for_miss(w);
	else if (settings->rescue.mode >= NDN_RESCUE_SIT)
		w->packet.trail_current = sit_leads_back(w);
	w->missed_last = !interest_hits(w);
	if (!w->missed_last) {
		policy_hit(w, &settings->policy);
		return interest_reply(w, NDN_DATA, NDN_CS_HIT);
	}
	return interest_miss(w);
}
