/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writes an Interest into its PIT entry. The caller holds the shard's lock. */
#ifndef NDNXDP_BPF_PENDING_H
#define NDNXDP_BPF_PENDING_H

#include "bpf/work.h"

/* Says why the entry, the arrival face's record and the outputs' records do not fit, or NDN_OK. */
int pending_admit(struct work *w, struct ndn_pit_shard *shard, int way);

int pending_note_downstream(struct work *w, struct ndn_pit_shard *shard, __u32 way);

/* Records the outputs, and counts the Interest's hop. */
int pending_note_upstreams(struct work *w, struct ndn_pit_shard *shard, __u32 way);

/* Stops waiting for the out-records that start at "out". */
int pending_give_up(struct ndn_pit_shard *shard, __u32 out);

#endif
