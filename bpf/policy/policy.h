/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The caching schemes' hooks into the pipeline.
 *
 * A scheme may keep a mark on the packet, which neighbours pass on in a link header. An answer
 * starts with the mark that its Interest arrived with, so the answering router has no part in it.
 */
#ifndef NDNXDP_BPF_POLICY_POLICY_H
#define NDNXDP_BPF_POLICY_POLICY_H

#include "bpf/work.h"

/* A mark has arrived from a neighbour. */
int policy_clamp(struct work *w);

/* The Interest is going upstream: sets this router's score and the mark to send. */
int policy_forward(struct work *w);

/* Data has satisfied an entry: sets the mark to send, and says whether to store it. */
int policy_admit(struct work *w);

static __always_inline bool policy_sends_mark(const struct ndn_policy *policy)
{
	return policy->scheme == NDN_SCHEME_BETW;
}

#endif
