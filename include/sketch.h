/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A count-min sketch of demand, in blocks that each serve some names and age on their own. */
#ifndef NDNXDP_SKETCH_H
#define NDNXDP_SKETCH_H

#include <linux/types.h>

#define NDN_SKETCH_WORDS 63
#define NDN_SKETCH_COUNT_MAX 15

struct ndn_sketch_block {
	__u64 added;		       /* Requests counted since the last halving. */
	__u64 words[NDN_SKETCH_WORDS]; /* Sixteen counters each. */
};

#endif
