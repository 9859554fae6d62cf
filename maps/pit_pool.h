/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Lends a PIT shard to a bucket for as long as that has entries or dead nonces. */
#ifndef NDNXDP_MAPS_PIT_POOL_H
#define NDNXDP_MAPS_PIT_POOL_H

#include "bpf/work.h"
#include "include/hash.h"
#include "maps/lock.h"

/* What pit_enter() leaves for pit_leave(). */
struct pit_hold {
	struct ndn_pit_pool *pool;
	__u8 *borrowed;
	__u32 number; /* Of the shard, within the pool. */
};

static __always_inline __u32 pit_bucket(__u64 hash)
{
	return hash_scale(hash, settings_get()->pit_shards);
}

static __always_inline __u32 pit_pool_number(__u32 bucket)
{
	return bucket & ((1U << settings_get()->pit_pool_bits) - 1);
}

static __always_inline struct ndn_pit_pool *pit_pool_of(__u32 bucket)
{
	return pit_pools_at(pit_pool_number(bucket));
}

static __always_inline __u8 *pit_borrowed(struct ndn_pit_pool *pool, __u32 bucket)
{
	return &pool->shards[bounded(bucket >> settings_get()->pit_pool_bits, NDN_PIT_POOL)];
}

/* A bucket's shard within its pool: the one that it has borrowed, or else the one that it would. */
static __always_inline __u32 pit_shard_number(const struct ndn_pit_pool *pool, __u32 borrowed)
{
	return borrowed ? borrowed - 1 : lowest_bit(~(__u64)pool->lent);
}

static __always_inline __u32 pit_shard_index(__u32 bucket, __u32 number)
{
	return number << settings_get()->pit_pool_bits | pit_pool_number(bucket);
}

/* Makes a shard the one that ways and indexes refer to. */
static __always_inline struct ndn_pit_shard *pit_shard_select(struct work *w, __u32 bucket,
							      __u32 number)
{
	w->pit_shard = pit_shard_index(bucket, number);
	return pit_at(w->pit_shard);
}

/* Selects a hash's shard, if it has one. Without the lock, that may have changed hands since. */
static __always_inline const struct ndn_pit_shard *pit_shard_peek(struct work *w, __u64 hash)
{
	__u32 bucket = pit_bucket(hash);
	struct ndn_pit_pool *pool = pit_pool_of(bucket);
	__u32 borrowed = pool ? READ_ONCE(*pit_borrowed(pool, bucket)) : 0;

	return borrowed ? pit_shard_select(w, bucket, borrowed - 1) : NULL;
}

/* Locks and selects a hash's shard. The result is NULL if the lock cannot be had. */
static __always_inline struct ndn_pit_shard *pit_enter(struct work *w, __u64 hash,
						       struct pit_hold *hold)
{
	__u32 bucket = pit_bucket(hash);
	struct ndn_pit_pool *pool = pit_pool_of(bucket);
	struct ndn_pit_shard *shard;

	if (!pool || !lock_take(&pool->lock))
		return NULL;
	hold->pool = pool;
	hold->borrowed = pit_borrowed(pool, bucket);
	hold->number = pit_shard_number(pool, *hold->borrowed);
	shard = pit_shard_select(w, bucket, hold->number);
	if (!shard)
		lock_release(&pool->lock);
	return shard;
}

static __always_inline void pit_leave(const struct work *w, const struct ndn_pit_shard *shard,
				      const struct pit_hold *hold)
{
	if (shard->used || shard->dead_until_ns > w->packet.now_ns) {
		WRITE_ONCE(*hold->borrowed, hold->number + 1);
		hold->pool->lent |= 1U << hold->number;
	} else {
		WRITE_ONCE(*hold->borrowed, 0);
		hold->pool->lent &= ~(1U << hold->number);
	}
	lock_release(&hold->pool->lock);
}

#endif
