/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * An item is worth its popularity times N, the share of users for whom this would be the nearest
 * copy. A full set gives up its least worth for a strictly greater one. This is Algorithm 1 of
 * "NICE: Network-oriented Information-centric Centrality for Efficiency in Cache Management" by
 * Khan, Westphal, Garcia-Luna-Aceves and Ghamri-Doudane.
 */
#ifndef NDNXDP_BPF_POLICY_NICE_H
#define NDNXDP_BPF_POLICY_NICE_H

#include "bpf/work.h"

/* Leaves the Data's worth as the packet's note, and a score of 0 if it has no advice. */
int nice_appraise(struct work *w);

/* The way of a full set that is worth least. */
int nice_least_way(const struct ndn_notes *notes, __u32 ways, __u32 oldest);

int nice_victim(struct work *w, __u32 ways, __u32 oldest);

static __always_inline __u32 nice_worth(__u32 popularity, __u32 share)
{
	__u64 worth = (__u64)popularity * share >> NDN_WORTH_SHIFT;

	return worth >> 32 ? -1U : worth;
}

#endif
