// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/pending.h"

#include "bpf/output.h"
#include "maps/pit.h"

int pending_note_later_upstreams(struct work *w, struct ndn_pit_shard *shard,
				 struct ndn_pit_entry *entry);

static __always_inline __u32 upstream_face(struct work *w, __u32 output)
{
	return w->packet.stage == NDN_STAGE_FLOOD ? 0 : w->outputs[output].face;
}

NDN_GLOBAL int pending_admit(struct work *w, struct ndn_pit_shard *shard,
			     const struct ndn_pit_entry *entry)
{
	if (!w || !entry)
		return NDN_INTERNAL;
	w->chosen = !pit_record_find(w, entry->in, w->packet.requester);
	for (__u32 i = 0; i < NDN_NEXT_HOPS_MAX && i < pending_upstream_count(w); i++)
		if (!pit_record_find(w, entry->out, upstream_face(w, i)))
			w->chosen++;
	return pit_make_room(w, shard, w->chosen) ? NDN_OK : NDN_PIT_FULL;
}

/* A face's record in a list, which is added if it is not there. */
static __always_inline struct ndn_pit_record *record_of(struct work *w, struct ndn_pit_shard *shard,
							__u8 *list, __u32 face)
{
	return pit_record_of(w, *list, face) ?: pit_record_add(w, shard, list, face);
}

NDN_INLINED int pending_note_downstream(struct work *w, struct ndn_pit_shard *shard,
					struct ndn_pit_entry *entry)
{
	struct ndn_pit_record *in = record_of(w, shard, &entry->in, w->packet.face);
	__u64 expiry_ns = w->packet.now_ns + w->packet.period_ns;

	if (!in)
		return 0;
	in->expiry_ns = expiry_ns;
	in->nonce = w->packet.nonce;
	in->mark = w->packet.mark;
	in->token_len = range_len(w->packet.token);
	if (in->token_len)
		in->token = w->token;
	if (expiry_ns > entry->expiry_ns)
		entry->expiry_ns = expiry_ns;
	return 0;
}

static __always_inline void upstream_note(struct work *w, struct ndn_pit_shard *shard,
					  struct ndn_pit_entry *entry, __u32 output)
{
	struct ndn_pit_record *out = record_of(w, shard, &entry->out, upstream_face(w, output));
	__u64 now_ns = w->packet.now_ns;

	if (!out)
		return;
	out->expiry_ns = now_ns + w->packet.period_ns;
	out->sent_ns = now_ns;
	out->nonce = w->packet.nonce;
	out->suppress_ms = w->outputs[output].suppress_ms;
	out->refused = false;
}

NDN_GLOBAL int pending_note_later_upstreams(struct work *w, struct ndn_pit_shard *shard,
					    struct ndn_pit_entry *entry)
{
	if (!w || !shard || !entry)
		return 0;
	for (__u32 i = 1; i < NDN_NEXT_HOPS_MAX && i < pending_upstream_count(w); i++)
		upstream_note(w, shard, entry, i);
	return 0;
}

/* Their Data is still welcome, but their silence must not hide the end of a trail. */
NDN_GLOBAL int pending_give_up(struct work *w, __u32 out)
{
	struct ndn_pit_record *record;

	if (!w)
		return 0;
	pit_for_each_record(record, w, out) {
		record->refused = true;
		record->nack = 0;
	}
	return 0;
}

NDN_INLINED int pending_note_upstreams(struct work *w, struct ndn_pit_shard *shard,
				       struct ndn_pit_entry *entry)
{
	entry->lead = w->packet.requester;
	entry->score = w->packet.score;
	entry->mark = w->packet.mark;
	entry->target = w->packet.target;
	entry->route_flags = w->route.flags;
	entry->leg = w->packet.leg;
	entry->scope_left = w->packet.scope_left;
	entry->stage = w->packet.stage;
	if (entry->stage >= NDN_STAGE_TRAIL)
		pending_give_up(w, entry->out);
	upstream_note(w, shard, entry, 0);
	if (w->packet.outputs > 1)
		pending_note_later_upstreams(w, shard, entry);
	if (w->packet.hop_limit_at)
		(*work_edit(w, w->packet.hop_limit_at))--;
	return 0;
}
