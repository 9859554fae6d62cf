/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The PIT. Except for pit_peek(), the caller holds the shard's lock. Entries are known by their
 * way and records by their index. Expiry is lazy: an entry stays until it is in the way.
 */
#ifndef NDNXDP_MAPS_PIT_H
#define NDNXDP_MAPS_PIT_H

#include "bpf/work.h"
#include "include/hash.h"

#define PIT_NONE (-1)
#define PIT_SELECTOR_SETS 4 /* So many entries can share a name. */

/* The caller of pit_entry_end() says whether the entry's outgoing nonces could still loop. */
enum pit_ending {
	PIT_FORGET,
	PIT_REMEMBER_NONCES,
};

#define PIT_DEAD_NONCE_NS (6000 * NS_PER_MS)

/* Whether some entry seems to have this hash. It needs no lock. */
int pit_peek(const struct ndn_pit_shard *shard, __u64 hash);

/*
 * The first live entry from way "from" on for the name's first len bytes. In TC it ends expired
 * ones. XDP only sets met_expired, since it might yet defer, and TC would miss what they tell.
 */
int pit_entry_next(struct work *w, struct ndn_pit_shard *shard, __u64 hash, __u32 len, __u32 from);

/* The live entry with the packet's name and selectors. */
int pit_entry_find(struct work *w, struct ndn_pit_shard *shard);

/* Whether this many more records fit, if need be after ending what has expired. */
int pit_make_room(struct work *w, struct ndn_pit_shard *shard, __u32 records);

/* The same for a new entry, which must also leave some room for other faces' entries. */
int pit_admit(struct work *w, struct ndn_pit_shard *shard, __u32 records);

/* These two must follow those. */
int pit_entry_add(struct work *w, struct ndn_pit_shard *shard);
int pit_record_add(struct ndn_pit_shard *shard, __u32 next, __u32 face);

int pit_entry_end(struct work *w, struct ndn_pit_shard *shard, __u32 way, int ending);

/* A face's record in the list that starts at "first", or 0. */
int pit_record_find(const struct ndn_pit_shard *shard, __u32 first, __u32 face);

/* Unlinks a face's record and returns the list's new start. */
int pit_record_remove(struct ndn_pit_shard *shard, __u32 first, __u32 face);

int pit_nonce_is_dead(struct work *w, const struct ndn_pit_shard *shard);

static __always_inline struct ndn_pit_shard *pit_shard_of(const struct ndn_settings *settings,
							  __u64 hash)
{
	return pit_at(hash_scale(hash, settings->pit_shards));
}

/* New entries and records take the lowest places, so these lines are nearly always needed. */
static __always_inline void pit_prefetch(const struct ndn_pit_shard *shard)
{
	if (!shard)
		return;
	platform_prefetch(shard);
	platform_prefetch(shard->tags);
	platform_prefetch(shard->shares);
	platform_prefetch(NDN_PIT_ENTRY(shard, 0));
	platform_prefetch(NDN_PIT_ENTRY(shard, 0)->name);
	platform_prefetch(NDN_PIT_RECORD(shard, 1));
	platform_prefetch(NDN_PIT_RECORD(shard, 2));
}

static __always_inline const void *pit_record_at(const struct ndn_pit_shard *shard, __u32 index)
{
	__u64 place = bounded(index, NDN_PIT_RECORDS);

	return NDN_PIT_RECORD(shard, place);
}

#define pit_entry(shard, way) NDN_PIT_ENTRY(shard, bounded(way, NDN_PIT_WAYS))
#define pit_record(shard, index) ((struct ndn_pit_record *)pit_record_at(shard, index))

/* Sets "index" to each record of a list in turn. */
#define pit_for_each_record(index, shard, first)                                 \
	for (__u32 turn = 0, index = (first); turn < NDN_PIT_RECORDS && (index); \
	     turn++, (index) = pit_record(shard, index)->next)

/* Whether an out-record may still bring Data. */
static __always_inline bool pit_record_is_pending(const struct ndn_pit_record *out, __u64 now_ns)
{
	return out->expiry_ns > now_ns && !out->refused;
}

/* The bit of pit_depths for a name with this many components. */
static __always_inline __u64 pit_depth_bit(__u32 components)
{
	return 1ULL << (components < 63 ? components : 63);
}

static __always_inline void pit_entry_recall(struct work *w, const struct ndn_pit_entry *entry)
{
	w->packet.earlier_lead = entry->lead;
	w->packet.earlier_stage = entry->stage;
}

/* Whether an entry's Interest went out as a search, or came in as one. */
static __always_inline bool pit_entry_is_search(const struct ndn_pit_entry *entry)
{
	return entry->stage >= NDN_STAGE_TRAIL || entry->leg;
}

#endif
