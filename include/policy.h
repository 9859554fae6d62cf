/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The caching scheme of one router. The agent may change it under traffic. */
#ifndef NDNXDP_POLICY_H
#define NDNXDP_POLICY_H

#include <linux/types.h>

/* Centralities travel in millionths: BPF has no floating point, and equal ones must tie. */
#define NDN_CENTRALITY_SCALE 1000000

enum ndn_scheme {
	NDN_SCHEME_LCE,
	NDN_SCHEME_NONE,
	NDN_SCHEME_BETW,
};

struct ndn_policy {
	__u64 centrality;
	__u64 centrality_max; /* Of the whole plan. A neighbour's higher claim is cut down to it. */
	__u32 scheme;
	__u32 unused;
};

#endif
