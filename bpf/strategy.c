// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/strategy.h"

#include "bpf/output.h"
#include "maps/face.h"
#include "maps/pit.h"

/* A repeated Interest is held back for an interval that doubles with each one that is sent. */
#define SUPPRESS_FIRST_MS 10
#define SUPPRESS_MAX_MS 250

int strategy_best_route(struct work *w, const struct ndn_pit_shard *shard, __u32 out);
int strategy_multicast(struct work *w, const struct ndn_pit_shard *shard, __u32 out);

static __always_inline bool last_hop(struct work *w)
{
	return w->packet.hop_limit_at && *work_at(w, w->packet.hop_limit_at) == 1;
}

NDN_GLOBAL int strategy_may_use(struct work *w, __u32 face)
{
	__u32 flags = face_flags_of(face);

	if (!w || !(flags & NDN_FACE_UP) || face == w->packet.requester)
		return false;
	if (flags & NDN_FACE_LOCAL)
		return true;
	if (w->packet.scope == SCOPE_LOCALHOP && !(w->packet.face_flags & NDN_FACE_LOCAL))
		return false;
	return w->packet.scope != SCOPE_LOCALHOST && !w->packet.local_only && !last_hop(w);
}

static __always_inline bool suppresses(const struct work *w, const struct ndn_pit_record *out)
{
	return w->packet.now_ns < out->sent_ns + out->suppress_ms * NS_PER_MS;
}

/* "previous" is the pending out-record that this Interest repeats, or 0. */
static __always_inline void send_to(struct work *w, __u32 face, const struct ndn_pit_shard *shard,
				    __u32 previous)
{
	__u32 ms = previous ? 2 * pit_record(shard, previous)->suppress_ms : SUPPRESS_FIRST_MS;
	struct output *output = output_at(w, w->packet.outputs++);

	output->face = face;
	output->token_len = 0;
	output->suppress_ms = ms < SUPPRESS_MAX_MS ? ms : SUPPRESS_MAX_MS;
}

NDN_GLOBAL int strategy_latest_pending(struct work *w, const struct ndn_pit_shard *shard, __u32 out)
{
	if (!w || !shard)
		return 0;
	w->chosen = 0;
	pit_for_each_record(index, shard, out) {
		const struct ndn_pit_record *record = pit_record(shard, index);
		__u32 latest = READ_ONCE(w->chosen);

		if (pit_record_is_pending(record, w->packet.now_ns) &&
		    (!latest || record->sent_ns > pit_record(shard, latest)->sent_ns))
			WRITE_ONCE(w->chosen, index);
	}
	return (int)w->chosen;
}

NDN_GLOBAL int strategy_holds_back(struct work *w, const struct ndn_pit_shard *shard, __u32 out)
{
	__u32 latest = strategy_latest_pending(w, shard, out);

	return w && shard && latest && suppresses(w, pit_record(shard, latest));
}

NDN_GLOBAL int strategy_add_search(struct work *w, __u32 face, __u32 stage)
{
	if (!w)
		return 0;
	if (w->packet.stage != stage)
		w->packet.outputs = 0;
	w->packet.stage = stage;
	if (w->packet.outputs < WORK_OUTPUTS)
		send_to(w, face, NULL, 0);
	else
		counter_add(NDN_TOO_MANY_OUTPUTS);
	return 0;
}

/* The cheapest next hop. A repeat takes the cheapest not in use, else the one used longest ago. */
NDN_GLOBAL int strategy_best_route(struct work *w, const struct ndn_pit_shard *shard, __u32 out)
{
	__u64 oldest_ns = -1ULL;
	__u32 latest;

	if (!w || !shard)
		return false;
	latest = out ? strategy_latest_pending(w, shard, out) : 0;
	if (latest && suppresses(w, pit_record(shard, latest)))
		return true;
	w->chosen = 0;
	for (__u32 i = 0; i < NDN_NEXT_HOPS_MAX && i < w->route.count; i++) {
		__u32 face = w->route.faces[i], used;

		if (!strategy_may_use(w, face))
			continue;
		used = latest ? pit_record_find(shard, out, face) : 0;
		if (!used || pit_record(shard, used)->expiry_ns <= w->packet.now_ns) {
			w->chosen = face;
			break;
		}
		if (pit_record(shard, used)->sent_ns < oldest_ns) {
			oldest_ns = pit_record(shard, used)->sent_ns;
			w->chosen = face;
		}
	}
	if (w->chosen)
		send_to(w, w->chosen, shard, latest);
	return latest != 0;
}

/* Every next hop, each with a suppression interval of its own. */
NDN_GLOBAL int strategy_multicast(struct work *w, const struct ndn_pit_shard *shard, __u32 out)
{
	if (!w || !shard)
		return false;
	for (__u32 i = 0; i < NDN_NEXT_HOPS_MAX && i < w->route.count; i++) {
		__u32 face = w->route.faces[i], used;

		if (!strategy_may_use(w, face))
			continue;
		used = pit_record_find(shard, out, face);
		if (used && !pit_record_is_pending(pit_record(shard, used), w->packet.now_ns))
			used = 0;
		if (!used || !suppresses(w, pit_record(shard, used)))
			send_to(w, face, shard, used);
	}
	return strategy_latest_pending(w, shard, out) != 0;
}

/* Each strategy returns whether an earlier Interest is still pending upstream. */
NDN_GLOBAL int strategy_choose(struct work *w, const struct ndn_pit_shard *shard, __u32 out)
{
	bool pending;

	if (!w)
		return NDN_INTERNAL;
	/* An Interest sent to one face must not hold back its twin that is directed at another. */
	if (w->route.flags & NDN_ROUTE_MULTICAST || w->packet.directed)
		pending = strategy_multicast(w, shard, out);
	else
		pending = strategy_best_route(w, shard, out);
	if (w->packet.outputs)
		return NDN_INTEREST_FORWARDED;
	if (pending)
		return NDN_INTEREST_AGGREGATED;
	return last_hop(w) && w->route.count ? NDN_HOP_LIMIT : NDN_NO_ROUTE;
}
