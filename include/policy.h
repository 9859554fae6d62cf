/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The caching scheme of one router. The agent may change it under traffic. */
#ifndef NDNXDP_POLICY_H
#define NDNXDP_POLICY_H

#include <linux/types.h>

/* Centralities travel in millionths: BPF has no floating point, and equal ones must tie. */
#define NDN_CENTRALITY_SCALE 1000000
#define NDN_TOP_K_MAX 8

enum ndn_scheme {
	NDN_SCHEME_LCE,
	NDN_SCHEME_NONE,
	NDN_SCHEME_BETW,
	NDN_SCHEME_EGO,
	NDN_SCHEME_RANDOM,
	NDN_SCHEME_PROB,
	NDN_SCHEME_LCD,
	NDN_SCHEME_FREQUENCY,
	NDN_SCHEME_MODULARITY,
	NDN_SCHEME_NICE, /* From here on, caches cooperate through their agents. */
	NDN_SCHEME_CENC,
};

enum ndn_policy_flag {
	NDN_POLICY_THRESHOLD = 1 << 0,	/* Store if the centrality is above the threshold. */
	NDN_POLICY_NO_RESCUED = 1 << 1, /* Do not store Data that a rescue fetched. */
	NDN_POLICY_LRU = 1 << 2, /* These two replace NICE's or CENC's own choice of victim. */
	NDN_POLICY_FIFO = 1 << 3,
	NDN_POLICY_WL = 1 << 4, /* CENC compares edges by Weisfeiler-Lehman similarity. */
};

struct ndn_policy {
	__u64 centrality;
	__u64 centrality_max; /* Of the whole plan. A neighbour's higher claim is cut down to it. */
	__u32 module;
	__u32 scheme;
	/* The scheme's parameters. */
	__u32 flags;
	__u32 top_k; /* How many routers of the path store; 0 is the same as 1. */
	__u64 threshold;
	__u64 chance; /* In units of 2^-32. */
	__u32 window; /* Counts are halved after this many requests for each slot. */
	__u32 copies; /* How many other caches NICE reckons with for an item. */
};

#endif
