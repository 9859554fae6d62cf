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
#include "include/hash.h"

/* A mark has arrived from a neighbour. */
int policy_clamp(struct work *w);

/* The Interest is going upstream: sets this router's score, if it has none, and the mark. */
int policy_forward(struct work *w);

/* Data has satisfied an entry: sets the mark to send, and says whether to store it. */
int policy_admit(struct work *w);

/* For schemes that count demand: the way of a full set that Data replaces, or SET_NO_WAY. */
int policy_victim(struct work *w, struct ndn_set *set, __u32 ways, __u32 oldest);

/* A cooperating scheme has a new packet in a way of its set. */
int policy_stored(struct work *w, __u32 number, __u32 way);

/* Whether the scheme steers Interests and reports to the agent. */
static __always_inline bool policy_cooperates(const struct ndn_policy *policy)
{
	return policy->scheme >= NDN_SCHEME_NICE;
}

/* Whether the scheme is one in which the highest scores on the path store. */
static __always_inline bool policy_is_contest(const struct ndn_policy *policy)
{
	if (policy->scheme == NDN_SCHEME_BETW || policy->scheme == NDN_SCHEME_EGO)
		return !(policy->flags & NDN_POLICY_THRESHOLD);
	return policy->scheme == NDN_SCHEME_RANDOM;
}

/* The link header that carries the mark on this kind of packet, or 0. */
static __always_inline __u32 policy_mark_type(const struct ndn_policy *policy, __u32 kind)
{
	if (kind == NDN_DATA && policy->scheme == NDN_SCHEME_MODULARITY)
		return LP_MODULE;
	if (kind == NDN_DATA && policy->scheme == NDN_SCHEME_LCD)
		return LP_CENTRALITY;
	return kind != NDN_NACK && policy_is_contest(policy) ? LP_CENTRALITY : 0;
}

static __always_inline bool policy_counts_demand(const struct ndn_policy *policy)
{
	return policy->scheme == NDN_SCHEME_FREQUENCY || policy_cooperates(policy);
}

/* A cooperating scheme needs the sketch only once its agent is gone, so one Interest in eight will
 * do. */
static __always_inline bool policy_sketches(const struct ndn_policy *policy,
					    const struct packet *interest)
{
	return !policy_cooperates(policy) ||
	       !((interest->hash + interest->nonce) * HASH_GOLDEN >> 61);
}

/* The store has answered: sets the Data's mark. A contest keeps the Interest's. */
static __always_inline void policy_hit(struct work *w, const struct ndn_policy *policy)
{
	if (policy->scheme == NDN_SCHEME_LCD)
		w->packet.mark = 1;
	else if (policy->scheme == NDN_SCHEME_MODULARITY)
		w->packet.mark = w->packet.module;
}

#endif
