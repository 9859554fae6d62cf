// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/policy/steer.h"

#include "bpf/pending.h"
#include "bpf/policy/cenc.h"
#include "bpf/random.h"
#include "bpf/strategy.h"
#include "maps/face.h"
#include "maps/fib.h"
#include "maps/items.h"
#include "maps/pit.h"

/* A detour must not use up a HopLimit that would have reached the origin. */
#define STEER_HOP_LIMIT_MIN 64

int split_choose(const struct ndn_split *split, __u32 draw);
int steer_pick(struct work *w);
int steer_towards(struct work *w);
int steer_direct(struct work *w);

NDN_GLOBAL int split_choose(const struct ndn_split *split, __u32 draw)
{
	for (int i = 0; split && i < NDN_SPLIT_WAYS; i++)
		if (draw % NDN_SPLIT_WHOLE < split->bounds[i])
			return split->choices[i];
	return 0;
}

/* Most splits have one choice, and need no draw. */
static __always_inline __u32 split_draw(struct work *w, const struct ndn_settings *settings,
					const struct ndn_split *split, enum random_purpose purpose)
{
	if (!split->choices[1])
		return split->choices[0];
	return split_choose(split, work_random(w, settings, purpose));
}

/* The target for a user's Interest, or 0. */
NDN_GLOBAL int steer_pick(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	const struct ndn_holders *holders;
	union ndn_item item = { 0 };

	if (!w || !advice_holds(w, settings))
		return 0;
	if (w->packet.hop_limit_at && *work_at(w, w->packet.hop_limit_at) < STEER_HOP_LIMIT_MIN)
		return 0;
	if (settings->policy.scheme == NDN_SCHEME_NICE)
		item = item_of_name(w);
	if (!item.word)
		item = item_of_route(w);
	holders = holders_at(item.holders);
	return holders ? (int)split_draw(w, settings, &holders->nearest, RANDOM_TARGET) : 0;
}

/* Adds the output that leads to the packet's target, or else gives the target up. */
NDN_GLOBAL int steer_towards(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	const struct ndn_target *target;
	__u32 face = 0;

	if (!w)
		return false;
	target = targets_at(w->packet.target);
	if (target && w->packet.target)
		face = split_draw(w, settings, &target->faces, RANDOM_PATH);
	if (face && strategy_may_use(w, face))
		strategy_add_search(w, face, NDN_STAGE_ROUTED);
	else
		w->packet.target = 0;
	return w->packet.target;
}

/* Adds the route's cheapest next hop, which may be the neighbour that the Interest came from. */
NDN_GLOBAL int steer_direct(struct work *w)
{
	const __u32 returnable = NDN_FACE_UP | NDN_FACE_NEIGHBOUR;

	for (__u32 i = 0; w && i < NDN_NEXT_HOPS_MAX && i < w->route.count; i++) {
		__u32 face = w->route.faces[i];

		if (face == w->packet.requester ? (face_flags_of(face) & returnable) == returnable
						: strategy_may_use(w, face)) {
			strategy_add_search(w, face, NDN_STAGE_ROUTED);
			w->packet.turned = true;
			return true;
		}
	}
	return false;
}

/* An Interest whose entry is not waiting for anything. */
static __always_inline enum ndn_reason steer_first(struct work *w, bool repeated)
{
	bool was_steered = w->packet.target;

	if (repeated)
		w->packet.target = 0;
	else if (!(w->packet.face_flags & NDN_FACE_NEIGHBOUR))
		w->packet.target = steer_pick(w);
	if (w->packet.target && steer_towards(w))
		return NDN_INTEREST_FORWARDED;
	return was_steered && steer_direct(w) ? NDN_INTEREST_FORWARDED : NDN_OK;
}

/* One whose entry is waiting for a steered Interest. */
static __always_inline enum ndn_reason
steer_behind(struct work *w, const struct ndn_pit_entry *entry, bool repeated)
{
	bool may_wait =
		w->packet.target >= entry->target || !(w->packet.face_flags & NDN_FACE_NEIGHBOUR);

	if (may_wait && (!repeated || strategy_holds_back(w, entry->out)))
		return NDN_INTEREST_AGGREGATED;
	if (repeated)
		w->packet.target = 0;
	if (steer_towards(w) || steer_direct(w))
		return NDN_INTEREST_FORWARDED;
	return w->packet.face_flags & NDN_FACE_NEIGHBOUR ? NDN_NO_ROUTE : NDN_OK;
}

NDN_GLOBAL int steer_choose(struct work *w, const struct ndn_pit_entry *entry)
{
	bool repeated;

	if (!w)
		return NDN_INTERNAL;
	if (w->packet.leg || w->packet.scope != SCOPE_GLOBAL ||
	    w->route.flags & NDN_ROUTE_MULTICAST) {
		w->packet.target = 0;
		return NDN_OK;
	}
	/* An entry that has just expired shows that the last attempt failed. */
	if (!entry)
		return steer_first(w, w->packet.earlier_lead);
	if (!strategy_latest_pending(w, entry->out))
		return steer_first(w, true);
	repeated = pit_record_find(w, entry->in, w->packet.face);
	if (entry->target)
		return steer_behind(w, entry, repeated);
	return w->packet.target ? NDN_INTEREST_AGGREGATED : NDN_OK;
}

NDN_GLOBAL int steer_commit(struct work *w, const struct ndn_pit_entry *entry)
{
	const struct ndn_settings *settings = settings_get();

	if (!w || !entry)
		return 0;
	if (entry->out && entry->target)
		pending_give_up(w, entry->out);
	if (w->packet.turned && !(w->route.flags & NDN_ROUTE_ORIGIN)) {
		w->packet.nonce += work_random(w, settings, RANDOM_NONCE) | 1;
		store32(work_edit(w, w->packet.nonce_at), w->packet.nonce);
		counter_add(NDN_TURNED_DIRECT);
	} else if (w->packet.target && !(w->packet.face_flags & NDN_FACE_NEIGHBOUR)) {
		counter_add(NDN_STEERED);
	}
	if (settings->policy.scheme == NDN_SCHEME_CENC)
		cenc_forward(w);
	return 0;
}

NDN_GLOBAL int steer_resume(struct work *w, struct ndn_pit_shard *shard,
			    struct ndn_pit_entry *entry)
{
	if (!w || !shard || !entry)
		return false;
	w->packet.requester = entry->lead;
	w->packet.score = entry->score;
	w->packet.target = 0;
	w->packet.steered_here = false;
	fib_lookup(w);
	if (!steer_direct(w) || pending_admit(w, shard, entry)) {
		w->packet.outputs = 0;
		return false;
	}
	w->packet.out_kind = NDN_INTEREST;
	steer_commit(w, entry);
	pending_note_upstreams(w, shard, entry);
	return true;
}
