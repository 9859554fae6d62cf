/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writes the face table. One writer at a time; the data path may be reading. */
#ifndef NDNXDP_DATAPATH_FACE_TABLE_H
#define NDNXDP_DATAPATH_FACE_TABLE_H

#include <net/ethernet.h>

#include "user/datapath/tables.h"

/* Addresses and ports are in network order. An IPv4 address fills the first four bytes. */
struct face_spec {
	enum ndn_face_kind kind;
	const char *name;
	uint64_t id;	      /* For IncomingFaceId and NextHopFaceId. */
	uint16_t flags;	      /* enum ndn_face_flag */
	uint8_t link_flags;   /* enum ndn_link_flag; NDN_FACE_HOSTED implies NDN_LINK_HOST. */
	uint32_t ifindex;     /* The face's interface. */
	uint32_t mtu;	      /* That interface's MTU. */
	uint32_t payload_max; /* If not 0, the face's own MTU: longer packets leave in fragments. */
	uint8_t local_mac[ETH_ALEN];
	uint8_t remote_mac[ETH_ALEN]; /* The peer or next hop; a port uses the NDN group. */
	uint8_t local_ip[16];
	uint8_t remote_ip[16];
	__be16 local_port;
	__be16 remote_port;
};

/* Creates the face in a slot from 1 up, or changes it without a gap in forwarding. */
void face_table_set(struct tables *tables, uint16_t slot, const struct face_spec *spec);

/* PIT records may still name a cleared slot, so reuse the one that has been free longest. */
void face_table_clear(struct tables *tables, uint16_t slot);

/* Names the host port, or none with 0, and points every NDN_LINK_HOST face at it. */
void face_table_set_host(struct tables *tables, uint32_t ifindex);

#endif
