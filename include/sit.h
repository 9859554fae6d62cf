/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Satisfied Interest Table: for each item, the faces that its Data has left by. */
#ifndef NDNXDP_SIT_H
#define NDNXDP_SIT_H

#include <linux/types.h>

#define NDN_SIT_FACES 8
#define NDN_SIT_NAME 96 /* Name bytes kept, for listing. */

struct ndn_sit_face {
	__u64 face : 16;   /* 0 ends the list. */
	__u64 due_ms : 48; /* If not 0, it has been asked, and goes unless it answers by then. */
};

struct ndn_sit_entry {
	__u64 hash;
	struct ndn_sit_face faces[NDN_SIT_FACES]; /* Freshest first. */
	__u16 name_len;
	__u8 unused[22];
	__u8 name[NDN_SIT_NAME];
};
_Static_assert(sizeof(struct ndn_sit_entry) == 192, "layout is shared with the data path");

#endif
