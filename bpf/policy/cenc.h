/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * An edge stores what its own users ask for, and a community cache what its edges send to it.
 * Pinned items stay; a linear model that the agent learns chooses among the others. After "Caching
 * on steroids with Community Enabled Caching" by Singh and Kataoka.
 */
#ifndef NDNXDP_BPF_POLICY_CENC_H
#define NDNXDP_BPF_POLICY_CENC_H

#include "bpf/work.h"

#define CENC_CANDIDATES 8

/* The Interest is going upstream: notes in the score why this router would want the Data. */
int cenc_forward(struct work *w);

/* Whether to store the Data. Leaves its traits as the packet's note. */
int cenc_admit(struct work *w);

/* Never a pinned way. */
int cenc_victim(struct work *w, struct ndn_set *set, __u32 ways);

#endif
