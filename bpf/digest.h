/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Names that hold a digest. Hashing is slow, so XDP leaves such packets to TC, and Data is hashed
 * only while a mark in its PIT shard says that an Interest may be waiting for it by digest.
 */
#ifndef NDNXDP_BPF_DIGEST_H
#define NDNXDP_BPF_DIGEST_H

#include "bpf/work.h"

/* Checks an Interest's parameters against the digest in its name. */
int digest_check_parameters(struct work *w);

/* cs_lookup() for an Interest whose name ends in an implicit digest. */
int digest_lookup(struct work *w);

/* Such an Interest is pending: leaves the mark. */
int digest_await(struct work *w);

/* Makes the Data's full name, with its digest, the packet's name. Returns whether it fits. */
int digest_append(struct work *w);

static __always_inline __u32 *digest_mark(struct ndn_pit_shard *shard, __u64 hash)
{
	return &shard->digests_until_s[bounded(hash >> 8 & (NDN_PIT_DIGEST_MARKS - 1),
					       NDN_PIT_DIGEST_MARKS)];
}

/* The marks' seconds are 2^30 ns long. */
static __always_inline __u32 digest_second(__u64 ns)
{
	return ns >> 30;
}

static __always_inline bool digest_is_awaited(const struct packet *data,
					      struct ndn_pit_shard *shard)
{
	return READ_ONCE(*digest_mark(shard, data->hash)) > digest_second(data->now_ns);
}

#endif
