/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Names that hold a digest. Hashing is slow, so XDP leaves such packets to TC, and Data is hashed
 * only while a mark in its PIT pool says that an Interest may be waiting for it by digest.
 */
#ifndef NDNXDP_BPF_DIGEST_H
#define NDNXDP_BPF_DIGEST_H

#include "maps/pit_pool.h"

/* Checks an Interest's parameters against the digest in its name. */
int digest_check_parameters(struct work *w);

/* cs_lookup() for an Interest whose name ends in an implicit digest. */
int digest_lookup(struct work *w);

/* Such an Interest is pending: leaves the mark. */
int digest_await(struct work *w);

/* Makes the Data's full name, with its digest, the packet's name. Returns whether it fits. */
int digest_append(struct work *w);

static __always_inline __u32 *digest_mark(__u64 hash)
{
	struct ndn_pit_pool *pool = pit_pool_of(pit_bucket(hash));

	return pool ? &pool->digests_until_s[bounded((hash >> 8) % NDN_PIT_DIGEST_MARKS,
						     NDN_PIT_DIGEST_MARKS)]
		    : NULL;
}

/* The marks' seconds are 2^30 ns long. */
static __always_inline __u32 digest_second(__u64 ns)
{
	return ns >> 30;
}

static __always_inline bool digest_is_awaited(const struct packet *data)
{
	__u32 now_s = digest_second(data->now_ns);
	const __u32 *mark =
		READ_ONCE(settings_get()->digests_until_s) > now_s ? digest_mark(data->hash) : NULL;

	return mark && READ_ONCE(*mark) > now_s;
}

#endif
