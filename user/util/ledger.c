// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/util/ledger.h"

#include <stdlib.h>

#include "include/hash.h"

static size_t home_of(const struct ledger *ledger, uint64_t key)
{
	return hash_mix(key) & (ledger->room - 1);
}

/* The key's entry, or the empty one where it belongs. */
static struct ledger_entry *probe(const struct ledger *ledger, uint64_t key)
{
	size_t at = home_of(ledger, key);

	while (ledger->entries[at].key && ledger->entries[at].key != key)
		at = (at + 1) & (ledger->room - 1);
	return &ledger->entries[at];
}

struct ledger_entry *ledger_find(const struct ledger *ledger, uint64_t key)
{
	struct ledger_entry *entry = ledger->used ? probe(ledger, key) : NULL;

	return entry && entry->key ? entry : NULL;
}

static int ledger_grow(struct ledger *ledger)
{
	struct ledger grown = { .used = ledger->used,
				.room = ledger->room ? 2 * ledger->room : 64 };

	grown.entries = calloc(grown.room, sizeof(*grown.entries));
	if (!grown.entries)
		return -1;
	for (size_t i = 0; i < ledger->room; i++)
		if (ledger->entries[i].key)
			*probe(&grown, ledger->entries[i].key) = ledger->entries[i];
	free(ledger->entries);
	*ledger = grown;
	return 0;
}

struct ledger_entry *ledger_add(struct ledger *ledger, uint64_t key)
{
	struct ledger_entry *entry;

	if (2 * ledger->used >= ledger->room && ledger_grow(ledger))
		return NULL;
	entry = probe(ledger, key);
	ledger->used += !entry->key;
	entry->key = key;
	return entry;
}

/* Later entries move back into the gap, if it lies between their home and their place. */
void ledger_remove(struct ledger *ledger, struct ledger_entry *entry)
{
	size_t mask = ledger->room - 1, gap = entry - ledger->entries;

	for (size_t at = (gap + 1) & mask; ledger->entries[at].key; at = (at + 1) & mask) {
		if (((at - home_of(ledger, ledger->entries[at].key)) & mask) >=
		    ((at - gap) & mask)) {
			ledger->entries[gap] = ledger->entries[at];
			gap = at;
		}
	}
	ledger->entries[gap] = (struct ledger_entry){ 0 };
	ledger->used--;
}

void ledger_release(struct ledger *ledger)
{
	free(ledger->entries);
	*ledger = (struct ledger){ 0 };
}
