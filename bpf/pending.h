/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writes an Interest into its PIT entry. The caller holds the shard's lock. */
#ifndef NDNXDP_BPF_PENDING_H
#define NDNXDP_BPF_PENDING_H

#include "bpf/work.h"

/* Says why the requester's record and the outputs' records do not fit an entry, or NDN_OK. */
int pending_admit(struct work *w, struct ndn_pit_shard *shard, const struct ndn_pit_entry *entry);

int pending_note_downstream(struct work *w, struct ndn_pit_shard *shard,
			    struct ndn_pit_entry *entry);

/* Records the outputs, and counts the Interest's hop. */
int pending_note_upstreams(struct work *w, struct ndn_pit_shard *shard,
			   struct ndn_pit_entry *entry);

/* Stops waiting for the out-records that start at "out". */
int pending_give_up(struct work *w, __u32 out);

/* No Nack answers a flood, so one out-record, for face 0, stands for all of its copies. */
static __always_inline __u32 pending_upstream_count(const struct work *w)
{
	return w->packet.stage == NDN_STAGE_FLOOD ? 1 : w->packet.outputs;
}

#endif
