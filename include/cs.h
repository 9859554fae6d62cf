/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Content Store: 16-way sets over an array of packet slots. */
#ifndef NDNXDP_CS_H
#define NDNXDP_CS_H

#include <linux/types.h>

#include "include/limits.h"
#include "include/set.h"

#define NDN_CS_INLINE 1248
#define NDN_CS_CELL 960 /* With the kernel's own header, a cell fills 1024 bytes. */
#define NDN_CS_CELLS 8
#define NDN_CS_ALIAS_WAYS 7
_Static_assert(NDN_CS_INLINE + NDN_CS_CELLS * NDN_CS_CELL >= NDN_PACKET_MAX, "any packet fits");

/* Bits of the setting cs_disabled. */
enum ndn_cs_switch {
	NDN_CS_NO_ADMIT = 1 << 0,
	NDN_CS_NO_SERVE = 1 << 1,
};

/*
 * The low byte of each tag of a set. A quarter of the sets' size, it tells of most misses from
 * within the CPU's cache. A byte may outlive its tag.
 */
struct ndn_cs_filter {
	__u8 tags[NDN_SET_WAYS];
};

struct ndn_cs_slot {
	union {
		struct {
			__u32 sequence; /* Odd during a write. A reader that sees it change discards
					   its copy. */
			__u16 len;
			__u16 sum; /* The Internet checksum, once a UDP face has needed it; else 0.
				    */
		};
		__u64 first_word;
	};
	__u64 hash;
	__u64 stale_ns; /* When the packet stops being fresh. */
	__u16 name_len;
	__u16 name_at; /* Where the Name's value starts in the packet. */
	__u32 module;  /* The Mod_ID that it came with. */
	__u8 bytes[NDN_CS_INLINE];
};
_Static_assert(sizeof(struct ndn_cs_slot) == 1280, "layout is shared with the data path");

/*
 * The rest of a longer packet, under the key slot * NDN_CS_CELLS + n. Cells are allocated when
 * they are first needed, so small packets do not pay for large ones.
 */
struct ndn_cs_cell {
	__u8 bytes[NDN_CS_CELL];
};

/* Leads from a prefix to a packet under it: 32 hash bits << 32 | the slot's number. A hint. */
struct ndn_cs_alias {
	__u64 ways[NDN_CS_ALIAS_WAYS];
	__u64 written_ns;
};

#endif
