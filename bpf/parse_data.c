// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/name.h"
#include "bpf/parse.h"
#include "bpf/tlv.h"

#define META_FIELDS_MAX 16 /* FreshnessPeriod belongs second; further on it is not looked for. */
#define FRESHNESS_MAX_MS (1ULL << 40) /* 34 years, which still fits the clock. */

int parse_meta_info(struct work *w, __u32 at, __u32 end);
int parse_data_field(struct work *w);
int parse_data_fields(struct work *w);

static __always_inline enum ndn_reason freshness_read(struct work *w, const struct element *field)
{
	__u64 ms;

	if (!element_integer(w, field, &ms))
		return NDN_BAD_FIELD;
	w->packet.period_ns = (ms < FRESHNESS_MAX_MS ? ms : FRESHNESS_MAX_MS) * NS_PER_MS;
	return NDN_OK;
}

/* Applications add fields of their own to MetaInfo, so nothing in it is critical. */
NDN_GLOBAL int parse_meta_info(struct work *w, __u32 at, __u32 end)
{
	if (!w)
		return NDN_INTERNAL;
	w->cursor = at;
	for (int i = 0; i < META_FIELDS_MAX && w->cursor < end; i++) {
		struct element field;

		if (element_next(w, end, &field))
			return NDN_BAD_FIELD;
		if (field.type != TLV_FRESHNESS_PERIOD)
			continue;
		if (freshness_read(w, &field))
			return NDN_BAD_FIELD;
		break;
	}
	w->cursor = end;
	return NDN_OK;
}

/* Data's fields have consecutive types, in their order, so a type serves as its rank. */
NDN_GLOBAL int parse_data_field(struct work *w)
{
	enum ndn_reason reason;
	struct element field;

	if (!w)
		return NDN_INTERNAL;
	reason = element_next(w, w->packet.body.end, &field);
	if (reason)
		return reason;
	if (field.type <= w->rank || field.type > TLV_SIGNATURE_VALUE)
		return element_is_critical(&field) ? NDN_UNKNOWN_CRITICAL : NDN_OK;
	if (field.type == TLV_SIGNATURE_VALUE && w->rank != TLV_SIGNATURE_INFO)
		return NDN_BAD_FIELD;
	w->rank = field.type;
	return field.type == TLV_META_INFO ? parse_meta_info(w, field.at, field.end) : NDN_OK;
}

NDN_GLOBAL int parse_data_fields(struct work *w)
{
	if (!w)
		return NDN_INTERNAL;
	w->cursor = w->packet.name.end;
	w->rank = TLV_META_INFO - 1;
	for (int i = 0; i < PARSE_FIELDS_MAX && w->cursor < w->packet.body.end; i++) {
		enum ndn_reason reason = parse_data_field(w);

		if (reason)
			return reason;
	}
	if (w->cursor < w->packet.body.end || w->rank != TLV_SIGNATURE_VALUE)
		return NDN_BAD_FIELD;
	return NDN_OK;
}

/* Whether the Data ends in a Content and a signature, from "at" on. */
static __always_inline bool ends_as_usual(struct work *w, __u32 at, __u32 end)
{
	struct element field;

	return element_expect(w, at, end, TLV_CONTENT, &field) &&
	       element_expect(w, field.end, end, TLV_SIGNATURE_INFO, &field) &&
	       element_expect(w, field.end, end, TLV_SIGNATURE_VALUE, &field) && field.end == end;
}

NDN_INLINED int parse_data(struct work *w)
{
	__u32 end = w->packet.body.end;
	struct element meta, freshness;

	if (!element_expect(w, w->packet.name.end, end, TLV_META_INFO, &meta))
		meta.at = meta.end = w->packet.name.end;
	if (!ends_as_usual(w, meta.end, end))
		return parse_data_fields(w);
	if (element_expect(w, meta.at, meta.end, TLV_FRESHNESS_PERIOD, &freshness))
		return freshness_read(w, &freshness);
	return element_len(&meta) ? parse_meta_info(w, meta.at, meta.end) : NDN_OK;
}
