/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The face table. The agent writes it and the data path reads it. */
#ifndef NDNXDP_FACE_H
#define NDNXDP_FACE_H

#include <linux/types.h>

#define NDN_FACE_NAME_MAX 64 /* With its NUL. */
#define NDN_LINK_HEADER_MAX 64

enum ndn_face_kind {
	NDN_FACE_FREE,
	NDN_FACE_PORT, /* An interface and its Ethernet multicast face. */
	NDN_FACE_ETHER,
	NDN_FACE_UDP4,
	NDN_FACE_UDP6,
	NDN_FACE_HOSTED, /* Its packets always pass through the agent: an application, say. */
};

enum ndn_face_flag {
	NDN_FACE_UP = 1 << 0,
	NDN_FACE_LOCAL = 1 << 1,
	NDN_FACE_MULTI_ACCESS = 1 << 2,
	NDN_FACE_NEIGHBOUR = 1 << 3,	/* Leads to a named router, so it carries scheme headers. */
	NDN_FACE_AGENT = 1 << 4,	/* The agent's own, which floods leave out. */
	NDN_FACE_LOCAL_FIELDS = 1 << 5, /* It gets IncomingFaceId and may send NextHopFaceId. */
};

enum ndn_link_flag {
	/* XDP sees the VLAN tag of every frame here, and XDP_TX reaches the wire. */
	NDN_LINK_XDP = 1 << 0,
	/* The device takes frames from XDP_REDIRECT. */
	NDN_LINK_REDIRECT = 1 << 1,
	/* Frames go to the agent through the host port. */
	NDN_LINK_HOST = 1 << 2,
};

/* What identifies a face in an arriving frame. Unused bytes are zero. */
struct ndn_face_key {
	__u8 address[16]; /* The remote MAC, IPv4 or IPv6 address. */
	__u32 ifindex;	  /* For ports and Ethernet faces. */
	__be16 port;	  /* The remote UDP port. */
	__u16 kind;
} __attribute__((aligned(8)));

/* How frames leave by a face. The headers' lengths are 0, and their checksums hold the rest's sum.
 */
struct ndn_link {
	__u8 header[NDN_LINK_HEADER_MAX]; /* Ethernet, IP and UDP, aligned to the array's end. */
	__u32 ifindex;
	__u16 mtu; /* Bytes that may follow the header. */
	__u8 header_len;
	__u8 flags;
};

struct ndn_face {
	struct ndn_face_key key;
	__u16 next; /* In its bucket of the face index. */
	__u16 flags;
	__u32 current; /* The agent fills the other link and then flips this. */
	struct ndn_link links[2];
	char name[NDN_FACE_NAME_MAX];
	__u64 id; /* The FaceId that applications see. */
	__u8 unused[8];
};
_Static_assert(sizeof(struct ndn_face) == 256, "layout is shared with the data path");

/* The head of a hash chain. Array maps round elements up to 8 bytes. */
struct ndn_bucket {
	__u32 first;
	__u32 unused;
};

/* Leads every frame on the host port, in both directions, in an Ethernet header's place. */
struct ndn_host_header {
	__u8 unused[6];
	__u8 sender[4]; /* On a multi-access face, any value that tells senders apart. */
	__be16 face;	/* The slot that the packet came from or is to leave by. */
	__be16 ethertype;
};
_Static_assert(sizeof(struct ndn_host_header) == 14, "it stands in for an Ethernet header");

#endif
