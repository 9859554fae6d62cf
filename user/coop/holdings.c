// SPDX-License-Identifier: GPL-2.0-or-later
/* Follows this router's own store, and publishes it. */
#include "user/coop/controller.h"
#include "user/datapath/inspect.h"

/* Changes are published whole each time, so past this share of the store they cost more. */
#define CHANGES_SHARE 4

static void change_note(struct coop *coop, struct known *item)
{
	if (coop->config.changed)
		coop->config.changed(coop->config.context, known_name(item), item->slot);
	if (!is_nice(coop))
		return;
	coop->changes_unpublished = true;
	if (!item->changed)
		item->changed = claims_add(&coop->changed, (struct claim_entry){ .item = item });
}

static struct known *slot_item(struct coop *coop, uint32_t slot)
{
	const struct tables *tables = coop->config.tables;
	struct stored_packet packet;
	uint32_t cursor = slot;
	struct known *item;

	if (!tables->cs_sets[slot % tables->cs_sets_count].tags[slot / tables->cs_sets_count])
		return NULL;
	item = known_find(coop, tables->cs_slots[slot].hash);
	if (item || !inspect_cs_next(tables, &cursor, &packet) || cursor != slot + 1)
		return item;
	return known_get(coop, name_span(&packet.name), ROOM_ALWAYS);
}

static void slot_empty(struct coop *coop, uint32_t slot)
{
	struct known *item = coop->stored[slot];

	coop->stored[slot] = NULL;
	coop->stored_count--;
	item->slot = 0;
	change_note(coop, item);
	known_touch(coop, item);
	known_release(coop, item);
}

/* The item is touched in any case, since its note may have been written over. */
void coop_slot_changed(struct coop *coop, uint32_t slot)
{
	const struct tables *tables = coop->config.tables;
	struct known *item = slot < coop->slots ? slot_item(coop, slot) : NULL;

	if (slot >= coop->slots)
		return;
	if (item)
		known_touch(coop, item);
	else
		tables->cs_notes[slot % tables->cs_sets_count].ways[slot / tables->cs_sets_count] =
			0;
	if (item == coop->stored[slot])
		return;
	if (coop->stored[slot])
		slot_empty(coop, slot);
	if (!item)
		return;
	if (item->slot)
		slot_empty(coop, item->slot - 1);
	coop->stored[slot] = item;
	coop->stored_count++;
	item->slot = slot + 1;
	item->references++;
	change_note(coop, item);
}

/* Makes up for reports that were lost, and for packets that were erased. */
void holdings_rescan(struct coop *coop)
{
	for (uint32_t slot = 0; slot < coop->slots; slot++)
		coop_slot_changed(coop, slot);
}

static void whole_publish(struct coop *coop)
{
	struct claims all = { 0 };

	for (uint32_t slot = 0; slot < coop->slots; slot++)
		if (coop->stored[slot])
			claims_add(&all,
				   (struct claim_entry){ coop->stored[slot], 0, DIGEST_HELD });
	edition_publish(coop, DIGEST_HOLDINGS, &(struct digest){ 0 }, &all);
	claims_cut(coop, &all, 0);
	free(all.at);
	claims_for_each(entry, &coop->changed)
		entry->item->changed = false;
	claims_cut(coop, &coop->changed, 0);
}

static void changes_publish(struct coop *coop)
{
	struct digest head = { 0 };

	head.fields[DIGEST_HOLDINGS_VERSION] = coop->editions[DIGEST_HOLDINGS][0].version;
	claims_for_each(entry, &coop->changed)
		entry->flags = entry->item->slot ? DIGEST_HELD : 0;
	edition_publish(coop, DIGEST_CHANGES, &head, &coop->changed);
}

void holdings_publish(struct coop *coop)
{
	if (!coop->changed.count)
		return;
	if (coop->changed.count * CHANGES_SHARE > coop->stored_count ||
	    coop->round % REFRESH_ROUNDS == 0)
		whole_publish(coop);
	else if (coop->changes_unpublished)
		changes_publish(coop);
	coop->changes_unpublished = false;
}
