/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What one router's data path needs to know about itself. */
#ifndef NDNXDP_SETTINGS_H
#define NDNXDP_SETTINGS_H

#include <linux/types.h>

#include "include/coop.h"
#include "include/fib.h"
#include "include/limits.h"
#include "include/policy.h"
#include "include/rescue.h"
#include "include/trace.h"

/* Raise this with any change to a layout in this folder. */
#define NDN_LAYOUT_VERSION 3

struct ndn_steering {
	__u32 count; /* 0: every packet is handled where it arrives. */
	__u32 unused;
	__u16 cpus[NDN_STEER_CPUS_MAX];
};

struct ndn_settings {
	__u32 layout_version; /* Stays first in every version. */
	__u32 host_ifindex;
	__u64 seed;
	__u64 clock_ns;	  /* If not 0, the time. Tests and the simulator move it. */
	__u64 pit_depths; /* Bit n: a CanBePrefix Interest had n components; 63 stands for more. */
	__u32 cs_slots;
	__u32 cs_sets;
	__u32 cs_large;
	__u32 cs_aliases;
	__u32 pit_shards;
	__u32 fib_buckets;
	__u32 fib_capacity;
	__u32 face_slots;
	__u32 sketch_blocks;
	__u32 sit_entries;
	__u32 sit_sets;
	__u32 cs_disabled;
	__u32 partial_sets;
	__u32 pit_pool_bits;   /* The number of pools is a power of two. */
	__u32 digests_until_s; /* The latest of the PIT's digest marks. */
	__u32 unused;
	struct ndn_trace_filter trace;
	struct ndn_policy policy;
	struct ndn_rescue rescue;
	struct ndn_coop coop;
	struct ndn_steering steer;
	__u64 fib_depths[NDN_FIB_FAMILIES]; /* Bit n: some route of the family has n components. */
	__u64 regions[NDN_REGION_PREFIXES_MAX]; /* Hashes of every prefix of each, ending with 0. */
	__u64 hash_key[NDN_NAME_MAX / 8 + 1];
};

#endif
