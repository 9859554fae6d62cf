// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/pit_census.h"

#include <string.h>

#include "user/datapath/inspect.h"

void pit_census(const struct tables *tables, uint32_t held[NDN_FACES_MAX])
{
	struct pending_interest interest;
	uint32_t cursor = 0;

	memset(held, 0, NDN_FACES_MAX * sizeof(*held));
	while (inspect_pit_next(tables, &cursor, &interest))
		for (unsigned int i = 0; i < interest.downstream_count; i++)
			held[interest.downstreams[i] % NDN_FACES_MAX]++;
}

static bool is_orphan(const struct tables *tables, const struct pending_interest *interest)
{
	for (unsigned int i = 0; i < interest->downstream_count; i++)
		if (tables->faces[interest->downstreams[i] % tables->faces_count].key.kind !=
		    NDN_FACE_FREE)
			return false;
	return interest->downstream_count;
}

/* If an entry gains a downstream between the look and the store, that Interest is lost. */
void pit_expire_orphans(struct tables *tables)
{
	struct pending_interest interest;
	uint32_t cursor = 0;

	while (inspect_pit_next(tables, &cursor, &interest)) {
		struct ndn_pit_shard *shard = &tables->pit[(cursor - 1) % tables->pit_count];

		if (!is_orphan(tables, &interest))
			continue;
		__atomic_store_n(&tables->pit_entries[cursor - 1].expiry_ns, 0, __ATOMIC_RELAXED);
		__atomic_store_n(&shard->sweep_ns, 0, __ATOMIC_RELEASE);
	}
}
