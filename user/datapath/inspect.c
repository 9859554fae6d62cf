// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/inspect.h"

#include <string.h>
#include <sys/param.h>

#include "user/util/util.h"

#define NS_PER_MS 1000000

uint64_t inspect_now_ns(const struct tables *tables)
{
	return tables->settings->clock_ns ?: monotonic_ns();
}

static uint64_t ms_until(const struct tables *tables, uint64_t then_ns)
{
	uint64_t now_ns = inspect_now_ns(tables);

	return then_ns > now_ns ? howmany(then_ns - now_ns, NS_PER_MS) : 0;
}

static __u16 *slot_tag(const struct tables *tables, uint32_t index)
{
	uint32_t sets = tables->settings->cs_sets;

	return &tables->cs_sets[index % sets].tags[index / sets];
}

/* Takes the whole components among the bytes that an entry keeps. Returns whether it lost some. */
static bool name_recover(struct name_buf *name, const uint8_t *kept, size_t room, size_t len)
{
	struct span rest = { kept, MIN(len, room) };
	struct tlv_element component;
	size_t whole = 0;

	while (!tlv_take(&rest, &component))
		whole += component.whole.len;
	name_set(name, (struct span){ kept, whole });
	return whole < len;
}

static bool slot_read(const struct tables *tables, uint32_t index, struct stored_packet *packet)
{
	const struct ndn_cs_slot *slot = &tables->cs_slots[index];
	uint32_t sequence, name_at;

	if (!*slot_tag(tables, index))
		return false;
	sequence = __atomic_load_n(&slot->sequence, __ATOMIC_ACQUIRE);
	packet->bytes = slot->len;
	packet->fresh_ms = ms_until(tables, slot->stale_ns);
	name_at = MIN(slot->name_at, NDN_CS_INLINE);
	packet->name_cut = name_recover(&packet->name, slot->bytes + name_at,
					NDN_CS_INLINE - name_at, slot->name_len);
	__atomic_thread_fence(__ATOMIC_ACQUIRE);
	return !(sequence & 1) && slot->sequence == sequence;
}

bool inspect_cs_next(const struct tables *tables, uint32_t *cursor, struct stored_packet *packet)
{
	while (*cursor < tables->settings->cs_slots)
		if (slot_read(tables, (*cursor)++, packet))
			return true;
	return false;
}

uint32_t inspect_cs_count(const struct tables *tables)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < tables->cs_sets_count; i++)
		for (int way = 0; way < NDN_SET_WAYS; way++)
			count += tables->cs_sets[i].tags[way] != 0;
	return count;
}

/* If the slot is reused between the look and the store, that erases one packet too many. */
uint32_t inspect_cs_erase(struct tables *tables, struct span prefix, uint32_t limit)
{
	struct stored_packet packet;
	uint32_t cursor = 0, erased = 0;

	while (erased < limit && inspect_cs_next(tables, &cursor, &packet)) {
		struct span name = name_span(&packet.name);

		if (name_starts_with(name, prefix) ||
		    (packet.name_cut && name_starts_with(prefix, name))) {
			__atomic_store_n(slot_tag(tables, cursor - 1), 0, __ATOMIC_RELAXED);
			erased++;
		}
	}
	return erased;
}

static const struct ndn_pit_entry *live_entry(const struct tables *tables, uint32_t index,
					      uint64_t now_ns)
{
	const struct ndn_pit_entry *entry = &tables->pit_entries[index];
	bool used = tables->pit[index % tables->pit_count].used >> index / tables->pit_count & 1;

	return used && entry->expiry_ns > now_ns ? entry : NULL;
}

static unsigned int records_list(const struct tables *tables, uint32_t shard, uint8_t at,
				 uint64_t now_ns, uint16_t *faces)
{
	unsigned int count = 0;

	for (int turn = 0; at && turn < NDN_PIT_RECORDS; turn++) {
		const struct ndn_pit_record *record =
			&tables->pit_records[at * tables->pit_count + shard];

		if (record->expiry_ns > now_ns)
			faces[count++] = record->face;
		at = record->next;
	}
	return count;
}

bool inspect_pit_next(const struct tables *tables, uint32_t *cursor,
		      struct pending_interest *interest)
{
	uint64_t now_ns = inspect_now_ns(tables);

	while (*cursor < tables->pit_entries_count) {
		uint32_t shard = *cursor % tables->pit_count;
		const struct ndn_pit_entry *live = live_entry(tables, (*cursor)++, now_ns);
		struct ndn_pit_entry entry;

		if (!live)
			continue;
		entry = *live;
		interest->name_cut =
			name_recover(&interest->name, entry.name, NDN_PIT_NAME, entry.name_len);
		interest->selectors = entry.selectors;
		interest->expires_ms = ms_until(tables, entry.expiry_ns);
		interest->downstream_count =
			records_list(tables, shard, entry.in, now_ns, interest->downstreams);
		interest->upstream_count =
			records_list(tables, shard, entry.out, now_ns, interest->upstreams);
		if (live->hash == entry.hash)
			return true;
	}
	return false;
}

uint32_t inspect_pit_count(const struct tables *tables)
{
	uint64_t now_ns = inspect_now_ns(tables);
	uint32_t count = 0;

	for (uint32_t i = 0; i < tables->pit_entries_count; i++)
		count += live_entry(tables, i, now_ns) != NULL;
	return count;
}

/* Copies an entry's faces that are neither gone nor overdue, and returns how many. */
static unsigned int sit_faces(const struct tables *tables, uint32_t index, uint16_t *faces)
{
	uint32_t sets = tables->sit_sets_count;
	unsigned int count = 0;

	for (int i = 0; tables->sit_sets[index % sets].tags[index / sets] && i < NDN_SIT_FACES;
	     i++) {
		struct ndn_sit_face listed = tables->sit[index].faces[i];

		if (listed.face < tables->faces_count &&
		    tables->faces[listed.face].key.kind != NDN_FACE_FREE &&
		    (!listed.due_ms || ms_until(tables, (uint64_t)listed.due_ms * NS_PER_MS)))
			faces[count++] = listed.face;
	}
	return count;
}

bool inspect_sit_next(const struct tables *tables, uint32_t *cursor, struct satisfied_item *item)
{
	while (*cursor < tables->sit_count) {
		const struct ndn_sit_entry *entry = &tables->sit[*cursor];

		item->face_count = sit_faces(tables, (*cursor)++, item->faces);
		if (item->face_count) {
			item->name_cut = name_recover(&item->name, entry->name, NDN_SIT_NAME,
						      entry->name_len);
			return true;
		}
	}
	return false;
}

uint32_t inspect_sit_count(const struct tables *tables)
{
	uint16_t faces[NDN_SIT_FACES];
	uint32_t count = 0;

	for (uint32_t i = 0; i < tables->sit_count; i++)
		count += sit_faces(tables, i, faces) > 0;
	return count;
}
