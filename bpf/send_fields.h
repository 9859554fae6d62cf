/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writes NDNLPv2 headers, back to front, so that each length is known when it is needed. */
#ifndef NDNXDP_BPF_SEND_FIELDS_H
#define NDNXDP_BPF_SEND_FIELDS_H

#include "bpf/tlv.h"

/* Which fields a frame gets besides its PitToken. */
enum send_field {
	SEND_PACKET_FIELDS = 1 << 0, /* Nack and CongestionMark, if the packet has them. */
	SEND_PRIVATE_FIELDS = 1 << 1,
	SEND_INCOMING_FACE = 1 << 2,
	SEND_NO_CACHE = 1 << 3,
	SEND_PLACE = 1 << 4, /* Sequence, FragIndex and FragCount. */
};

/* Puts an LpPacket's headers round w->frame.body. */
int send_put_fields(struct work *w, const struct output *output, __u32 fields);

/* Puts a whole IDLE packet. */
int send_put_signal(struct work *w);

static __always_inline __u8 *head_front(struct work *w)
{
	return w->head + NDN_LINK_HEADER_MAX +
	       bounded(WORK_HEAD - NDN_LINK_HEADER_MAX - w->frame.head_len, WORK_HEAD);
}

#endif
