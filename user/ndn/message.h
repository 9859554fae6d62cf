/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a face carries: a bare Interest or Data, or an NDNLPv2 packet. */
#ifndef NDNXDP_NDN_MESSAGE_H
#define NDNXDP_NDN_MESSAGE_H

#include "user/ndn/packet.h"

/* With all of them zero or absent, a packet is sent bare. */
struct link_headers {
	bool has_sequence, nack, no_cache, has_centrality, has_module;
	uint64_t sequence, frag_index, frag_count;
	struct span pit_token;
	uint64_t nack_reason;
	uint64_t incoming_face, next_hop_face;
	uint64_t congestion_mark;
	uint64_t centrality, module, rescue, target;
	struct span leaders;
};

enum message_kind {
	MESSAGE_INTEREST,
	MESSAGE_DATA,
	MESSAGE_NACK, /* "interest" is the one refused. */
	MESSAGE_FRAGMENT,
	MESSAGE_IDLE,
};

struct message {
	enum message_kind kind;
	struct link_headers link;
	struct span packet; /* The whole Interest or Data, or the slice of a fragment. */
	union {
		struct interest interest;
		struct data data;
	};
};

/* Decodes the first element of "wire"; padding may follow. Returns 0 or -EBADMSG. */
int message_decode(struct span wire, struct message *message);

/* The same for the link layer alone: the packet is found but not looked into. */
int message_unwrap(struct span wire, struct link_headers *link, struct span *packet);

/* Encodes "interest" or "data". Fragments and IDLE packets take their bytes from "packet". */
void message_encode(struct tlv_writer *w, const struct message *message);

/* Puts link headers round an encoded packet. */
void message_wrap(struct tlv_writer *w, const struct link_headers *link, struct span packet);

/* "NoRoute" and so on. */
const char *nack_reason_text(uint64_t reason);

#endif
