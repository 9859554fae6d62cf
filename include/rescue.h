/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How a router looks for content that its routes no longer reach. */
#ifndef NDNXDP_RESCUE_H
#define NDNXDP_RESCUE_H

#include <linux/types.h>

#define NDN_RESCUE_SCOPE_MAX 255 /* Links. It also serves as "no limit". */
#define NDN_SIT_PREFIXES_MAX 16

enum ndn_rescue_mode {
	NDN_RESCUE_NONE,
	NDN_RESCUE_FLOOD,
	NDN_RESCUE_SIT, /* Follows the freshest face. */
	NDN_RESCUE_SIT_ALL,
};

/* The rescue link header holds one of these << 8 | the links that a flood may still cross. */
enum ndn_rescue_leg {
	NDN_LEG_FLOOD = 1,
	NDN_LEG_TRAIL,
};

struct ndn_sit_prefix {
	__u64 hash;
	__u32 len;
	__u32 unused;
};

struct ndn_rescue {
	__u32 mode;
	__u32 scope;
	__u64 flood_interval_ns; /* Each arrival face earns one flood in this time. 0: no limit. */
	__u64 flood_burst_ns;	 /* It may save up this much time. */
	__u32 prefix_count;
	__u32 unused;
	struct ndn_sit_prefix prefixes[NDN_SIT_PREFIXES_MAX];
};

/* For each face: the time up to which it has spent its allowance of floods. */
struct ndn_flood_budget {
	__u64 spent_until_ns;
};

#endif
