/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Finds content that the routes no longer reach, after "Enhancing Information Resilience in
 * Disruptive Information-Centric Networks" by Sourlas, Ascigil, Psaras and Pavlou.
 *
 * An entry moves through stages: routed, resent, trail, flood. Any router may follow a trail, but
 * only the consumer's starts a flood, and every link lowers its scope. So a search always ends.
 */
#ifndef NDNXDP_BPF_RESCUE_RESCUE_H
#define NDNXDP_BPF_RESCUE_RESCUE_H

#include "bpf/work.h"

/* Takes the place of strategy_choose() when rescue is on or the Interest is part of one. */
int rescue_choose(struct work *w, const struct ndn_pit_entry *entry);

/* Every upstream has refused. Returns whether the Nack's Interest now goes out again. */
int rescue_resume(struct work *w, struct ndn_pit_shard *shard, struct ndn_pit_entry *entry);

/* The outputs have been recorded. */
int rescue_commit(struct work *w);

/* Data is leaving: writes the SIT. */
int rescue_note_data(struct work *w);

/* These fill the output list, or leave it alone. The first returns whether it found a face. */
int rescue_trail(struct work *w);
int rescue_flood(struct work *w);

/* The value of the rescue header on the outputs, or 0. */
static __always_inline __u32 rescue_header(const struct packet *packet)
{
	if (packet->out_kind != NDN_INTEREST || packet->stage < NDN_STAGE_TRAIL)
		return 0;
	return packet->stage == NDN_STAGE_TRAIL ? NDN_LEG_TRAIL << 8
						: NDN_LEG_FLOOD << 8 | (packet->scope_left - 1);
}

#endif
