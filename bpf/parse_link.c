// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/link.h"
#include "bpf/parse.h"
#include "bpf/policy/policy.h"
#include "bpf/tlv.h"
#include "maps/reassembly.h"

int parse_leaders(struct work *w, __u32 at, __u32 len);
int parse_link_field(struct work *w, __u32 end);
int parse_link_fields(struct work *w, __u32 end);
int parse_link_headers(struct work *w, __u32 at, __u32 end);

/* Reads the integer in a header's first child, if that has the given type. */
static __always_inline bool child_integer(struct work *w, const struct element *field, __u32 type,
					  __u64 *value)
{
	struct element child;

	if (!element_len(field))
		return true;
	if (element_read(w, field->at, field->end, &child))
		return false;
	return child.type != type || element_integer(w, &child, value);
}

static __always_inline bool field_nack(struct work *w, const struct element *field)
{
	__u64 reason = 0;

	if (!child_integer(w, field, LP_NACK_REASON, &reason))
		return false;
	w->packet.kind = NDN_NACK;
	if (reason == NACK_CONGESTION || reason == NACK_DUPLICATE || reason == NACK_NO_ROUTE)
		w->packet.nack = reason;
	return true;
}

static __always_inline bool field_cache_policy(struct work *w, const struct element *field)
{
	__u64 policy = 0;

	if (!child_integer(w, field, LP_CACHE_POLICY_TYPE, &policy))
		return false;
	w->packet.no_cache = policy == LP_CACHE_POLICY_NO_CACHE;
	return true;
}

NDN_GLOBAL int parse_leaders(struct work *w, __u32 at, __u32 len)
{
	if (!w || len % 8 || len / 8 >= NDN_TOP_K_MAX)
		return false;
	w->packet.leader_count = len / 8;
	for (__u32 i = 0; i < NDN_TOP_K_MAX - 1; i++)
		w->leaders[i] = swap64(load64(work_at(w, at + i * 8)));
	return true;
}

static __always_inline bool field_rescue(struct work *w, const struct element *field)
{
	__u64 value;

	if (!element_integer(w, field, &value) ||
	    (value >> 8 != NDN_LEG_FLOOD && value >> 8 != NDN_LEG_TRAIL))
		return false;
	w->packet.leg = value >> 8;
	w->packet.scope_left = value;
	return true;
}

static __always_inline bool field_target(struct work *w, const struct ndn_settings *settings,
					 const struct element *field)
{
	__u64 target;

	if (!element_integer(w, field, &target) || target >> 16)
		return false;
	w->packet.target = target;
	w->packet.steered_here = target && target == settings->coop.self;
	return true;
}

/* Other software may use our numbers for something else, so only neighbours are believed. */
static __always_inline bool field_private(struct work *w, const struct element *field)
{
	const struct ndn_settings *settings = settings_get();

	if (field->type == LP_GREETING && element_len(field) == 1 &&
	    w->packet.face_flags & (NDN_FACE_NEIGHBOUR | NDN_FACE_AGENT))
		w->packet.greeting = *work_at(w, field->at);
	if (!(w->packet.face_flags & NDN_FACE_NEIGHBOUR))
		return true;
	if (field->type == LP_RESCUE)
		return field_rescue(w, field);
	if (field->type == LP_TARGET && policy_cooperates(&settings->policy))
		return field_target(w, settings, field);
	if (field->type == LP_LEADERS)
		return parse_leaders(w, field->at, element_len(field));
	if (field->type != policy_mark_type(&settings->policy, NDN_DATA))
		return true;
	w->packet.has_mark = true;
	return element_integer(w, field, &w->packet.mark);
}

static __always_inline bool field_sequence(struct work *w, const struct element *field,
					   __u64 *value)
{
	return element_len(field) == LP_SEQUENCE_LEN && element_integer(w, field, value);
}

static __always_inline bool field_of_packet(struct work *w, const struct element *field)
{
	switch (field->type) {
	case LP_PIT_TOKEN:
		w->packet.token = (struct range){ field->at, field->end };
		return element_len(field) - 1 < NDN_TOKEN_MAX;
	case LP_NACK:
		return field_nack(w, field);
	case LP_NEXT_HOP_FACE_ID:
		w->packet.directed = true;
		return w->packet.face_flags & NDN_FACE_LOCAL_FIELDS &&
		       element_integer(w, field, &w->link.next_hop_id);
	case LP_CACHE_POLICY:
		return field_cache_policy(w, field);
	case LP_CONGESTION_MARK:
		return element_integer(w, field, &w->packet.congestion);
	default:
		return field_private(w, field);
	}
}

/* A packet's own fields are read from its first fragment, once all have come. */
static __always_inline bool field_read(struct work *w, const struct element *field)
{
	struct link_state *link = &w->link;

	if (field->type == LP_FRAGMENT) {
		w->packet.body = (struct range){ field->at, field->end };
		return element_len(field);
	}
	if (field->type == LP_PIT_TOKEN ||
	    (field->type >= LP_IGNORABLE_FIRST && field->type <= LP_IGNORABLE_LAST &&
	     field->type % 4 == 0 && field->type != LP_TX_SEQUENCE))
		return (link->count > 1 && !link->reassembled) || field_of_packet(w, field);
	if (link->reassembled)
		return true;
	switch (field->type) {
	case LP_SEQUENCE:
		link->has_sequence = true;
		return field_sequence(w, field, &link->sequence);
	case LP_FRAG_INDEX:
		return element_integer(w, field, &link->index);
	case LP_FRAG_COUNT:
		return element_integer(w, field, &link->count);
	case LP_TX_SEQUENCE:
		w->packet.ack_due = !(w->packet.face_flags & NDN_FACE_MULTI_ACCESS);
		return field_sequence(w, field, &link->tx_sequence);
	default:
		return false;
	}
}

/* Like element_next(), where most types have three bytes. */
static __always_inline enum ndn_reason header_next(struct work *w, __u32 end, struct element *field)
{
	const __u8 *bytes = work_at(w, w->cursor);

	field->type = swap16(load16(bytes + 1));
	if (bytes[0] != TLV_TWO_BYTES || field->type < TLV_TWO_BYTES ||
	    !length_skim(bytes + 3, w->cursor + 3, end, field))
		return element_next(w, end, field);
	w->cursor = field->end;
	return NDN_OK;
}

/* Fields come in ascending order, only Ack repeats, and Fragment is last. */
NDN_GLOBAL int parse_link_field(struct work *w, __u32 end)
{
	enum ndn_reason reason;
	struct element field;
	__u32 rank;

	if (!w)
		return NDN_INTERNAL;
	reason = header_next(w, end, &field);
	if (reason)
		return reason;
	rank = field.type == LP_FRAGMENT ? LP_IGNORABLE_LAST + 1 : field.type;
	if (rank < w->rank || (rank == w->rank && rank != LP_ACK))
		return NDN_BAD_LINK_HEADER;
	w->rank = rank;
	if (field.type != LP_FRAGMENT)
		w->link.fields.end = field.end;
	return field_read(w, &field) ? NDN_OK : NDN_BAD_LINK_HEADER;
}

/* Reads those after the first. */
NDN_GLOBAL int parse_link_fields(struct work *w, __u32 end)
{
	if (!w)
		return NDN_INTERNAL;
	for (int i = 1; i < PARSE_FIELDS_MAX && w->cursor < end; i++) {
		enum ndn_reason reason = parse_link_field(w, end);

		if (reason)
			return reason;
	}
	return w->cursor < end ? NDN_BAD_LINK_HEADER : NDN_OK;
}

/* Most packets have one field and then their Fragment. */
static __always_inline enum ndn_reason fields_read(struct work *w, __u32 end)
{
	enum ndn_reason reason;
	struct element fragment;

	w->cursor = w->link.fields.at;
	w->rank = 0;
	reason = w->cursor < end ? parse_link_field(w, end) : NDN_OK;
	if (reason || w->cursor == end)
		return reason;
	if (w->rank > LP_IGNORABLE_LAST ||
	    !element_expect(w, w->cursor, end, LP_FRAGMENT, &fragment) || fragment.end != end)
		return parse_link_fields(w, end);
	return field_read(w, &fragment) ? NDN_OK : NDN_BAD_LINK_HEADER;
}

NDN_GLOBAL int parse_link_headers(struct work *w, __u32 at, __u32 end)
{
	struct link_state *link;
	enum ndn_reason reason;

	if (!w)
		return NDN_INTERNAL;
	link = &w->link;
	link->fields = (struct range){ at, at };
	link->index = 0;
	link->count = 1;
	link->has_sequence = false;
	link->reassembled = false;
	reason = fields_read(w, end);
	if (reason || link->index >= link->count)
		return reason ?: NDN_BAD_LINK_HEADER;
	if ((w->packet.ack_due || w->packet.greeting) && link_signal(w))
		return NDN_DEFER;
	if (!w->packet.body.at || link->count == 1)
		return w->packet.body.at ? NDN_OK : NDN_IDLE;
	reason = reassembly_add(w);
	if (reason)
		return reason;
	link->reassembled = true;
	return fields_read(w, link->fields.end);
}

/* Reads a neighbour's usual headers: a mark alone. Any fault is left to parse_link_headers(). */
static __always_inline bool mark_skim(struct work *w, __u32 at, __u32 end)
{
	const __u8 *bytes = work_at(w, at);
	struct element mark, fragment;
	__u32 type;

	if (bytes[0] != TLV_TWO_BYTES || !(w->packet.face_flags & NDN_FACE_NEIGHBOUR))
		return false;
	type = policy_mark_type(&settings_get()->policy, NDN_DATA);
	if (!type || swap16(load16(bytes + 1)) != type ||
	    !length_skim(bytes + 3, at + 3, end, &mark) ||
	    !element_expect(w, mark.end, end, LP_FRAGMENT, &fragment) || fragment.end != end ||
	    !element_len(&fragment) || !element_integer(w, &mark, &w->packet.mark))
		return false;
	w->packet.has_mark = true;
	w->packet.body = (struct range){ fragment.at, end };
	return true;
}

static __always_inline enum ndn_reason body_open(struct work *w, const struct element *body,
						 __u32 at, __u32 end)
{
	if (body->end != end)
		return NDN_BAD_TLV;
	if (end - at > NDN_PACKET_MAX)
		return NDN_OVERSIZED;
	if (body->type == TLV_INTEREST)
		return NDN_OK;
	if (body->type != TLV_DATA)
		return NDN_UNKNOWN_PACKET;
	if (w->packet.kind == NDN_NACK)
		return NDN_BAD_LINK_HEADER;
	w->packet.kind = NDN_DATA;
	return NDN_OK;
}

NDN_INLINED int parse_link(struct work *w, __u32 *value_at)
{
	__u32 at = w->packet.payload.at, end = w->packet.payload.end;
	enum ndn_reason reason;
	struct element outer;

	reason = element_read(w, at, end, &outer);
	if (reason)
		return reason;
	/* Ethernet pads its frames, but a datagram holds one element and no more. */
	if (outer.end != end && w->packet.over_udp)
		return NDN_BAD_TLV;
	w->packet.payload.end = outer.end;
	if (outer.type != LP_PACKET) {
		w->packet.body = (struct range){ at, outer.end };
		*value_at = outer.at;
		return body_open(w, &outer, at, outer.end);
	}
	if (!mark_skim(w, outer.at, outer.end))
		reason = parse_link_headers(w, outer.at, outer.end);
	if (!reason)
		reason = element_read(w, w->packet.body.at, w->packet.body.end, &outer);
	if (reason)
		return reason;
	*value_at = outer.at;
	return body_open(w, &outer, w->packet.body.at, w->packet.body.end);
}
