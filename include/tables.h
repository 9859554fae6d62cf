/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Every table that user space maps. Each is an array: in the kernel a BPF map of that name. */
#ifndef NDNXDP_TABLES_H
#define NDNXDP_TABLES_H

#include "include/cs.h"
#include "include/face.h"
#include "include/fib.h"
#include "include/pit.h"
#include "include/reassembly.h"
#include "include/settings.h"
#include "include/sit.h"
#include "include/sketch.h"

#define NDN_TABLES(X) X(settings, struct ndn_settings) NDN_INDEXED_TABLES(X)

#define NDN_INDEXED_TABLES(X)                  \
	X(faces, struct ndn_face)              \
	X(face_index, struct ndn_bucket)       \
	X(fib, struct ndn_fib_bucket)          \
	X(fib_routes, struct ndn_fib_route)    \
	X(pit_pools, struct ndn_pit_pool)      \
	X(pit, struct ndn_pit_shard)           \
	X(pit_entries, struct ndn_pit_entry)   \
	X(pit_records, struct ndn_pit_record)  \
	X(pit_dead, struct ndn_pit_dead)       \
	X(cs_sets, struct ndn_set)             \
	X(cs_filters, struct ndn_cs_filter)    \
	X(cs_slots, struct ndn_cs_slot)        \
	X(cs_aliases, struct ndn_cs_alias)     \
	X(cs_notes, struct ndn_notes)          \
	X(items, struct ndn_item_bucket)       \
	X(item_marks, struct ndn_item_marks)   \
	X(holders, struct ndn_holders)         \
	X(targets, struct ndn_target)          \
	X(rings, struct ndn_ring)              \
	X(requests, struct ndn_request_report) \
	X(changes, struct ndn_change_report)   \
	X(sketch, struct ndn_sketch_block)     \
	X(sit_sets, struct ndn_set)            \
	X(sit, struct ndn_sit_entry)           \
	X(partials, struct ndn_partial_set)    \
	X(sequences, struct ndn_sequence)      \
	X(floods, struct ndn_flood_budget)

#endif
