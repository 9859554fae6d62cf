// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/rescue/rescue.h"

#include "bpf/pending.h"
#include "bpf/random.h"
#include "bpf/strategy.h"
#include "maps/pit.h"
#include "maps/sit.h"

static __always_inline bool is_rescuable(const struct work *w)
{
	return w->packet.scope == SCOPE_GLOBAL && !(w->route.flags & NDN_ROUTE_MULTICAST);
}

/* Only the downstream that was forwarded last can show that it went unanswered. */
static __always_inline bool is_retransmission(const struct work *w)
{
	return w->packet.earlier_lead == w->packet.face;
}

static __always_inline enum ndn_reason rescue_search(struct work *w, bool may_trail)
{
	if (w->in_xdp)
		return NDN_DEFER;
	if (may_trail && rescue_trail(w))
		return NDN_INTEREST_FORWARDED;
	return rescue_flood(w);
}

/* An ordinary Interest takes its route, until there is none or a retransmission got no answer. */
static __always_inline enum ndn_reason rescue_routed(struct work *w, __u32 out)
{
	const struct ndn_settings *settings = settings_get();
	enum ndn_reason routed = strategy_choose(w, out), searched;
	__u32 earlier;

	if (!is_rescuable(w) || routed == NDN_HOP_LIMIT)
		return routed;
	earlier = is_retransmission(w) ? w->packet.earlier_stage : NDN_STAGE_ROUTED;
	w->packet.scope_left =
		w->packet.face_flags & NDN_FACE_NEIGHBOUR ? 0 : settings->rescue.scope;
	if (routed == NDN_INTEREST_FORWARDED) {
		w->packet.stage = is_retransmission(w) ? NDN_STAGE_RESENT : NDN_STAGE_ROUTED;
		if (earlier == NDN_STAGE_ROUTED || earlier == NDN_STAGE_FLOOD)
			return routed;
	} else if (routed == NDN_INTEREST_AGGREGATED && strategy_holds_back(w, out)) {
		return routed;
	}
	searched = rescue_search(w, earlier != NDN_STAGE_TRAIL || !w->packet.scope_left);
	if (searched == NDN_INTEREST_FORWARDED || searched == NDN_DEFER)
		return searched;
	return routed == NDN_NO_ROUTE && searched == NDN_FLOOD_LIMITED ? searched : routed;
}

/* An Interest that is part of a search uses the FIB only to reach a producer at this router. */
static __always_inline enum ndn_reason rescue_onward(struct work *w, __u32 out)
{
	const struct ndn_settings *settings = settings_get();
	__u32 cap;

	if (!is_rescuable(w))
		return NDN_DEAD_END;
	if (w->packet.earlier_stage >= NDN_STAGE_TRAIL && strategy_holds_back(w, out))
		return NDN_INTEREST_AGGREGATED;
	cap = settings->rescue.scope && w->packet.leg == NDN_LEG_FLOOD ? settings->rescue.scope - 1
								       : 0;
	if (w->packet.scope_left > cap)
		w->packet.scope_left = cap;
	w->packet.local_only = !(w->route.flags & NDN_ROUTE_ORIGIN);
	if (strategy_choose(w, 0) == NDN_INTEREST_FORWARDED)
		return NDN_INTEREST_FORWARDED;
	w->packet.local_only = false;
	return rescue_search(w, true);
}

NDN_GLOBAL int rescue_choose(struct work *w, const struct ndn_pit_entry *entry)
{
	__u32 out = 0;

	if (!w)
		return NDN_INTERNAL;
	if (entry) {
		pit_entry_recall(w, entry);
		out = entry->out;
	}
	/* Nobody refuses a flood, so a neighbour that waited for one might never start its own. */
	if (!w->packet.leg && w->packet.earlier_stage == NDN_STAGE_FLOOD &&
	    w->packet.face_flags & NDN_FACE_NEIGHBOUR)
		out = 0;
	return w->packet.leg ? rescue_onward(w, out) : rescue_routed(w, out);
}

static __always_inline void packet_from_entry(struct work *w, const struct ndn_pit_entry *entry)
{
	w->packet.requester = entry->lead;
	w->packet.score = entry->score;
	w->packet.mark = entry->mark;
	w->packet.target = 0;
	w->packet.leg = entry->leg;
	w->packet.scope_left = entry->scope_left;
	w->route.flags = entry->route_flags;
	pit_entry_recall(w, entry);
}

/* Congestion is no reason to send more. */
NDN_GLOBAL int rescue_resume(struct work *w, struct ndn_pit_shard *shard,
			     struct ndn_pit_entry *entry)
{
	const struct ndn_settings *settings = settings_get();

	if (!w || !shard || !entry || !settings->rescue.mode || w->packet.nack == NACK_CONGESTION)
		return false;
	packet_from_entry(w, entry);
	if (w->packet.earlier_stage == NDN_STAGE_TRAIL)
		counter_add(NDN_DEAD_TRAIL);
	if (!is_rescuable(w) ||
	    rescue_search(w, w->packet.earlier_stage < NDN_STAGE_TRAIL) != NDN_INTEREST_FORWARDED)
		return false;
	if (pending_admit(w, shard, entry)) {
		w->packet.outputs = 0;
		return false;
	}
	/* The routers on the refused path would take the old nonce for a loop. */
	if (!w->packet.leg) {
		w->packet.nonce += work_random(w, settings, RANDOM_NONCE) | 1;
		store32(work_edit(w, w->packet.nonce_at), w->packet.nonce);
	}
	w->packet.out_kind = NDN_INTEREST;
	pending_note_upstreams(w, shard, entry);
	rescue_commit(w);
	return true;
}

NDN_GLOBAL int rescue_commit(struct work *w)
{
	if (!w)
		return 0;
	if (w->packet.stage == NDN_STAGE_TRAIL)
		sit_note_asked(w);
	counter_add(w->packet.stage == NDN_STAGE_TRAIL ? NDN_TRAIL_FOLLOWED : NDN_FLOODED);
	if (!w->packet.leg && w->packet.earlier_stage < NDN_STAGE_TRAIL)
		counter_add(NDN_RESCUE_STARTED);
	return 0;
}
