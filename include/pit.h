/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The PIT. A name's hash leads to a bucket. While a bucket has names it borrows a shard from its
 * pool, with entries and with records for those entries.
 *
 * Shard n of pool p is element n * pools + p of its table, and entry or record n of shard s is
 * element n * shards + s. The lowest places go first, so a light load stays in the CPU's cache
 * however large the PIT is.
 */
#ifndef NDNXDP_PIT_H
#define NDNXDP_PIT_H

#include <linux/types.h>

#include "include/limits.h"

#define NDN_PIT_WAYS 64
#define NDN_PIT_RECORDS 256 /* Indexed by a byte. Record 0 ends a list. */
#define NDN_PIT_NAME 128    /* Name bytes kept. The secret hash vouches for the rest. */
#define NDN_DEAD_NONCES 64
#define NDN_PIT_POOL 16 /* The most buckets in a pool. It has as many shards. */
#define NDN_PIT_DIGEST_MARKS 64

/* Part of an entry's key. */
enum ndn_selector {
	NDN_CAN_BE_PREFIX = 1 << 0,
	NDN_MUST_BE_FRESH = 1 << 1,
};

/* How an entry's Interest last went upstream. */
enum ndn_stage {
	NDN_STAGE_ROUTED,
	NDN_STAGE_RESENT,
	NDN_STAGE_TRAIL,
	NDN_STAGE_FLOOD,
};

/* A PitToken, aligned to the array's end, since link headers are written back to front. */
struct ndn_token {
	__u64 words[NDN_TOKEN_MAX / 8];
};

/* An in-record or an out-record. */
struct ndn_pit_record {
	__u64 expiry_ns;
	union {
		__u64 mark;    /* In: the scheme's value that came with the Interest. */
		__u64 sent_ns; /* Out. */
	};
	__u32 nonce;
	__u16 face;
	__u8 next;
	__u8 token_len;	  /* In. */
	__u8 refused;	  /* Out: a Nack came. */
	__u8 nack;	  /* Out: its reason. */
	__u8 suppress_ms; /* Out: how long after sent_ns a further Interest is held back. */
	__u8 unused[5];
	struct ndn_token token; /* In. */
};
_Static_assert(sizeof(struct ndn_pit_record) == 64, "a record is one cache line");

struct ndn_pit_entry {
	__u64 hash;
	__u64 expiry_ns; /* Of the last in-record. */
	__u64 score;	 /* This router's own value in the scheme. */
	__u64 mark;	 /* The scheme's value that went upstream. */
	__u16 name_len;
	__u16 lead; /* The downstream whose Interest went upstream last. */
	__u8 selectors;
	__u8 route_flags;
	__u8 in;  /* First in-record. */
	__u8 out; /* First out-record. */
	__u8 stage;
	__u8 leg;	 /* enum ndn_rescue_leg if the lead was part of a search, else 0. */
	__u8 scope_left; /* Links that a flood from here may cross. */
	__u8 way;
	__u8 unused[18];
	__u16 target; /* Where the lead was steered to, or 0. */
	__u8 name[NDN_PIT_NAME];
};
_Static_assert(sizeof(struct ndn_pit_entry) == 192, "layout is shared with the data path");

/* Which face made an entry, and how many records that counts as. */
#define NDN_PIT_ENTRY_WEIGHT (NDN_PIT_RECORDS / NDN_PIT_WAYS)
#define NDN_PIT_WEIGHT(records) \
	((records) > NDN_PIT_ENTRY_WEIGHT ? (records) : NDN_PIT_ENTRY_WEIGHT)
struct ndn_pit_share {
	__u16 face;
	__u16 weight;
};

struct ndn_pit_pool {
	__u32 lock;
	__u16 lent;		   /* A bit for each shard. */
	__u8 shards[NDN_PIT_POOL]; /* Each bucket's, plus 1; or 0. */
	__u8 unused[42];
	__u32 digests_until_s[NDN_PIT_DIGEST_MARKS]; /* See bpf/digest.h. Not under the lock. */
};
_Static_assert(sizeof(struct ndn_pit_pool) % 64 == 0, "pools share no cache line");

struct ndn_pit_shard {
	__u8 free;    /* First record of the free list. */
	__u8 touched; /* Records above this one are free too, so zeroed memory is valid. */
	__u8 records_used;
	__u8 dead_next;
	__u64 used;		 /* A bit for each entry. */
	__u64 sweep_ns;		 /* No entry expires before this. */
	__u64 dead_until_ns;	 /* No dead nonce outlasts this. */
	__u8 tags[NDN_PIT_WAYS]; /* Hash bits. */
	struct ndn_pit_share shares[NDN_PIT_WAYS];
	__u8 unused[32];
};
_Static_assert(sizeof(struct ndn_pit_shard) % 64 == 0, "shards share no cache line");

/* The dead nonce list of a shard's names: a ring, so the oldest go first. */
struct ndn_pit_dead {
	__u64 keys[NDN_DEAD_NONCES];
	__u64 expiry_ns[NDN_DEAD_NONCES];
};

#endif
