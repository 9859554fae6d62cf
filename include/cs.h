/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Content Store: 16-way sets over an array of packet slots. */
#ifndef NDNXDP_CS_H
#define NDNXDP_CS_H

#include <linux/types.h>

#include "include/limits.h"
#include "include/set.h"

#define NDN_CS_INLINE 1504 /* Holds any packet from a 1500-byte link. */
#define NDN_CS_TAIL (NDN_PACKET_MAX - NDN_CS_INLINE)
#define NDN_CS_ALIAS_WAYS 4

/* Bits of the setting cs_disabled. */
enum ndn_cs_switch {
	NDN_CS_NO_ADMIT = 1 << 0,
	NDN_CS_NO_SERVE = 1 << 1,
};

struct ndn_cs_slot {
	__u32 sequence; /* Odd during a write. A reader that sees it change discards its copy. */
	__u16 len;
	__u16 sum; /* The packet's Internet checksum, so that a UDP hit need not add it up. */
	__u64 hash;
	__u64 stale_ns; /* When the packet stops being fresh. */
	__u16 name_len;
	__u16 name_at; /* Where the Name's value starts in the packet. */
	__u32 module;  /* The Mod_ID that it came with. */
	__u8 bytes[NDN_CS_INLINE];
};
_Static_assert(sizeof(struct ndn_cs_slot) == 1536, "layout is shared with the data path");

/* The rest of a large packet. Slot i uses tail i % tails, and takes it from any other owner. */
struct ndn_cs_tail {
	__u32 sequence; /* As in a slot, and also the writers' lock. */
	__u32 unused;
	__u64 owner; /* The slot's number << 32 | its sequence. */
	__u8 bytes[NDN_CS_TAIL];
};

/* Leads from a prefix to a packet under it: 32 hash bits << 32 | the slot's number. A hint. */
struct ndn_cs_alias {
	__u64 ways[NDN_CS_ALIAS_WAYS];
};

#endif
