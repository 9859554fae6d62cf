/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The PIT. Except for pit_peek(), the caller has entered a shard, and ways and record indexes
 * are those of that shard. Expiry is lazy: an entry stays until it is in the way.
 */
#ifndef NDNXDP_MAPS_PIT_H
#define NDNXDP_MAPS_PIT_H

#include "bpf/block.h"
#include "bpf/work.h"
#include "include/hash.h"
#include "maps/pit_pool.h"

#define PIT_NONE (-1)

/* The caller of pit_entry_end() says whether the entry's outgoing nonces could still loop. */
enum pit_ending {
	PIT_FORGET,
	PIT_REMEMBER_NONCES,
};

#define PIT_DEAD_NONCE_NS (6000 * NS_PER_MS)

/* Whether some entry seems to have this hash. It needs no lock. */
int pit_peek(struct work *w, __u64 hash);

/* Which of these ways holds the live entry with the packet's name and selectors, or PIT_NONE. */
int pit_way_find(struct work *w, struct ndn_pit_shard *shard, __u64 ways);

/* Whether this many more records fit, if need be after ending what has expired. */
int pit_make_room(struct work *w, struct ndn_pit_shard *shard, __u32 records);

/* Says why a new entry with this many records does not fit the arrival face's share, or NDN_OK. */
int pit_admit(struct work *w, struct ndn_pit_shard *shard, __u32 records);

/* These two must follow those. */
struct ndn_pit_entry *pit_entry_add(struct work *w, struct ndn_pit_shard *shard, __u32 records);
struct ndn_pit_record *pit_record_add(struct work *w, struct ndn_pit_shard *shard, __u8 *list,
				      __u32 face);

int pit_entry_end(struct work *w, struct ndn_pit_shard *shard, const struct ndn_pit_entry *entry,
		  int ending);

/* Ends several entries. Each mask has a bit for each way. */
int pit_entries_end(struct work *w, struct ndn_pit_shard *shard, __u64 ways, __u64 remembered);

/*
 * A lookup has come upon an expired entry. TC ends it. XDP only sets met_expired, since it might
 * yet defer, and TC would miss what the entry tells.
 */
int pit_entry_expire(struct work *w, struct ndn_pit_shard *shard,
		     const struct ndn_pit_entry *entry);

/* The index of a face's record in the list that starts at "first", or 0. */
int pit_record_find(struct work *w, __u32 first, __u32 face);

/* Unlinks a face's record and returns the list's new start. */
int pit_record_remove(struct work *w, struct ndn_pit_shard *shard, __u32 first, __u32 face);

int pit_nonce_is_dead(struct work *w, const struct ndn_pit_shard *shard);

/* A bit for each way whose entry may have this hash. */
__u64 pit_ways_with(const struct ndn_pit_shard *shard, __u64 hash);

static __always_inline struct ndn_pit_entry *pit_entry(const struct work *w, __u32 way)
{
	return pit_entries_at(way * settings_get()->pit_shards + w->pit_shard);
}

/* NULL for index 0. */
static __always_inline struct ndn_pit_record *pit_record(const struct work *w, __u32 index)
{
	return index ? pit_records_at(index * settings_get()->pit_shards + w->pit_shard) : NULL;
}

/* A face's record in the list that starts at "first", or NULL. */
static __always_inline struct ndn_pit_record *pit_record_of(struct work *w, __u32 first, __u32 face)
{
	return first ? pit_record(w, pit_record_find(w, first, face)) : NULL;
}

/* Sets "record" to each record of a list in turn, and record##_index to its index. */
#define pit_for_each_record(record, w, first)                                      \
	for (__u32 turn = 0, record##_index = (first);                             \
	     turn < NDN_PIT_RECORDS && ((record) = pit_record(w, record##_index)); \
	     turn++, record##_index = (record)->next)

/* Sets "way" to each way of a mask in turn. */
#define pit_for_each_way(way, ways)                                           \
	for (__u64 left = (ways), turn = 0, way;                              \
	     turn < NDN_PIT_WAYS && left && ((way) = lowest_bit(left), true); \
	     turn++, left &= left - 1)

/* A way's entry, if that is live and for the name's first len bytes. */
static __always_inline struct ndn_pit_entry *
pit_entry_match(struct work *w, struct ndn_pit_shard *shard, __u32 way, __u64 hash, __u32 len)
{
	struct ndn_pit_entry *entry = pit_entry(w, way);

	if (!entry || entry->hash != hash)
		return NULL;
	if (entry->expiry_ns <= w->packet.now_ns) {
		pit_entry_expire(w, shard, entry);
		return NULL;
	}
	if (entry->name_len != len ||
	    !bytes_equal(entry->name, work_at(w, w->packet.name.at), len, NDN_PIT_NAME))
		return NULL;
	return entry;
}

/* The live entry with the packet's name and selectors. */
static __always_inline struct ndn_pit_entry *pit_entry_find(struct work *w,
							    struct ndn_pit_shard *shard)
{
	__u64 ways = pit_ways_with(shard, w->packet.hash);
	int way = ways ? pit_way_find(w, shard, ways) : PIT_NONE;

	return way == PIT_NONE ? NULL : pit_entry(w, way);
}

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
