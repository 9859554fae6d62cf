// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/ndn/mgmt.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>

#include "user/ndn/packet.h"
#include "user/util/util.h"

#define ANNOUNCEMENT_KEYWORD SPAN_LITERAL("PA")
#define CONTENT_ANNOUNCEMENT 5

enum {
	TLV_VALIDITY_PERIOD = 253,
	TLV_NOT_BEFORE = 254,
	TLV_NOT_AFTER = 255,
};

enum field_kind {
	FIELD_NUMBER,
	FIELD_TEXT,
	FIELD_NAME,
	FIELD_WRAPPED_NAME,
};

#define AT(member) offsetof(struct mgmt_parameters, member)
#define FILTER_AT(member) offsetof(struct mgmt_filter, member)

/* In wire order. */
static const struct field {
	uint32_t type;
	enum field_kind kind;
	size_t offset;
} fields[] = {
	{ TLV_NAME, FIELD_NAME, AT(name) },
	{ MGMT_FACE_ID, FIELD_NUMBER, AT(face_id) },
	{ MGMT_URI, FIELD_TEXT, AT(uri) },
	{ MGMT_LOCAL_URI, FIELD_TEXT, AT(local_uri) },
	{ MGMT_ORIGIN, FIELD_NUMBER, AT(origin) },
	{ MGMT_COST, FIELD_NUMBER, AT(cost) },
	{ MGMT_CAPACITY, FIELD_NUMBER, AT(capacity) },
	{ MGMT_COUNT, FIELD_NUMBER, AT(count) },
	{ MGMT_FLAGS, FIELD_NUMBER, AT(flags) },
	{ MGMT_MASK, FIELD_NUMBER, AT(mask) },
	{ MGMT_STRATEGY, FIELD_WRAPPED_NAME, AT(strategy) },
	{ MGMT_EXPIRATION, FIELD_NUMBER, AT(expiration_ms) },
	{ MGMT_PERSISTENCY, FIELD_NUMBER, AT(persistency) },
	{ MGMT_MARKING_INTERVAL, FIELD_NUMBER, AT(marking_interval_ns) },
	{ MGMT_CONGESTION_THRESHOLD, FIELD_NUMBER, AT(congestion_threshold) },
	{ MGMT_MTU, FIELD_NUMBER, AT(mtu) },
};

static const struct field filter_fields[] = {
	{ MGMT_FACE_ID, FIELD_NUMBER, FILTER_AT(face_id) },
	{ MGMT_URI_SCHEME, FIELD_TEXT, FILTER_AT(scheme) },
	{ MGMT_URI, FIELD_TEXT, FILTER_AT(uri) },
	{ MGMT_LOCAL_URI, FIELD_TEXT, FILTER_AT(local_uri) },
	{ MGMT_SCOPE, FIELD_NUMBER, FILTER_AT(scope) },
	{ MGMT_PERSISTENCY, FIELD_NUMBER, FILTER_AT(persistency) },
	{ MGMT_LINK_TYPE, FIELD_NUMBER, FILTER_AT(link_type) },
};

static int decode_field(const struct field *field, struct span value, void *member)
{
	struct mgmt_number *number = member;

	if (field->kind == FIELD_NUMBER) {
		number->present = true;
		return tlv_to_nni(value, &number->value);
	}
	if (field->kind == FIELD_WRAPPED_NAME && tlv_search(value, TLV_NAME, &value))
		return -EBADMSG;
	*(struct span *)member = value;
	return field->kind != FIELD_TEXT && name_count(value) < 0 ? -EBADMSG : 0;
}

static int decode_fields(struct span wire, uint32_t type, const struct field *known, size_t count,
			 void *object)
{
	struct tlv_element outer, child;

	if (tlv_take(&wire, &outer) || outer.type != type)
		return -EBADMSG;
	while (outer.value.len) {
		if (tlv_take(&outer.value, &child))
			return -EBADMSG;
		for (const struct field *f = known; f < known + count; f++)
			if (f->type == child.type &&
			    decode_field(f, child.value, (char *)object + f->offset))
				return -EBADMSG;
	}
	return 0;
}

int mgmt_parameters_decode(struct span wire, struct mgmt_parameters *parameters)
{
	*parameters = (struct mgmt_parameters){ 0 };
	return decode_fields(wire, MGMT_CONTROL_PARAMETERS, fields, ARRAY_SIZE(fields), parameters);
}

int mgmt_filter_decode(struct span wire, struct mgmt_filter *filter)
{
	*filter = (struct mgmt_filter){ 0 };
	return decode_fields(wire, MGMT_FACE_FILTER, filter_fields, ARRAY_SIZE(filter_fields),
			     filter);
}

static void encode_field(struct tlv_writer *w, const struct field *field, const void *member)
{
	const struct mgmt_number *number = member;
	const struct span *bytes = member;
	size_t opened;

	if (field->kind == FIELD_NUMBER ? !number->present : !bytes->data)
		return;
	if (field->kind == FIELD_NUMBER) {
		tlv_put_nni(w, field->type, number->value);
	} else if (field->kind == FIELD_WRAPPED_NAME) {
		opened = tlv_open(w, field->type, 0);
		tlv_put(w, TLV_NAME, *bytes);
		tlv_close(w, opened);
	} else {
		tlv_put(w, field->type, *bytes);
	}
}

void mgmt_parameters_encode(struct tlv_writer *w, const struct mgmt_parameters *parameters)
{
	size_t opened = tlv_open(w, MGMT_CONTROL_PARAMETERS, 0);

	for (const struct field *f = fields; f < fields + ARRAY_SIZE(fields); f++)
		encode_field(w, f, (const char *)parameters + f->offset);
	tlv_close(w, opened);
}

int mgmt_response_decode(struct span wire, struct mgmt_response *response)
{
	struct tlv_element outer, status, text;

	*response = (struct mgmt_response){ 0 };
	if (tlv_take(&wire, &outer) || outer.type != MGMT_CONTROL_RESPONSE ||
	    tlv_take(&outer.value, &status) || status.type != MGMT_STATUS_CODE ||
	    tlv_take(&outer.value, &text) || text.type != MGMT_STATUS_TEXT ||
	    tlv_to_nni(status.value, &response->status))
		return -EBADMSG;
	response->text = text.value;
	response->has_body = outer.value.len;
	return response->has_body ? mgmt_parameters_decode(outer.value, &response->body) : 0;
}

void mgmt_response_encode(struct tlv_writer *w, const struct mgmt_response *response)
{
	size_t opened = tlv_open(w, MGMT_CONTROL_RESPONSE, 0);

	tlv_put_nni(w, MGMT_STATUS_CODE, response->status);
	tlv_put(w, MGMT_STATUS_TEXT, response->text);
	if (response->has_body)
		mgmt_parameters_encode(w, &response->body);
	tlv_close(w, opened);
}

int mgmt_command_decode(struct span name, struct mgmt_command *command)
{
	struct tlv_element module, verb, parameters;

	*command = (struct mgmt_command){ 0 };
	if (!name_starts_with(name, MGMT_PREFIX))
		return -ENOENT;
	name.data += MGMT_PREFIX.len;
	name.len -= MGMT_PREFIX.len;
	if (tlv_take(&name, &module) || tlv_take(&name, &verb))
		return -ENOENT;
	command->module = module.value;
	command->verb = verb.value;
	command->arguments = name;
	if (tlv_take(&name, &parameters))
		return -EBADMSG;
	return mgmt_parameters_decode(parameters.value, &command->parameters);
}

void mgmt_command_encode(struct tlv_writer *w, const struct mgmt_command *command)
{
	size_t opened;

	tlv_put_raw(w, MGMT_PREFIX);
	tlv_put(w, TLV_GENERIC_COMPONENT, command->module);
	tlv_put(w, TLV_GENERIC_COMPONENT, command->verb);
	opened = tlv_open(w, TLV_GENERIC_COMPONENT, 0);
	mgmt_parameters_encode(w, &command->parameters);
	tlv_close(w, opened);
}

static int decode_time(struct span period, uint32_t type, uint64_t *unix_ms)
{
	char text[sizeof("20240131T235959")] = "";
	struct tm parts = { 0 };
	struct span value;
	const char *end;

	if (tlv_search(period, type, &value) || value.len != sizeof(text) - 1)
		return -EBADMSG;
	memcpy(text, value.data, value.len);
	end = strptime(text, "%Y%m%dT%H%M%S", &parts);
	if (!end || *end)
		return -EBADMSG;
	*unix_ms = MAX(timegm(&parts), 0) * 1000ULL;
	return 0;
}

static int decode_lifetime(struct span content, uint64_t now_ms, uint64_t *lifetime_ms)
{
	uint64_t from_ms, until_ms;
	struct span value;

	if (tlv_search(content, MGMT_EXPIRATION, &value) || tlv_to_nni(value, lifetime_ms))
		return -EBADMSG;
	if (tlv_search(content, TLV_VALIDITY_PERIOD, &value))
		return 0;
	if (decode_time(value, TLV_NOT_BEFORE, &from_ms) ||
	    decode_time(value, TLV_NOT_AFTER, &until_ms))
		return -EBADMSG;
	*lifetime_ms =
		now_ms < from_ms || now_ms > until_ms ? 0 : MIN(*lifetime_ms, until_ms - now_ms);
	return 0;
}

int mgmt_announcement_decode(struct span wire, uint64_t now_ms, struct mgmt_parameters *route)
{
	struct tlv_element keyword;
	struct data data;
	uint64_t number;

	if (data_decode(wire, &data) || data.content_type != CONTENT_ANNOUNCEMENT ||
	    !name_take_last_number(&data.name, TLV_SEGMENT_COMPONENT, &number) ||
	    !name_take_last_number(&data.name, TLV_VERSION_COMPONENT, &number) ||
	    name_take_last(&data.name, &keyword) || keyword.type != TLV_KEYWORD_COMPONENT ||
	    !span_equal(keyword.value, ANNOUNCEMENT_KEYWORD))
		return -EBADMSG;
	*route = (struct mgmt_parameters){ .name = data.name, .expiration_ms.present = true };
	return decode_lifetime(data.content, now_ms, &route->expiration_ms.value);
}
