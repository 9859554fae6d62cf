// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/output.h"
#include "bpf/pipeline.h"
#include "bpf/policy/steer.h"
#include "bpf/rescue/rescue.h"
#include "maps/face.h"
#include "maps/pit.h"
#include "maps/sit.h"

int nack_survey(struct work *w, __u32 out);
int nack_downstream(struct work *w, const struct ndn_pit_record *in);
int nack_all(struct work *w, struct ndn_pit_shard *shard, struct ndn_pit_entry *entry);

#define SEVERAL_FACES NDN_FACES_MAX

/*
 * Returns the upstream that has yet to answer: 0 for none, or SEVERAL_FACES. It leaves the
 * lowest reason in the packet; an unspecified one counts as the highest.
 */
NDN_GLOBAL int nack_survey(struct work *w, __u32 out)
{
	const struct ndn_pit_record *record;

	if (!w)
		return 0;
	w->chosen = 0;
	pit_for_each_record(record, w, out) {

		if (pit_record_is_pending(record, w->packet.now_ns))
			WRITE_ONCE(w->chosen, READ_ONCE(w->chosen) ? SEVERAL_FACES : record->face);
		else if (record->refused &&
			 (__u8)(record->nack - 1) < (__u8)(READ_ONCE(w->packet.nack) - 1))
			WRITE_ONCE(w->packet.nack, record->nack);
	}
	return (int)w->chosen;
}

NDN_GLOBAL int nack_downstream(struct work *w, const struct ndn_pit_record *in)
{
	if (w && in && in->expiry_ns > w->packet.now_ns &&
	    !(face_flags_of(in->face) & NDN_FACE_MULTI_ACCESS))
		output_add_waiting(w, in, false, 0);
	return 0;
}

/* That neighbour and this router are waiting for each other, if it is also a downstream. */
static __always_inline void nack_release(struct work *w, struct ndn_pit_shard *shard,
					 struct ndn_pit_entry *entry, __u32 silent)
{
	const struct ndn_pit_record *in = pit_record_of(w, entry->in, silent);

	if (!in)
		return;
	nack_downstream(w, in);
	entry->in = pit_record_remove(w, shard, entry->in, silent);
	if (!entry->in)
		pit_entry_end(w, shard, entry, PIT_REMEMBER_NONCES);
}

/* A flood may yet follow a dead trail with the same nonce, so that nonce is not dead. */
NDN_GLOBAL int nack_all(struct work *w, struct ndn_pit_shard *shard, struct ndn_pit_entry *entry)
{
	const struct ndn_pit_record *in;

	if (!w || !entry)
		return 0;
	pit_for_each_record(in, w, entry->in)
		nack_downstream(w, in);
	return pit_entry_end(w, shard, entry, entry->leg ? PIT_FORGET : PIT_REMEMBER_NONCES);
}

static __always_inline bool nack_record(struct work *w, const struct ndn_pit_entry *entry)
{
	struct ndn_pit_record *out = pit_record_of(w, entry->out, w->packet.face);

	if (!out || out->nonce != w->packet.nonce || out->refused)
		return false;
	out->refused = true;
	out->nack = w->packet.nack;
	/* Duplicate and Congestion say nothing about what lies that way. */
	if (entry->stage == NDN_STAGE_TRAIL)
		sit_note_refusal(w, out->nack != NACK_DUPLICATE && out->nack != NACK_CONGESTION);
	return true;
}

static __always_inline enum ndn_reason nack_locked(struct work *w, struct ndn_pit_shard *shard)
{
	struct ndn_pit_entry *entry = pit_entry_find(w, shard);
	__u32 silent;

	if (!entry || !nack_record(w, entry))
		return NDN_UNSOLICITED_NACK;
	if (entry->route_flags & NDN_ROUTE_MULTICAST)
		return NDN_NACK_RECORDED;
	silent = nack_survey(w, entry->out);
	if (silent)
		nack_release(w, shard, entry, silent);
	else if ((entry->target && steer_resume(w, shard, entry)) || rescue_resume(w, shard, entry))
		return NDN_NACK_RESCUED;
	else if (entry->leg != NDN_LEG_FLOOD)
		nack_all(w, shard, entry);
	return w->packet.outputs ? NDN_NACK_FORWARDED : NDN_NACK_RECORDED;
}

/* Nacks are rare and fan out, so they are left to TC. */
NDN_GLOBAL int pipeline_nack(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_pit_shard *shard;
	enum ndn_reason outcome;
	struct pit_hold hold;

	if (!w)
		return NDN_INTERNAL;
	if (w->packet.face_flags & NDN_FACE_MULTI_ACCESS)
		return NDN_MULTI_ACCESS_NACK;
	if (!w->packet.has_nonce)
		return NDN_UNSOLICITED_NACK;
	if (w->in_xdp)
		return NDN_DEFER;
	/* With its hop given back and each one's nonce put in, this is the downstream's Interest.
	 */
	if (w->packet.hop_limit_at && *work_at(w, w->packet.hop_limit_at) < 255)
		(*work_edit(w, w->packet.hop_limit_at))++;
	work_now_ns(w, settings);
	shard = pit_enter(w, w->packet.hash, &hold);
	if (!shard)
		return NDN_PIT_BUSY;
	outcome = nack_locked(w, shard);
	pit_leave(w, shard, &hold);

	return outcome;
}
