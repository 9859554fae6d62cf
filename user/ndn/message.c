// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/ndn/message.h"

#include <errno.h>

#define LP_SEQUENCE_LEN 8

/* Reads the number that Nack and CachePolicy may hold. */
static int decode_nested(struct span value, uint32_t type, uint64_t *number)
{
	int err = tlv_search(value, type, &value);

	if (err)
		return err == -ENOENT ? 0 : err;
	return tlv_to_nni(value, number);
}

static int decode_header(uint32_t type, struct span value, struct link_headers *link)
{
	uint64_t policy = 0;
	int err;

	switch (type) {
	case LP_SEQUENCE:
		link->has_sequence = true;
		return value.len == LP_SEQUENCE_LEN ? tlv_to_nni(value, &link->sequence) : -EBADMSG;
	case LP_FRAG_INDEX:
		return tlv_to_nni(value, &link->frag_index);
	case LP_FRAG_COUNT:
		return tlv_to_nni(value, &link->frag_count) || !link->frag_count ? -EBADMSG : 0;
	case LP_PIT_TOKEN:
		link->pit_token = value;
		return value.len && value.len <= NDN_TOKEN_MAX ? 0 : -EBADMSG;
	case LP_NACK:
		link->nack = true;
		return decode_nested(value, LP_NACK_REASON, &link->nack_reason);
	case LP_INCOMING_FACE_ID:
		return tlv_to_nni(value, &link->incoming_face);
	case LP_NEXT_HOP_FACE_ID:
		return tlv_to_nni(value, &link->next_hop_face);
	case LP_CACHE_POLICY:
		err = decode_nested(value, LP_CACHE_POLICY_TYPE, &policy);
		link->no_cache = policy == LP_CACHE_POLICY_NO_CACHE;
		return err;
	case LP_CONGESTION_MARK:
		return tlv_to_nni(value, &link->congestion_mark);
	case LP_CENTRALITY:
		/* The type is not registered, so a foreign peer may mean something else by it. */
		link->has_centrality = !tlv_to_nni(value, &link->centrality);
		return 0;
	case LP_MODULE:
		link->has_module = !tlv_to_nni(value, &link->module);
		return 0;
	case LP_RESCUE:
		tlv_to_nni(value, &link->rescue);
		return 0;
	case LP_TARGET:
		tlv_to_nni(value, &link->target);
		return 0;
	case LP_LEADERS:
		link->leaders = value;
		return 0;
	default:
		return type >= LP_IGNORABLE_FIRST && type <= LP_IGNORABLE_LAST && type % 4 == 0
			       ? 0
			       : -EBADMSG;
	}
}

int message_unwrap(struct span wire, struct link_headers *link, struct span *packet)
{
	struct tlv_element outer, field;
	uint32_t previous = 0;

	*link = (struct link_headers){ 0 };
	if (tlv_take(&wire, &outer))
		return -EBADMSG;
	*packet = outer.whole;
	if (outer.type != LP_PACKET)
		return 0;
	*packet = (struct span){ 0 };
	for (; outer.value.len; previous = field.type) {
		if (packet->data || tlv_take(&outer.value, &field))
			return -EBADMSG;
		if (field.type == LP_FRAGMENT && field.value.len)
			*packet = field.value;
		else if (field.type < previous ||
			 (field.type == previous && field.type != LP_ACK) ||
			 decode_header(field.type, field.value, link))
			return -EBADMSG;
	}
	return link->frag_index < (link->frag_count ?: 1) ? 0 : -EBADMSG;
}

int message_decode(struct span wire, struct message *message)
{
	if (message_unwrap(wire, &message->link, &message->packet))
		return -EBADMSG;
	if (!message->packet.data) {
		message->kind = MESSAGE_IDLE;
		return 0;
	}
	if (message->link.frag_count > 1) {
		message->kind = MESSAGE_FRAGMENT;
		return message->link.has_sequence ? 0 : -EBADMSG;
	}
	if (message->packet.data[0] == TLV_DATA && !message->link.nack) {
		message->kind = MESSAGE_DATA;
		return data_decode(message->packet, &message->data);
	}
	message->kind = message->link.nack ? MESSAGE_NACK : MESSAGE_INTEREST;
	return interest_decode(message->packet, &message->interest);
}

static void put_unless_zero(struct tlv_writer *w, uint32_t type, uint64_t number)
{
	if (number)
		tlv_put_nni(w, type, number);
}

static void put_nested(struct tlv_writer *w, uint32_t outer, uint32_t inner, uint64_t number)
{
	size_t opened = tlv_open(w, outer, 0);

	put_unless_zero(w, inner, number);
	tlv_close(w, opened);
}

static void put_headers(struct tlv_writer *w, const struct link_headers *link)
{
	if (link->has_sequence)
		tlv_put_fixed(w, LP_SEQUENCE, link->sequence, LP_SEQUENCE_LEN);
	put_unless_zero(w, LP_FRAG_INDEX, link->frag_index);
	put_unless_zero(w, LP_FRAG_COUNT, link->frag_count);
	if (link->pit_token.len)
		tlv_put(w, LP_PIT_TOKEN, link->pit_token);
	if (link->nack)
		put_nested(w, LP_NACK, LP_NACK_REASON, link->nack_reason);
	put_unless_zero(w, LP_INCOMING_FACE_ID, link->incoming_face);
	put_unless_zero(w, LP_NEXT_HOP_FACE_ID, link->next_hop_face);
	if (link->no_cache)
		put_nested(w, LP_CACHE_POLICY, LP_CACHE_POLICY_TYPE, LP_CACHE_POLICY_NO_CACHE);
	put_unless_zero(w, LP_CONGESTION_MARK, link->congestion_mark);
	if (link->has_centrality)
		tlv_put_nni(w, LP_CENTRALITY, link->centrality);
	if (link->has_module)
		tlv_put_nni(w, LP_MODULE, link->module);
	if (link->rescue)
		tlv_put_nni(w, LP_RESCUE, link->rescue);
	if (link->leaders.len)
		tlv_put(w, LP_LEADERS, link->leaders);
	put_unless_zero(w, LP_TARGET, link->target);
}

/* Opens an LpPacket and writes its headers. Returns 0 if there are none, with nothing written. */
static size_t open_link(struct tlv_writer *w, const struct link_headers *link, size_t at_least)
{
	size_t start = w->len, opened = tlv_open(w, LP_PACKET, at_least), headers = w->len;

	put_headers(w, link);
	if (w->overflow || w->len > headers)
		return opened;
	w->len = start;
	return 0;
}

void message_wrap(struct tlv_writer *w, const struct link_headers *link, struct span packet)
{
	/* The length is left open, since a bare packet may fill the buffer exactly. */
	size_t opened = open_link(w, link, 0);

	if (opened) {
		if (packet.len)
			tlv_put(w, LP_FRAGMENT, packet);
		tlv_close(w, opened);
	} else if (packet.len) {
		tlv_put_raw(w, packet);
	} else {
		tlv_put_empty(w, LP_PACKET);
	}
}

void message_encode(struct tlv_writer *w, const struct message *message)
{
	bool is_data = message->kind == MESSAGE_DATA;
	size_t at_least = is_data ? message->data.content.len : 0, opened, fragment = 0;
	struct link_headers link = message->link;

	if (message->kind == MESSAGE_FRAGMENT || message->kind == MESSAGE_IDLE) {
		message_wrap(w, &link, message->packet);
		return;
	}
	link.nack = message->kind == MESSAGE_NACK;
	opened = open_link(w, &link, at_least);
	if (opened)
		fragment = tlv_open(w, LP_FRAGMENT, at_least);
	if (is_data)
		data_encode(w, &message->data);
	else
		interest_encode(w, &message->interest);
	if (opened) {
		tlv_close(w, fragment);
		tlv_close(w, opened);
	}
}

const char *nack_reason_text(uint64_t reason)
{
	switch (reason) {
	case NACK_CONGESTION:
		return "Congestion";
	case NACK_DUPLICATE:
		return "Duplicate";
	case NACK_NO_ROUTE:
		return "NoRoute";
	default:
		return "Unspecified";
	}
}
