/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The list of copies that the pipeline decides to send. */
#ifndef NDNXDP_BPF_OUTPUT_H
#define NDNXDP_BPF_OUTPUT_H

#include "bpf/work.h"

/*
 * Whether the entry point can send the list as it stands. TC always can. XDP can send one frame,
 * to some devices. A stage asks this before it changes the PIT, and otherwise returns NDN_DEFER.
 */
int output_possible(struct work *w);

/* Makes the list one copy for the arrival face, with the arriving PitToken. */
int output_reply(struct work *w);

/* Adds a copy for a waiting downstream, with its PitToken, unless the same one is listed. */
int output_add_waiting(struct work *w, const struct ndn_pit_record *in, int own_mark,
		       __u32 earlier);

static __always_inline struct output *output_at(struct work *w, __u32 index)
{
	return &w->outputs[bounded(index, WORK_OUTPUTS)];
}

#endif
