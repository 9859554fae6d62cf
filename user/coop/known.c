// SPDX-License-Identifier: GPL-2.0-or-later
/* The items that a controller knows of, and their entries in the data path's table. */
#include "maps/set.h"
#include "user/coop/controller.h"
#include "user/datapath/item_table.h"

struct known *known_find(const struct coop *coop, uint64_t hash)
{
	const struct ledger_entry *entry = ledger_find(&coop->items, hash | 1);

	return entry ? entry->pointer : NULL;
}

void known_touch(struct coop *coop, struct known *item)
{
	if (item->dirty)
		return;
	item->dirty = true;
	item->next_dirty = coop->dirty;
	coop->dirty = item;
}

void known_touch_all(struct coop *coop)
{
	for (size_t i = 0; i < coop->items.room; i++)
		if (coop->items.entries[i].key)
			known_touch(coop, coop->items.entries[i].pointer);
}

void known_release(struct coop *coop, struct known *item)
{
	if (!--item->references)
		known_touch(coop, item);
}

static struct known *known_add(struct coop *coop, uint64_t hash, struct span name, uint32_t origin)
{
	struct known *item = calloc(1, sizeof(*item) + name.len);
	struct ledger_entry *entry = item ? ledger_add(&coop->items, hash | 1) : NULL;

	if (!entry) {
		free(item);
		return NULL;
	}
	entry->pointer = item;
	item->hash = hash;
	item->origin = origin;
	item->name_len = name.len;
	memcpy(item->name, name.data, name.len);

	known_touch(coop, item);
	return item;
}

static void route_add(struct coop *coop, uint32_t origin)
{
	struct span prefix = coop->config.atlas->origins.list[origin].prefix;
	uint64_t hash = tables_hash_name(coop->config.tables, prefix.data, prefix.len);
	struct known *route = known_add(coop, ~hash, SPAN_LITERAL(""), origin);

	coop->routes[origin] = route;
	if (route) {
		route->is_route = true;
		route->references = 1;
	}
}

struct known *known_get(struct coop *coop, struct span name, enum known_room room)
{
	const struct tables *tables = coop->config.tables;
	struct known *item;
	uint32_t origin;
	uint64_t hash;

	if (name.len > NDN_REPORT_NAME)
		return NULL;
	hash = tables_hash_name(tables, name.data, name.len);
	item = known_find(coop, hash);
	if (item)
		return item;
	origin = atlas_origin(coop->config.atlas, name);
	if (origin == ORIGIN_NONE)
		return NULL;
	if (!coop->routes[origin])
		route_add(coop, origin);
	if (room == ROOM_ALWAYS || coop->items.used < tables->settings->coop.items / 8 * room)
		item = known_add(coop, hash, name, origin);
	coop->status.items_dropped += !item;
	return item;
}

static void known_advise(struct coop *coop, struct known *item)
{
	const struct tables *tables = coop->config.tables;
	uint32_t slot = item->slot - 1, sets = tables->cs_sets_count, note;

	item_table_write(tables, item->hash,
			 is_nice(coop) ? nice_advise(coop, item, &note)
				       : cenc_advise(coop, item, &note));
	if (item->slot)
		WRITE_ONCE(tables->cs_notes[slot % sets].ways[slot / sets], note);
}

static void known_free(struct coop *coop, struct known *item)
{
	nice_withdraw(coop, item);
	ledger_remove(&coop->items, ledger_find(&coop->items, item->hash | 1));
	free(item);
}

void known_flush(struct coop *coop)
{
	for (struct known *item; (item = coop->dirty);) {
		coop->dirty = item->next_dirty;
		item->dirty = false;
		if (item->references) {
			known_advise(coop, item);
		} else {
			item_table_write(coop->config.tables, item->hash, (union ndn_item){ 0 });
			known_free(coop, item);
		}
	}
}

void known_free_all(struct coop *coop)
{
	for (size_t i = 0; i < coop->items.room; i++) {
		if (coop->items.entries[i].key) {
			nice_withdraw(coop, coop->items.entries[i].pointer);
			free(coop->items.entries[i].pointer);
		}
	}
	ledger_release(&coop->items);
}

bool claims_add(struct claims *list, struct claim_entry entry)
{
	if (list->count == list->room) {
		struct claim_entry *grown =
			reallocarray(list->at, 2 * list->room + 16, sizeof(entry));

		if (!grown)
			return false;
		list->at = grown;
		list->room = 2 * list->room + 16;
	}
	entry.item->references++;
	list->at[list->count++] = entry;
	return true;
}

void claims_cut(struct coop *coop, struct claims *list, size_t count)
{
	while (list->count > count)
		known_release(coop, list->at[--list->count].item);
}

static int count_compare(const void *a, const void *b)
{
	const struct claim_entry *x = a, *y = b;

	return COMPARE(y->count, x->count) ?: COMPARE(x->item->hash, y->item->hash);
}

void claims_sort_by_count(struct claims *list)
{
	if (list->count)
		qsort(list->at, list->count, sizeof(*list->at), count_compare);
}
