// SPDX-License-Identifier: GPL-2.0-or-later
/* Decides whether a PIT shard has room, and for whom. */
#include "maps/pit.h"

/*
 * A face may hold this many times what is free, and so 7/8 of a shard: the dynamic thresholds of
 * Choudhury and Hahne, "Dynamic Queue Length Thresholds for Shared-Memory Packet Switches".
 */
#define PIT_SHARE_FACTOR 7

int pit_sweep(struct work *w, struct ndn_pit_shard *shard);
int pit_check_share(struct work *w, const struct ndn_pit_shard *shard, __u32 records);
int pit_admit_crowded(struct work *w, struct ndn_pit_shard *shard, __u32 records);

NDN_GLOBAL int pit_sweep(struct work *w, struct ndn_pit_shard *shard)
{
	if (!w || !shard)
		return 0;
	shard->sweep_ns = -1ULL;
	pit_for_each_way(way, shard->used) {
		const struct ndn_pit_entry *entry = pit_entry(w, way);

		if (!entry)
			break;
		if (entry->expiry_ns <= w->packet.now_ns)
			pit_entry_end(w, shard, entry, PIT_REMEMBER_NONCES);
		else if (entry->expiry_ns < shard->sweep_ns)
			shard->sweep_ns = entry->expiry_ns;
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

NDN_GLOBAL int pit_check_share(struct work *w, const struct ndn_pit_shard *shard, __u32 records)
{
	__u32 weight = NDN_PIT_WEIGHT(records), free, held = 0;

	if (!w || !shard || !~shard->used || !pit_has_room(shard, records))
		return NDN_PIT_FULL;
	free = NDN_PIT_ENTRY_WEIGHT * bits_count(~shard->used);
	if (free > NDN_PIT_RECORDS - (__u32)shard->records_used)
		free = NDN_PIT_RECORDS - shard->records_used;
	free -= weight < free ? weight : free;
	/* Arithmetic in place of a test leaves the verifier a single path. */
	for (int way = 0; way < NDN_PIT_WAYS; way++)
		held += shard->shares[way].weight *
			(opaque((__u64)(shard->shares[way].face ^ w->packet.face) - 1) >> 63 &
			 shard->used >> way);
	return held && held + weight > PIT_SHARE_FACTOR * free ? NDN_PIT_SHARE : NDN_OK;
}

NDN_GLOBAL int pit_admit_crowded(struct work *w, struct ndn_pit_shard *shard, __u32 records)
{
	enum ndn_reason reason = pit_check_share(w, shard, records);

	if (!reason || !w || !shard || shard->sweep_ns > w->packet.now_ns)
		return reason;
	pit_sweep(w, shard);
	return pit_check_share(w, shard, records);
}

/* Nobody is over their share of a shard that is half empty. */
NDN_INLINED int pit_admit(struct work *w, struct ndn_pit_shard *shard, __u32 records)
{
	if (!(shard->used >> NDN_PIT_WAYS / 2) && shard->records_used < NDN_PIT_RECORDS / 2)
		return NDN_OK;
	return pit_admit_crowded(w, shard, records);
}
