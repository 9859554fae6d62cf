// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/strategy.h"

#include "bpf/output.h"
#include "maps/face.h"
#include "maps/pit.h"

/* A repeated Interest is held back for an interval that doubles with each one that is sent. */
#define SUPPRESS_FIRST_MS 10
#define SUPPRESS_MAX_MS 250

int strategy_best_route(struct work *w, __u32 out);
int strategy_multicast(struct work *w, __u32 out);
int strategy_run(struct work *w, __u32 out);

static __always_inline bool last_hop(struct work *w)
{
	return w->packet.hop_limit_at && *work_at(w, w->packet.hop_limit_at) == 1;
}

static __always_inline bool may_use(struct work *w, __u32 face)
{
	__u32 flags = face_flags_of(face);

	if (!(flags & NDN_FACE_UP) || face == w->packet.requester)
		return false;
	if (flags & NDN_FACE_LOCAL)
		return true;
	if (w->packet.scope != SCOPE_GLOBAL &&
	    (w->packet.scope == SCOPE_LOCALHOST || !(w->packet.face_flags & NDN_FACE_LOCAL)))
		return false;
	return !w->packet.local_only && !last_hop(w);
}

NDN_GLOBAL int strategy_may_use(struct work *w, __u32 face)
{
	return w && may_use(w, face);
}

static __always_inline bool suppresses(const struct work *w, const struct ndn_pit_record *out)
{
	return w->packet.now_ns < out->sent_ns + out->suppress_ms * NS_PER_MS;
}

/* "previous" is the pending out-record that this Interest repeats, or NULL. */
static __always_inline void send_to(struct work *w, __u32 face,
				    const struct ndn_pit_record *previous)
{
	__u32 ms = previous ? 2 * previous->suppress_ms : SUPPRESS_FIRST_MS;
	struct output *output = output_at(w, w->packet.outputs++);

	output->face = face;
	output->token_len = 0;
	output->suppress_ms = ms < SUPPRESS_MAX_MS ? ms : SUPPRESS_MAX_MS;
}

NDN_GLOBAL int strategy_latest_pending(struct work *w, __u32 out)
{
	const struct ndn_pit_record *record;

	if (!w)
		return 0;
	w->chosen = 0;
	w->best = -1;
	pit_for_each_record(record, w, out) {
		if (pit_record_is_pending(record, w->packet.now_ns) &&
		    (__s64)record->sent_ns > READ_ONCE(w->best)) {
			WRITE_ONCE(w->chosen, record_index);
			WRITE_ONCE(w->best, record->sent_ns);
		}
	}
	return (int)w->chosen;
}

static __always_inline const struct ndn_pit_record *latest_pending(struct work *w, __u32 out)
{
	return pit_record(w, strategy_latest_pending(w, out));
}

NDN_GLOBAL int strategy_holds_back(struct work *w, __u32 out)
{
	const struct ndn_pit_record *latest = w ? latest_pending(w, out) : NULL;

	return latest && suppresses(w, latest);
}

NDN_GLOBAL int strategy_add_search(struct work *w, __u32 face, __u32 stage)
{
	if (!w)
		return 0;
	if (w->packet.stage != stage)
		w->packet.outputs = 0;
	w->packet.stage = stage;
	if (w->packet.outputs < WORK_OUTPUTS)
		send_to(w, face, NULL);
	else
		counter_add(NDN_TOO_MANY_OUTPUTS);
	return 0;
}

/* The cheapest next hop. A repeat takes the cheapest not in use, else the one used longest ago. */
NDN_GLOBAL int strategy_best_route(struct work *w, __u32 out)
{
	const struct ndn_pit_record *latest;
	__u64 oldest_ns = -1ULL;

	if (!w)
		return false;
	latest = latest_pending(w, out);
	if (latest && suppresses(w, latest))
		return true;
	w->chosen = 0;
	for (__u32 i = 0; i < NDN_NEXT_HOPS_MAX && i < w->route.count; i++) {
		const struct ndn_pit_record *used;
		__u32 face = w->route.faces[i];

		if (!strategy_may_use(w, face))
			continue;
		used = latest ? pit_record_of(w, out, face) : NULL;
		if (!used || used->expiry_ns <= w->packet.now_ns) {
			w->chosen = face;
			break;
		}
		if (used->sent_ns < oldest_ns) {
			oldest_ns = used->sent_ns;
			w->chosen = face;
		}
	}
	if (w->chosen)
		send_to(w, w->chosen, latest);
	return latest != NULL;
}

/* Every next hop, each with a suppression interval of its own. */
NDN_GLOBAL int strategy_multicast(struct work *w, __u32 out)
{
	if (!w)
		return false;
	for (__u32 i = 0; i < NDN_NEXT_HOPS_MAX && i < w->route.count; i++) {
		const struct ndn_pit_record *used;
		__u32 face = w->route.faces[i];

		if (!strategy_may_use(w, face))
			continue;
		used = pit_record_of(w, out, face);
		if (used && !pit_record_is_pending(used, w->packet.now_ns))
			used = NULL;
		if (!used || !suppresses(w, used))
			send_to(w, face, used);
	}
	return strategy_latest_pending(w, out) != 0;
}

/* Each strategy returns whether an earlier Interest is still pending upstream. */
NDN_GLOBAL int strategy_run(struct work *w, __u32 out)
{
	bool pending;

	if (!w)
		return NDN_INTERNAL;
	/* An Interest sent to one face must not hold back its twin that is directed at another. */
	if (w->route.flags & NDN_ROUTE_MULTICAST || w->packet.directed)
		pending = strategy_multicast(w, out);
	else
		pending = strategy_best_route(w, out);
	if (w->packet.outputs)
		return NDN_INTEREST_FORWARDED;
	if (pending)
		return NDN_INTEREST_AGGREGATED;
	return last_hop(w) && w->route.count ? NDN_HOP_LIMIT : NDN_NO_ROUTE;
}

/* Most Interests are the first of their name, and can take the cheapest next hop. */
NDN_INLINED int strategy_choose(struct work *w, __u32 out)
{
	if (out || w->route.flags & NDN_ROUTE_MULTICAST || !w->route.count ||
	    !may_use(w, w->route.faces[0]))
		return strategy_run(w, out);
	send_to(w, w->route.faces[0], NULL);
	return NDN_INTEREST_FORWARDED;
}
