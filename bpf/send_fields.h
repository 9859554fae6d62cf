/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writes NDNLPv2 headers, back to front, so that each length is known when it is needed. */
#ifndef NDNXDP_BPF_SEND_FIELDS_H
#define NDNXDP_BPF_SEND_FIELDS_H

#include "bpf/tlv.h"

/* Which fields a frame gets besides its PitToken. */
enum send_field {
	SEND_PACKET_FIELDS = 1 << 0, /* Nack and CongestionMark, if the packet has them. */
	SEND_MARK = 1 << 1,
	SEND_INCOMING_FACE = 1 << 2,
	SEND_NO_CACHE = 1 << 3,
	SEND_PLACE = 1 << 4,	     /* Sequence, FragIndex and FragCount. */
	SEND_SEARCH_FIELDS = 1 << 5, /* An Interest's target, leaders and rescue. */
};

/* The most that a field takes: its type, one byte of length, and its value. */
#define SEND_FIELD_MAX(type, len) (((type) < TLV_TWO_BYTES ? 1 : 3) + 1 + (len))

/* Bounds on what send_put_fields() writes round a packet that XDP sends, apart from its PitToken.
 */
#define SEND_WRAPPING_MAX 8 /* LpPacket and Fragment. */
#define SEND_PACKET_FIELDS_MAX                   \
	(SEND_FIELD_MAX(LP_CONGESTION_MARK, 8) + \
	 SEND_FIELD_MAX(LP_CACHE_POLICY, SEND_FIELD_MAX(LP_CACHE_POLICY_TYPE, 1)))
#define SEND_PRIVATE_FIELDS_MAX                                            \
	(SEND_FIELD_MAX(LP_CENTRALITY, 8) + SEND_FIELD_MAX(LP_RESCUE, 2) + \
	 SEND_FIELD_MAX(LP_LEADERS, 8 * (NDN_TOP_K_MAX - 1)) + SEND_FIELD_MAX(LP_TARGET, 2))

/* Puts an LpPacket's headers round w->frame.body. Returns their length. */
int send_put_fields(struct work *w, const struct output *output, __u32 fields);

/* Puts a whole IDLE packet, and returns its length. */
int send_put_signal(struct work *w);

/* Where head[] is free up to, when so many bytes at its end are used. */
static __always_inline __u8 *head_front(struct work *w, __u32 used)
{
	return w->head + NDN_LINK_HEADER_MAX +
	       bounded(WORK_HEAD - NDN_LINK_HEADER_MAX - used, WORK_HEAD);
}

#endif
