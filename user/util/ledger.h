/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A hash table from numbers to small values, for lookups that come with every packet. */
#ifndef NDNXDP_UTIL_LEDGER_H
#define NDNXDP_UTIL_LEDGER_H

#include <stddef.h>
#include <stdint.h>

struct ledger_entry {
	uint64_t key; /* Never 0. */
	union {
		uint64_t count;
		void *pointer;
	};
};

/* Starts as zeros. */
struct ledger {
	struct ledger_entry *entries;
	size_t used, room;
};

/* An entry is valid until the next addition or removal. */
struct ledger_entry *ledger_find(const struct ledger *ledger, uint64_t key);

/* Finds the entry, or adds it with a value of zero. NULL means no memory. */
struct ledger_entry *ledger_add(struct ledger *ledger, uint64_t key);
void ledger_remove(struct ledger *ledger, struct ledger_entry *entry);
void ledger_release(struct ledger *ledger);

#endif
