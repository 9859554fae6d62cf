/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the agent knows of demand and of other caches, and what the data path reports back. All of
 * it is advice: a torn or outdated entry costs a detour or a poorer choice of victim, and no more.
 */
#ifndef NDNXDP_COOP_H
#define NDNXDP_COOP_H

#include <linux/types.h>

#include "include/set.h"

#define NDN_ITEM_WAYS 8
#define NDN_SPLIT_WAYS 7
#define NDN_SPLIT_WHOLE 0x8000
#define NDN_REPORT_NAME 192 /* Items with longer names take no part. */
#define NDN_WORTH_SHIFT 28  /* Of popularity times N, which are both in units of 2^-32. */
#define NDN_LEVEL_MAX 15

/* A name by its hash, or a route by the complement of its prefix's hash. */
union ndn_item {
	__u64 word; /* Written whole. 0 is an empty way. */
	struct {
		__u16 tag;
		__u16 holders; /* An element of the holder table. */
		__u32 value;   /* NICE: the popularity. CENC: a union ndn_traits. */
	};
};

static inline __u16 ndn_item_tag(__u64 hash)
{
	return (__u16)hash ?: 1;
}

struct ndn_item_bucket {
	union ndn_item ways[NDN_ITEM_WAYS];
};

/*
 * The marks turn away most names that have no advice, from within the CPU's cache. A word of level
 * n has the bits of all items in 2 << n buckets. The data path reads the coarsest level that is
 * sparse enough, so its footprint follows the number of items rather than the table's size.
 */
#define NDN_MARK_LEVELS 8

struct ndn_item_marks {
	__u64 bits;
};

/* Tags 0 and 1 have the same mark, so the hash may stand in for its tag. */
static inline __u64 ndn_item_mark(__u64 tag)
{
	return 1ULL << (tag >> 4) % 64 | 1ULL << (tag >> 10) % 64;
}

union ndn_mark_level {
	__u64 word; /* Written whole. */
	struct {
		__u32 first; /* Of the level's words. */
		__u32 number;
	};
};

static inline __u32 ndn_marks_index(union ndn_mark_level level, __u32 bucket)
{
	return level.first + (bucket / 2 >> level.number);
}

/* A weighted choice: the first one whose bound lies above a draw below NDN_SPLIT_WHOLE. */
struct ndn_split {
	__u16 choices[NDN_SPLIT_WAYS];
	__u16 bounds[NDN_SPLIT_WAYS];
};

/* One set of other nodes that hold an item. Element 0 stays empty. */
struct ndn_holders {
	struct ndn_split nearest; /* Targets. */
	__u32 value; /* N here, once this router holds it too, as a share of all users. */
};

/* A target is a node's number in the topology plus 1. */
struct ndn_target {
	struct ndn_split faces;
	__u32 unused;
};

/* What CENC's bandit sees of an item. A level is the logarithm of a count. */
union ndn_traits {
	__u32 word;
	struct {
		__u8 cost; /* Hops to the next source. */
		__u8 community_level;
		__u8 local_level;
		__u8 flags;
	};
};

enum ndn_trait_flag {
	NDN_TRAIT_RISING = 1 << 0,
	NDN_TRAIT_PINNED = 1 << 1,
	NDN_TRAIT_ROUTE = 1 << 2,
};

enum ndn_feature {
	NDN_FEATURE_BIAS,
	NDN_FEATURE_LOCAL,
	NDN_FEATURE_COMMUNITY,
	NDN_FEATURE_AGE, /* The rank in the set's LRU order. */
	NDN_FEATURE_RISING,
	NDN_FEATURE_COUNT
};

/*
 * Beside each set of the store, so that choosing a victim reads one cache line: NICE's worth of
 * each way, or CENC's traits. The data path writes a newcomer's, and the agent keeps them current.
 */
struct ndn_notes {
	__u32 ways[NDN_SET_WAYS];
};

struct ndn_coop {
	__u64 lease_ns; /* After this the agent is taken for dead, and its advice is ignored. */
	__s32 weights[NDN_FEATURE_COUNT];
	__u32 self; /* This router as a target. */
	__u32 items;
	__u32 item_buckets;
	__u32 ring_len; /* A power of two. */
	__u32 items_used;
	union ndn_mark_level marks;
};

enum ndn_ring_id {
	NDN_RING_REQUESTS,
	NDN_RING_CHANGES,
	NDN_RING_COUNT
};

/* A full ring takes nothing, so the pace at which the agent empties it bounds its cost. */
struct ndn_ring {
	__u32 head; /* Reports begun. */
	__u32 tail; /* Reports read. */
	__u8 unused[56];
};

/* A report is complete once its sequence is its place in the ring's history plus 1. */
struct ndn_request_report {
	__u32 sequence;
	__u16 name_len;
	__u8 steered; /* Another router sent it here. Otherwise it is a user's. */
	__u8 unused;
	__u8 name[NDN_REPORT_NAME];
};

/* The slot has a new packet, and so has lost any that it had. */
struct ndn_change_report {
	__u32 sequence;
	__u32 slot;
};

#endif
