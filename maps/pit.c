// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds, adds and ends the PIT's entries and records. */
#include "maps/pit.h"

#define PIT_RETRY_NS (1000 * NS_PER_MS)

/* Multiplies each byte's top bit into the last byte. */
#define BYTE_TOPS_GATHER 0x0002040810204081ULL

__u64 pit_later_ways_with(const struct ndn_pit_shard *shard, __u64 hash);
int pit_way_is_own(struct work *w, struct ndn_pit_shard *shard, __u32 way);
int pit_records_free(struct work *w, struct ndn_pit_shard *shard, __u32 first);
int pit_nonces_bury(struct work *w, struct ndn_pit_shard *shard, const struct ndn_pit_entry *entry,
		    __u64 until_ns);
int pit_nonce_search(struct work *w);
int pit_entries_end_each(struct work *w, struct ndn_pit_shard *shard, __u64 ways, __u64 remembered);

/* A bit for each of eight tags that is the hash's. A match may set the next bit as well. */
static __always_inline __u64 tags_match(const __u8 *tags, __u64 hash)
{
	return bytes_matching(load64(tags), hash) * BYTE_TOPS_GATHER >> 56;
}

NDN_GLOBAL __u64 pit_later_ways_with(const struct ndn_pit_shard *shard, __u64 hash)
{
	__u64 ways = 0;

	for (int way = 8; shard && way < NDN_PIT_WAYS; way += 8)
		ways |= tags_match(shard->tags + way, hash) << way;
	return ways;
}

/* Entries take the lowest free way, so the first eight are mostly all. */
NDN_INLINED __u64 pit_ways_with(const struct ndn_pit_shard *shard, __u64 hash)
{
	__u64 later = shard->used >> 8 ? pit_later_ways_with(shard, hash) : 0;

	return (later | tags_match(shard->tags, hash)) & shard->used;
}

NDN_GLOBAL int pit_peek(struct work *w, __u64 hash)
{
	const struct ndn_pit_shard *shard = w ? pit_shard_peek(w, hash) : NULL;

	if (!shard)
		return false;
	pit_for_each_way(way, pit_ways_with(shard, hash)) {
		const struct ndn_pit_entry *entry = pit_entry(w, way);

		if (entry && entry->hash == hash)
			return true;
	}
	return false;
}

NDN_GLOBAL int pit_entry_expire(struct work *w, struct ndn_pit_shard *shard,
				const struct ndn_pit_entry *entry)
{
	if (!w || !entry)
		return 0;
	w->packet.met_expired = w->in_xdp;
	if (w->in_xdp)
		return 0;
	/* A consumer that asks again only when its Interest has expired is retransmitting too. */
	if (entry->expiry_ns + PIT_RETRY_NS > w->packet.now_ns)
		pit_entry_recall(w, entry);
	return pit_entry_end(w, shard, entry, PIT_REMEMBER_NONCES);
}

NDN_GLOBAL int pit_way_is_own(struct work *w, struct ndn_pit_shard *shard, __u32 way)
{
	const struct ndn_pit_entry *entry;

	if (!w)
		return false;
	entry = pit_entry_match(w, shard, way, w->packet.hash, range_len(w->packet.name));
	return entry && entry->selectors == w->packet.selectors;
}

NDN_GLOBAL int pit_way_find(struct work *w, struct ndn_pit_shard *shard, __u64 ways)
{
	pit_for_each_way(way, ways)
		if (pit_way_is_own(w, shard, way))
			return (int)way;
	return PIT_NONE;
}

NDN_INLINED struct ndn_pit_entry *pit_entry_add(struct work *w, struct ndn_pit_shard *shard,
						__u32 records)
{
	__u64 way = bounded(lowest_bit(~shard->used), NDN_PIT_WAYS);
	struct ndn_pit_entry *entry = pit_entry(w, way);
	__u64 hash = w->packet.hash, expiry_ns = w->packet.now_ns + w->packet.period_ns;
	__u32 name_len = range_len(w->packet.name);

	if (!entry)
		return NULL;
	entry->hash = hash;
	entry->expiry_ns = expiry_ns;
	entry->score = 0;
	entry->name_len = name_len;
	entry->selectors = w->packet.selectors;
	entry->in = 0;
	entry->out = 0;
	entry->way = way;
	shard->tags[way] = hash;
	shard->shares[way] = (struct ndn_pit_share){ w->packet.face, NDN_PIT_WEIGHT(records) };
	shard->used |= 1ULL << way;
	if (expiry_ns < shard->sweep_ns)
		shard->sweep_ns = expiry_ns;
	bytes_copy(entry->name, work_at(w, w->packet.name.at), name_len, NDN_PIT_NAME);
	return entry;
}

NDN_INLINED struct ndn_pit_record *pit_record_add(struct work *w, struct ndn_pit_shard *shard,
						  __u8 *list, __u32 face)
{
	__u32 free = shard->free, index = free ?: shard->touched + 1U;
	struct ndn_pit_record *record = pit_record(w, index);

	if (!record)
		return NULL;
	if (free)
		shard->free = record->next;
	else
		shard->touched = index;
	shard->records_used++;
	record->next = *list;
	record->face = face;
	*list = index;
	return record;
}

/* Returns the record that followed it. */
static __always_inline __u32 record_free(struct ndn_pit_shard *shard, struct ndn_pit_record *record,
					 __u32 index)
{
	__u32 next = record->next;

	record->next = shard->free;
	shard->free = index;
	shard->records_used--;
	return next;
}

NDN_GLOBAL int pit_records_free(struct work *w, struct ndn_pit_shard *shard, __u32 first)
{
	struct ndn_pit_record *record;

	for (int i = 0; w && shard && i < NDN_PIT_RECORDS && (record = pit_record(w, first)); i++)
		first = record_free(shard, record, first);
	return 0;
}

NDN_GLOBAL int pit_record_find(struct work *w, __u32 first, __u32 face)
{
	const struct ndn_pit_record *record;

	if (!w)
		return 0;
	pit_for_each_record(record, w, first)
		if (record->face == face)
			return (int)record_index;
	return 0;
}

NDN_GLOBAL int pit_record_remove(struct work *w, struct ndn_pit_shard *shard, __u32 first,
				 __u32 face)
{
	struct ndn_pit_record *found, *head;
	__u32 next;

	if (!w || !shard)
		return (int)first;
	found = pit_record_of(w, first, face);
	head = pit_record(w, first);
	if (!found || !head)
		return (int)first;
	/* Order does not matter, so the first record takes the place of the one that goes. */
	next = found->next;
	*found = *head;
	found->next = next;
	return (int)record_free(shard, head, first);
}

static __always_inline __u64 dead_key(__u64 hash, __u32 nonce)
{
	return hash + nonce * HASH_GOLDEN;
}

NDN_GLOBAL int pit_nonces_bury(struct work *w, struct ndn_pit_shard *shard,
			       const struct ndn_pit_entry *entry, __u64 until_ns)
{
	struct ndn_pit_dead *dead = w ? pit_dead_at(w->pit_shard) : NULL;
	const struct ndn_pit_record *out;

	if (!dead || !shard || !entry)
		return 0;
	if (until_ns > shard->dead_until_ns)
		shard->dead_until_ns = until_ns;
	pit_for_each_record(out, w, entry->out) {
		__u64 at = bounded(shard->dead_next++ % NDN_DEAD_NONCES, NDN_DEAD_NONCES);

		dead->keys[at] = dead_key(entry->hash, out->nonce);
		dead->expiry_ns[at] = until_ns;
	}
	return 0;
}

NDN_GLOBAL int pit_nonce_search(struct work *w)
{
	const struct ndn_pit_dead *dead = w ? pit_dead_at(w->pit_shard) : NULL;
	__u64 key;

	if (!dead)
		return false;
	key = dead_key(w->packet.hash, w->packet.nonce);
	for (int i = 0; i < NDN_DEAD_NONCES; i++)
		if (dead->keys[i] == key && dead->expiry_ns[i] > w->packet.now_ns)
			return true;
	return false;
}

NDN_INLINED int pit_nonce_is_dead(struct work *w, const struct ndn_pit_shard *shard)
{
	return shard->dead_until_ns > w->packet.now_ns && pit_nonce_search(w);
}

NDN_GLOBAL int pit_entry_end(struct work *w, struct ndn_pit_shard *shard,
			     const struct ndn_pit_entry *entry, int ending)
{
	__u64 ended_ns;

	if (!w || !shard || !entry)
		return 0;
	ended_ns = w->packet.now_ns;
	if (entry->expiry_ns <= ended_ns) {
		ended_ns = entry->expiry_ns;
		counter_add(NDN_PIT_EXPIRED);
	}
	if (ending == PIT_REMEMBER_NONCES && ended_ns + PIT_DEAD_NONCE_NS > w->packet.now_ns)
		pit_nonces_bury(w, shard, entry, ended_ns + PIT_DEAD_NONCE_NS);
	pit_records_free(w, shard, entry->in);
	pit_records_free(w, shard, entry->out);
	shard->used &= ~(1ULL << entry->way % NDN_PIT_WAYS);
	return 0;
}

NDN_GLOBAL int pit_entries_end_each(struct work *w, struct ndn_pit_shard *shard, __u64 ways,
				    __u64 remembered)
{
	if (!w)
		return 0;
	pit_for_each_way(way, ways) {
		const struct ndn_pit_entry *entry = pit_entry(w, way);

		if (entry)
			pit_entry_end(w, shard, entry,
				      remembered >> way & 1 ? PIT_REMEMBER_NONCES : PIT_FORGET);
	}
	return 0;
}

/* A shard that this leaves empty starts afresh, which frees all its records at once. */
NDN_INLINED int pit_entries_end(struct work *w, struct ndn_pit_shard *shard, __u64 ways,
				__u64 remembered)
{
	if (ways != shard->used || remembered)
		return pit_entries_end_each(w, shard, ways, remembered);
	shard->used = 0;
	shard->free = 0;
	shard->touched = 0;
	shard->records_used = 0;
	return 0;
}
