// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/ndn/mgmt.h"

#include <errno.h>

#include "user/util/util.h"

enum {
	TLV_CONTROL_RESPONSE = 101,
	TLV_STATUS_CODE = 102,
	TLV_STATUS_TEXT = 103,
	TLV_CONTROL_PARAMETERS = 104,
};

enum field_kind {
	FIELD_NUMBER,
	FIELD_TEXT,
	FIELD_NAME,
	FIELD_WRAPPED_NAME,
};

#define AT(member) offsetof(struct mgmt_parameters, member)

/* In wire order. */
static const struct field {
	uint32_t type;
	enum field_kind kind;
	size_t offset;
} fields[] = {
	{ TLV_NAME, FIELD_NAME, AT(name) },
	{ 105, FIELD_NUMBER, AT(face_id) },
	{ 114, FIELD_TEXT, AT(uri) },
	{ 129, FIELD_TEXT, AT(local_uri) },
	{ 111, FIELD_NUMBER, AT(origin) },
	{ 106, FIELD_NUMBER, AT(cost) },
	{ 131, FIELD_NUMBER, AT(capacity) },
	{ 132, FIELD_NUMBER, AT(count) },
	{ 108, FIELD_NUMBER, AT(flags) },
	{ 112, FIELD_NUMBER, AT(mask) },
	{ 107, FIELD_WRAPPED_NAME, AT(strategy) },
	{ 109, FIELD_NUMBER, AT(expiration_ms) },
	{ 133, FIELD_NUMBER, AT(persistency) },
	{ 135, FIELD_NUMBER, AT(marking_interval_ns) },
	{ 136, FIELD_NUMBER, AT(congestion_threshold) },
	{ 137, FIELD_NUMBER, AT(mtu) },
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

int mgmt_parameters_decode(struct span wire, struct mgmt_parameters *parameters)
{
	struct tlv_element outer, child;

	*parameters = (struct mgmt_parameters){ 0 };
	if (tlv_take(&wire, &outer) || outer.type != TLV_CONTROL_PARAMETERS)
		return -EBADMSG;
	while (outer.value.len) {
		if (tlv_take(&outer.value, &child))
			return -EBADMSG;
		for (const struct field *f = fields; f < fields + ARRAY_SIZE(fields); f++)
			if (f->type == child.type &&
			    decode_field(f, child.value, (char *)parameters + f->offset))
				return -EBADMSG;
	}
	return 0;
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
	size_t opened = tlv_open(w, TLV_CONTROL_PARAMETERS, 0);

	for (const struct field *f = fields; f < fields + ARRAY_SIZE(fields); f++)
		encode_field(w, f, (const char *)parameters + f->offset);
	tlv_close(w, opened);
}

int mgmt_response_decode(struct span wire, struct mgmt_response *response)
{
	struct tlv_element outer, status, text;

	*response = (struct mgmt_response){ 0 };
	if (tlv_take(&wire, &outer) || outer.type != TLV_CONTROL_RESPONSE ||
	    tlv_take(&outer.value, &status) || status.type != TLV_STATUS_CODE ||
	    tlv_take(&outer.value, &text) || text.type != TLV_STATUS_TEXT ||
	    tlv_to_nni(status.value, &response->status))
		return -EBADMSG;
	response->text = text.value;
	response->has_body = outer.value.len;
	return response->has_body ? mgmt_parameters_decode(outer.value, &response->body) : 0;
}

void mgmt_response_encode(struct tlv_writer *w, const struct mgmt_response *response)
{
	size_t opened = tlv_open(w, TLV_CONTROL_RESPONSE, 0);

	tlv_put_nni(w, TLV_STATUS_CODE, response->status);
	tlv_put(w, TLV_STATUS_TEXT, response->text);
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
