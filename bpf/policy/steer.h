/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Sends an Interest to a node that should have the Data, rather than along its route.
 *
 * Only the user's router picks a target. Whatever then goes wrong (the target lacks the Data, a
 * face is down, a Nack comes, the user asks again) turns the Interest direct: it takes a new nonce
 * and follows the FIB, even back the way it came. It is never steered again, so it cannot loop.
 *
 * An Interest waits in a PIT entry only behind one for the same or a lower target, where direct is
 * the lowest. Otherwise it overtakes. So no two routers can wait for each other.
 */
#ifndef NDNXDP_BPF_POLICY_STEER_H
#define NDNXDP_BPF_POLICY_STEER_H

#include "bpf/work.h"

/* Like strategy_choose(), or NDN_OK to leave the choice to that. */
int steer_choose(struct work *w, const struct ndn_pit_entry *entry);

/* The output is about to be recorded in the entry. */
int steer_commit(struct work *w, const struct ndn_pit_entry *entry);

/* A steered entry's upstream has refused. Returns whether the Nack's Interest now goes direct. */
int steer_resume(struct work *w, struct ndn_pit_shard *shard, struct ndn_pit_entry *entry);

/* The value of the target header on the outputs, or 0. */
static __always_inline __u32 steer_header(const struct packet *packet)
{
	return packet->out_kind == NDN_INTEREST ? packet->target : 0;
}

#endif
