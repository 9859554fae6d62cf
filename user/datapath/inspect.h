/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Reads the store, the PIT and the SIT while the data path changes them. It takes none of the data
 * path's locks, so a listing may miss what changed during it.
 */
#ifndef NDNXDP_DATAPATH_INSPECT_H
#define NDNXDP_DATAPATH_INSPECT_H

#include "user/datapath/tables.h"
#include "user/ndn/name.h"

struct stored_packet {
	struct name_buf name;
	bool name_cut; /* Only the components inside the slot can be read. */
	uint32_t bytes;
	uint64_t fresh_ms; /* What is left of its freshness. */
};

struct pending_interest {
	struct name_buf name; /* As many whole components as the entry keeps. */
	bool name_cut;
	uint8_t selectors;
	uint64_t expires_ms;
	unsigned int downstream_count, upstream_count;
	uint16_t downstreams[NDN_PIT_RECORDS], upstreams[NDN_PIT_RECORDS]; /* Face slots. */
};

struct satisfied_item {
	struct name_buf name; /* As many whole components as the entry keeps. */
	bool name_cut;
	unsigned int face_count;
	uint16_t faces[NDN_SIT_FACES]; /* Slots, freshest first. */
};

/* The data path's time. */
uint64_t inspect_now_ns(const struct tables *tables);

/* Each moves the cursor, which starts at 0, past the next item. Returns false at the end. */
bool inspect_cs_next(const struct tables *tables, uint32_t *cursor, struct stored_packet *packet);
bool inspect_pit_next(const struct tables *tables, uint32_t *cursor,
		      struct pending_interest *interest);

bool inspect_sit_next(const struct tables *tables, uint32_t *cursor, struct satisfied_item *item);

uint32_t inspect_sit_count(const struct tables *tables);
uint32_t inspect_cs_count(const struct tables *tables);
uint32_t inspect_pit_count(const struct tables *tables);

/* Returns how many packets it erased. */
uint32_t inspect_cs_erase(struct tables *tables, struct span prefix, uint32_t limit);

#endif
