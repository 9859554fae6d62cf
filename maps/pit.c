// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/pit.h"

#include "bpf/block.h"

/*
 * A face may hold this many times what is free, and so 7/8 of a shard: the dynamic thresholds of
 * Choudhury and Hahne, "Dynamic Queue Length Thresholds for Shared-Memory Packet Switches".
 */
#define PIT_SHARE_FACTOR 7
#define PIT_ENTRY_WEIGHT NDN_PIT_ROW_RECORDS

#define PIT_RETRY_NS (1000 * NS_PER_MS)

int pit_way_with(const struct ndn_pit_shard *shard, __u64 hash, __u32 from);
int pit_name_equals(struct work *w, const struct ndn_pit_entry *entry, __u32 len);
int pit_records_free(struct ndn_pit_shard *shard, __u32 first);
int pit_nonces_bury(struct ndn_pit_shard *shard, __u32 way, __u64 until_ns);
int pit_sweep(struct work *w, struct ndn_pit_shard *shard);
int pit_check_share(struct work *w, const struct ndn_pit_shard *shard, __u32 records);

static __always_inline __u8 pit_tag(__u64 hash)
{
	return (__u8)hash ?: 1;
}

static __always_inline __u64 dead_key(__u64 hash, __u32 nonce)
{
	return hash + nonce * HASH_GOLDEN;
}

/* Entries take the lowest free way, so the search is short unless the shard is full. */
NDN_GLOBAL int pit_way_with(const struct ndn_pit_shard *shard, __u64 hash, __u32 from)
{
	if (!shard)
		return PIT_NONE;
	for (__u32 way = 0; way < NDN_PIT_WAYS && READ_ONCE(shard->used) >> way; way++)
		if (shard->tags[way] == pit_tag(hash) && way >= opaque(from) &&
		    NDN_PIT_ENTRY(shard, way)->hash == hash)
			return (int)way;
	return PIT_NONE;
}

NDN_GLOBAL int pit_peek(const struct ndn_pit_shard *shard, __u64 hash)
{
	return pit_way_with(shard, hash, 0) != PIT_NONE;
}

NDN_GLOBAL int pit_name_equals(struct work *w, const struct ndn_pit_entry *entry, __u32 len)
{
	return w && entry && entry->name_len == len &&
	       bytes_equal(entry->name, work_at(w, w->packet.name.at), len, NDN_PIT_NAME);
}

NDN_GLOBAL int pit_entry_next(struct work *w, struct ndn_pit_shard *shard, __u64 hash, __u32 len,
			      __u32 from)
{
	if (!w || !shard)
		return PIT_NONE;
	for (int i = 0; i < PIT_SELECTOR_SETS; i++) {
		int way = pit_way_with(shard, hash, from);

		if (way == PIT_NONE)
			break;
		from = way + 1;
		if (pit_entry(shard, way)->expiry_ns <= w->packet.now_ns) {
			w->packet.met_expired = w->in_xdp;
			if (w->in_xdp)
				break;
			/* A consumer that asks again only when its Interest has expired is
			 * retransmitting too. */
			if (pit_entry(shard, way)->expiry_ns + PIT_RETRY_NS > w->packet.now_ns)
				pit_entry_recall(w, pit_entry(shard, way));
			pit_entry_end(w, shard, way, PIT_REMEMBER_NONCES);
		} else if (pit_name_equals(w, pit_entry(shard, way), len)) {
			return way;
		}
	}
	return PIT_NONE;
}

NDN_GLOBAL int pit_entry_find(struct work *w, struct ndn_pit_shard *shard)
{
	int way = PIT_NONE;

	if (!w || !shard)
		return PIT_NONE;
	for (int i = 0; i < PIT_SELECTOR_SETS; i++) {
		way = pit_entry_next(w, shard, w->packet.hash, range_len(w->packet.name), way + 1);
		if (way == PIT_NONE || pit_entry(shard, way)->selectors == w->packet.selectors)
			return way;
	}
	return PIT_NONE;
}

NDN_GLOBAL int pit_sweep(struct work *w, struct ndn_pit_shard *shard)
{
	if (!w || !shard)
		return 0;
	shard->sweep_ns = -1ULL;
	for (__u32 way = 0; way < NDN_PIT_WAYS; way++) {
		__u64 expiry_ns = NDN_PIT_ENTRY(shard, way)->expiry_ns;

		if (!shard->tags[way])
			continue;
		if (expiry_ns <= w->packet.now_ns)
			pit_entry_end(w, shard, way, PIT_REMEMBER_NONCES);
		else if (expiry_ns < shard->sweep_ns)
			shard->sweep_ns = expiry_ns;
	}
	return 0;
}

static __always_inline bool pit_has_room(const struct ndn_pit_shard *shard, __u32 records)
{
	return shard->records_used + records < NDN_PIT_RECORDS;
}

NDN_GLOBAL int pit_make_room(struct work *w, struct ndn_pit_shard *shard, __u32 records)
{
	if (!w || !shard)
		return false;
	if (!pit_has_room(shard, records) && shard->sweep_ns <= w->packet.now_ns)
		pit_sweep(w, shard);
	return pit_has_room(shard, records);
}

static __always_inline __u32 pit_weight(__u32 records)
{
	return records > PIT_ENTRY_WEIGHT ? records : PIT_ENTRY_WEIGHT;
}

NDN_GLOBAL int pit_check_share(struct work *w, const struct ndn_pit_shard *shard, __u32 records)
{
	__u32 free, held = 0;

	if (!w || !shard || !~shard->used || !pit_has_room(shard, records))
		return NDN_PIT_FULL;
	free = PIT_ENTRY_WEIGHT * bits_count(~shard->used);
	if (free > NDN_PIT_RECORDS - (__u32)shard->records_used)
		free = NDN_PIT_RECORDS - shard->records_used;
	free -= pit_weight(records) < free ? pit_weight(records) : free;
	/* Arithmetic in place of a test leaves the verifier a single path. */
	for (int way = 0; way < NDN_PIT_WAYS; way++)
		held += shard->shares[way].weight *
			(opaque((__u64)(shard->shares[way].face ^ w->packet.face) - 1) >> 63);
	return held && held + pit_weight(records) > PIT_SHARE_FACTOR * free ? NDN_PIT_SHARE
									    : NDN_OK;
}

NDN_GLOBAL int pit_admit(struct work *w, struct ndn_pit_shard *shard, __u32 records)
{
	enum ndn_reason reason;

	if (!w || !shard)
		return NDN_INTERNAL;
	w->pit_weight = pit_weight(records);
	/* Nobody is over their share of a shard that is half empty. */
	if (!(shard->used >> NDN_PIT_WAYS / 2) && shard->records_used < NDN_PIT_RECORDS / 2)
		return NDN_OK;
	reason = pit_check_share(w, shard, records);
	if (!reason || shard->sweep_ns > w->packet.now_ns)
		return reason;
	pit_sweep(w, shard);
	return pit_check_share(w, shard, records);
}

NDN_GLOBAL int pit_entry_add(struct work *w, struct ndn_pit_shard *shard)
{
	struct ndn_pit_entry *entry;
	__u32 way;

	if (!w || !shard)
		return 0;
	way = bits_count(shard->used & ~(shard->used + 1));
	entry = pit_entry(shard, way);
	entry->hash = w->packet.hash;
	entry->expiry_ns = w->packet.now_ns + w->packet.period_ns;
	entry->name_len = range_len(w->packet.name);
	entry->selectors = w->packet.selectors;
	entry->score = 0;
	entry->in = 0;
	entry->out = 0;
	bytes_copy(entry->name, work_at(w, w->packet.name.at), entry->name_len, NDN_PIT_NAME);
	shard->tags[bounded(way, NDN_PIT_WAYS)] = pit_tag(w->packet.hash);
	shard->shares[bounded(way, NDN_PIT_WAYS)] =
		(struct ndn_pit_share){ w->packet.face, w->pit_weight };
	shard->used |= 1ULL << way % NDN_PIT_WAYS;
	if (entry->expiry_ns < shard->sweep_ns)
		shard->sweep_ns = entry->expiry_ns;
	return (int)way;
}

NDN_INLINED int pit_record_add(struct ndn_pit_shard *shard, __u32 next, __u32 face)
{
	struct ndn_pit_record *record;
	__u32 index;

	index = shard->free ?: ++shard->touched;
	record = pit_record(shard, index);
	shard->free = record->next;
	shard->records_used++;
	record->next = next;
	record->face = face;
	return (int)index;
}

static __always_inline void pit_record_free(struct ndn_pit_shard *shard, __u32 index)
{
	pit_record(shard, index)->next = shard->free;
	shard->free = index;
	shard->records_used--;
}

NDN_GLOBAL int pit_records_free(struct ndn_pit_shard *shard, __u32 first)
{
	for (int i = 0; shard && i < NDN_PIT_RECORDS && first; i++) {
		__u32 next = pit_record(shard, first)->next;

		pit_record_free(shard, first);
		first = next;
	}
	return 0;
}

NDN_GLOBAL int pit_record_find(const struct ndn_pit_shard *shard, __u32 first, __u32 face)
{
	if (!shard)
		return 0;
	pit_for_each_record(index, shard, first)
		if (pit_record(shard, index)->face == face)
			return (int)index;
	return 0;
}

NDN_GLOBAL int pit_record_remove(struct ndn_pit_shard *shard, __u32 first, __u32 face)
{
	__u32 found = pit_record_find(shard, first, face), next;

	if (!shard || !found)
		return (int)first;
	/* Order does not matter, so the first record takes the place of the one that goes. */
	next = pit_record(shard, found)->next;
	*pit_record(shard, found) = *pit_record(shard, first);
	pit_record(shard, found)->next = next;
	next = pit_record(shard, first)->next;
	pit_record_free(shard, first);
	return (int)next;
}

NDN_GLOBAL int pit_nonces_bury(struct ndn_pit_shard *shard, __u32 way, __u64 until_ns)
{
	const struct ndn_pit_entry *entry;

	if (!shard)
		return 0;
	entry = pit_entry(shard, way);
	if (until_ns > shard->dead_until_ns)
		shard->dead_until_ns = until_ns;
	pit_for_each_record(index, shard, entry->out) {
		__u64 at = bounded(shard->dead_next++ % NDN_DEAD_NONCES, NDN_DEAD_NONCES);

		shard->dead_keys[at] = dead_key(entry->hash, pit_record(shard, index)->nonce);
		shard->dead_expiry_ns[at] = until_ns;
	}
	return 0;
}

NDN_GLOBAL int pit_entry_end(struct work *w, struct ndn_pit_shard *shard, __u32 way, int ending)
{
	const struct ndn_pit_entry *entry;
	__u64 ended_ns;

	if (!w || !shard)
		return 0;
	entry = pit_entry(shard, way);
	ended_ns = w->packet.now_ns;
	if (entry->expiry_ns <= ended_ns) {
		ended_ns = entry->expiry_ns;
		counter_add(NDN_PIT_EXPIRED);
	}
	if (ending == PIT_REMEMBER_NONCES && ended_ns + PIT_DEAD_NONCE_NS > w->packet.now_ns)
		pit_nonces_bury(shard, way, ended_ns + PIT_DEAD_NONCE_NS);
	pit_records_free(shard, entry->in);
	pit_records_free(shard, entry->out);
	shard->tags[bounded(way, NDN_PIT_WAYS)] = 0;
	shard->shares[bounded(way, NDN_PIT_WAYS)].weight = 0;
	shard->used &= ~(1ULL << way % NDN_PIT_WAYS);
	return 0;
}

NDN_GLOBAL int pit_nonce_is_dead(struct work *w, const struct ndn_pit_shard *shard)
{
	__u64 key;

	if (!w || !shard || shard->dead_until_ns <= w->packet.now_ns)
		return false;
	key = dead_key(w->packet.hash, w->packet.nonce);
	for (int i = 0; i < NDN_DEAD_NONCES; i++)
		if (shard->dead_keys[i] == key && shard->dead_expiry_ns[i] > w->packet.now_ns)
			return true;
	return false;
}
