// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/pending.h"

#include "bpf/output.h"
#include "maps/pit.h"

int pending_note_upstream(struct work *w, struct ndn_pit_shard *shard, __u32 way, __u32 output);

/* No Nack answers a flood, so one out-record, for face 0, stands for all of its copies. */
static __always_inline __u32 upstream_count(const struct work *w)
{
	return w->packet.stage == NDN_STAGE_FLOOD ? 1 : w->packet.outputs;
}

static __always_inline __u32 upstream_face(struct work *w, __u32 output)
{
	return w->packet.stage == NDN_STAGE_FLOOD ? 0 : output_at(w, output)->face;
}

NDN_GLOBAL int pending_admit(struct work *w, struct ndn_pit_shard *shard, int way)
{
	const struct ndn_pit_entry *entry;

	if (!w || !shard)
		return NDN_INTERNAL;
	if (way == PIT_NONE)
		return pit_admit(w, shard, 1 + upstream_count(w));
	entry = pit_entry(shard, way);
	w->chosen = !pit_record_find(shard, entry->in, w->packet.requester);
	for (__u32 i = 0; i < NDN_NEXT_HOPS_MAX && i < upstream_count(w); i++)
		if (!pit_record_find(shard, entry->out, upstream_face(w, i)))
			w->chosen++;
	return pit_make_room(w, shard, w->chosen) ? NDN_OK : NDN_PIT_FULL;
}

/* A face's record in a list, which is added if it is not there. */
static __always_inline struct ndn_pit_record *record_of(struct ndn_pit_shard *shard, __u8 *list,
							__u32 face)
{
	__u32 index = *list ? pit_record_find(shard, *list, face) : 0;

	if (!index) {
		index = pit_record_add(shard, *list, face);
		*list = index;
	}
	return pit_record(shard, index);
}

NDN_INLINED int pending_note_downstream(struct work *w, struct ndn_pit_shard *shard, __u32 way)
{
	struct ndn_pit_entry *entry;
	struct ndn_pit_record *in;

	entry = pit_entry(shard, way);
	in = record_of(shard, &entry->in, w->packet.face);
	in->expiry_ns = w->packet.now_ns + w->packet.period_ns;
	in->nonce = w->packet.nonce;
	in->mark = w->packet.mark;
	in->token_len = range_len(w->packet.token);
	if (in->token_len)
		in->token = w->token;
	if (in->expiry_ns > entry->expiry_ns)
		entry->expiry_ns = in->expiry_ns;
	return 0;
}

NDN_INLINED int pending_note_upstream(struct work *w, struct ndn_pit_shard *shard, __u32 way,
				      __u32 output)
{
	struct ndn_pit_record *out;

	out = record_of(shard, &pit_entry(shard, way)->out, upstream_face(w, output));
	out->expiry_ns = w->packet.now_ns + w->packet.period_ns;
	out->sent_ns = w->packet.now_ns;
	out->nonce = w->packet.nonce;
	out->suppress_ms = output_at(w, output)->suppress_ms;
	out->refused = false;
	return 0;
}

/* Their Data is still welcome, but their silence must not hide the end of a trail. */
NDN_GLOBAL int pending_give_up(struct ndn_pit_shard *shard, __u32 out)
{
	if (!shard)
		return 0;
	pit_for_each_record(index, shard, out) {
		pit_record(shard, index)->refused = true;
		pit_record(shard, index)->nack = 0;
	}
	return 0;
}

NDN_GLOBAL int pending_note_upstreams(struct work *w, struct ndn_pit_shard *shard, __u32 way)
{
	struct ndn_pit_entry *entry;

	if (!w || !shard)
		return 0;
	entry = pit_entry(shard, way);
	entry->lead = w->packet.requester;
	entry->score = w->packet.score;
	entry->mark = w->packet.mark;
	entry->target = w->packet.target;
	entry->route_flags = w->route.flags;
	entry->stage = w->packet.stage;
	entry->leg = w->packet.leg;
	entry->scope_left = w->packet.scope_left;
	if (entry->stage >= NDN_STAGE_TRAIL)
		pending_give_up(shard, entry->out);
	for (__u32 i = 0; i < NDN_NEXT_HOPS_MAX && i < upstream_count(w); i++)
		pending_note_upstream(w, shard, way, i);
	if (w->packet.hop_limit_at)
		(*work_at(w, w->packet.hop_limit_at))--;
	return 0;
}
