// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/digest.h"
#include "bpf/name.h"
#include "bpf/parse.h"
#include "bpf/tlv.h"

/* The order of an Interest's fields. What follows the parameters is not the forwarder's. */
enum interest_rank {
	RANK_UNKNOWN,
	RANK_CAN_BE_PREFIX,
	RANK_MUST_BE_FRESH,
	RANK_FORWARDING_HINT,
	RANK_NONCE,
	RANK_LIFETIME,
	RANK_HOP_LIMIT,
	RANK_PARAMETERS,
};

int parse_interest_field(struct work *w);
int parse_interest_fields(struct work *w);

static __always_inline enum interest_rank field_rank(__u32 type)
{
	switch (type) {
	case TLV_CAN_BE_PREFIX:
		return RANK_CAN_BE_PREFIX;
	case TLV_MUST_BE_FRESH:
		return RANK_MUST_BE_FRESH;
	case TLV_FORWARDING_HINT:
		return RANK_FORWARDING_HINT;
	case TLV_NONCE:
		return RANK_NONCE;
	case TLV_INTEREST_LIFETIME:
		return RANK_LIFETIME;
	case TLV_HOP_LIMIT:
		return RANK_HOP_LIMIT;
	case TLV_APPLICATION_PARAMETERS:
		return RANK_PARAMETERS;
	default:
		return RANK_UNKNOWN;
	}
}

static __always_inline bool interest_field_read(struct work *w, const struct element *field,
						__u32 start)
{
	struct packet *packet = &w->packet;
	__u64 ms;

	switch (field->type) {
	case TLV_CAN_BE_PREFIX:
		packet->selectors |= NDN_CAN_BE_PREFIX;
		return !element_len(field);
	case TLV_MUST_BE_FRESH:
		packet->selectors |= NDN_MUST_BE_FRESH;
		return !element_len(field);
	case TLV_FORWARDING_HINT:
		packet->has_hint = element_len(field);
		w->hint = (struct range){ field->at, field->end };
		w->hint_at = start;
		return true;
	case TLV_NONCE:
		packet->has_nonce = true;
		packet->nonce_at = field->at;
		packet->nonce = load32(work_at(w, field->at));
		return element_len(field) == NDN_NONCE_LEN;
	case TLV_INTEREST_LIFETIME:
		if (!element_integer(w, field, &ms))
			return false;
		packet->period_ns =
			(ms < NDN_LIFETIME_MAX_MS ? ms : NDN_LIFETIME_MAX_MS) * NS_PER_MS;
		return true;
	case TLV_HOP_LIMIT:
		packet->hop_limit_at = field->at;
		return element_len(field) == 1;
	case TLV_APPLICATION_PARAMETERS:
		packet->parameters_at = start;
		return packet->parameters_digests;
	default:
		return true;
	}
}

static __always_inline bool interest_field_take(struct work *w, const struct element *field,
						__u32 start)
{
	if (!interest_field_read(w, field, start))
		return false;
	if (field_rank(field->type) < RANK_NONCE)
		w->packet.nonce_at = field->end;
	return true;
}

NDN_GLOBAL int parse_interest_field(struct work *w)
{

	enum ndn_reason reason;
	struct element field;
	__u32 start;

	if (!w)
		return NDN_INTERNAL;
	start = w->cursor;
	reason = element_next(w, w->packet.body.end, &field);
	if (reason)
		return reason;
	if (field_rank(field.type) <= w->rank)
		return element_is_critical(&field) ? NDN_UNKNOWN_CRITICAL : NDN_OK;
	w->rank = field_rank(field.type);
	return interest_field_take(w, &field, start) ? NDN_OK : NDN_BAD_FIELD;
}

/* Reads every field. Reading a usual one for a second time changes nothing. */
NDN_GLOBAL int parse_interest_fields(struct work *w)
{
	if (!w)
		return NDN_INTERNAL;
	w->cursor = w->packet.name.end;
	w->rank = RANK_UNKNOWN;
	for (int i = 0; i < PARSE_FIELDS_MAX && w->cursor < w->packet.body.end; i++) {
		enum ndn_reason reason = parse_interest_field(w);

		if (reason)
			return reason;
	}
	if (w->cursor < w->packet.body.end)
		return NDN_BAD_FIELD;
	return w->packet.parameters_digests && w->packet.kind == NDN_INTEREST
		       ? digest_check_parameters(w)
		       : NDN_OK;
}

/* Returns where the next field is: beyond this one if it has the type and is sound. */
static __always_inline __u32 interest_field_expect(struct work *w, __u32 at, __u32 end,
						   const __u8 type)
{
	struct element field;

	return element_expect(w, at, end, type, &field) && interest_field_take(w, &field, at)
		       ? field.end
		       : at;
}

NDN_INLINED int parse_interest(struct work *w)
{
	__u32 at = w->packet.name.end, end = w->packet.body.end;

	if (!w->packet.components)
		return NDN_BAD_NAME;
	w->packet.period_ns = NDN_DEFAULT_LIFETIME_MS * NS_PER_MS;
	w->packet.nonce_at = at;
	at = interest_field_expect(w, at, end, TLV_CAN_BE_PREFIX);
	at = interest_field_expect(w, at, end, TLV_MUST_BE_FRESH);
	at = interest_field_expect(w, at, end, TLV_NONCE);
	if (at < end) {
		at = interest_field_expect(w, at, end, TLV_INTEREST_LIFETIME);
		at = interest_field_expect(w, at, end, TLV_HOP_LIMIT);
	}
	return at < end || w->packet.parameters_digests ? parse_interest_fields(w) : NDN_OK;
}
