// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/mgmt/dispatch.h"

#include <errno.h>

#include "user/util/clock.h"

/* A timestamp, a random number, a SignatureInfo and a SignatureValue. */
#define OLD_SIGNATURE_COMPONENTS 4

enum form {
	COMMAND,     /* For privileged clients. */
	OWN_COMMAND, /* Anyone may apply it to their own face. */
	ANNOUNCEMENT,
	DATASET,
	QUERY,
	EVENTS,
};

static const struct mgmt_verb {
	const char *module, *verb;
	enum form form;
	mgmt_handler *handle;
	mgmt_lister *list;
} verbs[] = {
	{ "rib", "register", OWN_COMMAND, .handle = mgmt_rib_register },
	{ "rib", "unregister", OWN_COMMAND, .handle = mgmt_rib_unregister },
	{ "rib", "announce", ANNOUNCEMENT, .handle = mgmt_rib_announce },
	{ "rib", "list", DATASET, .list = mgmt_rib_list },
	{ "fib", "add-nexthop", COMMAND, .handle = mgmt_fib_add },
	{ "fib", "remove-nexthop", COMMAND, .handle = mgmt_fib_remove },
	{ "fib", "list", DATASET, .list = mgmt_fib_list },
	{ "faces", "create", COMMAND, .handle = mgmt_face_create },
	{ "faces", "update", OWN_COMMAND, .handle = mgmt_face_update },
	{ "faces", "destroy", OWN_COMMAND, .handle = mgmt_face_destroy },
	{ "faces", "list", DATASET, .list = mgmt_face_list },
	{ "faces", "query", QUERY, .list = mgmt_face_list },
	{ "faces", "channels", DATASET, .list = mgmt_channel_list },
	{ "faces", "events", .form = EVENTS },
	{ "strategy-choice", "set", COMMAND, .handle = mgmt_strategy_set },
	{ "strategy-choice", "unset", COMMAND, .handle = mgmt_strategy_unset },
	{ "strategy-choice", "list", DATASET, .list = mgmt_strategy_list },
	{ "cs", "config", COMMAND, .handle = mgmt_cs_config },
	{ "cs", "erase", COMMAND, .handle = mgmt_cs_erase },
	{ "cs", "info", DATASET, .list = mgmt_cs_info },
	{ "status", "general", DATASET, .list = mgmt_status_general },
};

static const struct mgmt_verb *verb_find(const struct mgmt_command *wanted)
{
	for (const struct mgmt_verb *v = verbs; v < verbs + ARRAY_SIZE(verbs); v++)
		if (span_equal(wanted->module, span_of_text(v->module)) &&
		    span_equal(wanted->verb, span_of_text(v->verb)))
			return v;
	return NULL;
}

/*
 * The peer's credentials decide, not the signer. A signature is still required, so that a
 * privileged program cannot be led into a command by a name that it was merely asked to fetch.
 */
static bool is_signed(const struct mgmt_request *request)
{
	const struct interest *interest = &request->message.interest;

	return interest->signature.data ||
	       (name_count(request->suffix) > OLD_SIGNATURE_COMPONENTS && !interest->can_be_prefix);
}

static int filter_take(struct mgmt_request *request)
{
	struct tlv_element component;

	return tlv_take(&request->suffix, &component)
		       ?: mgmt_filter_decode(component.value, &request->filter);
}

int mgmt_request_decode(struct span packet, struct mgmt_request *request)
{
	const struct interest *interest = &request->message.interest;
	struct mgmt_command command;
	int err;

	if (!packet.len || *packet.data == TLV_DATA || message_decode(packet, &request->message) ||
	    request->message.kind != MESSAGE_INTEREST ||
	    !name_starts_with(interest->name, MGMT_PREFIX))
		return -ENOENT;
	err = mgmt_command_decode(interest->name, &command);
	request->verb = err == -ENOENT ? NULL : verb_find(&command);
	request->parameters = command.parameters;
	request->filter = (struct mgmt_filter){ 0 };
	request->suffix = command.arguments;
	if (!request->verb)
		return MGMT_UNKNOWN_COMMAND;
	if (request->verb->form == QUERY)
		return filter_take(request) ? MGMT_MALFORMED : MGMT_OK;
	if (!request->verb->handle)
		return MGMT_OK;
	if (request->verb->form == ANNOUNCEMENT)
		err = mgmt_announcement_decode(interest->parameters, unix_time_ms(),
					       &request->parameters);
	if (err)
		return MGMT_MALFORMED;
	return is_signed(request) ? MGMT_OK : MGMT_REFUSED;
}

static void message_send(struct agent *agent, struct face *face, const struct message *message)
{
	uint8_t buffer[NDN_PACKET_MAX];
	struct tlv_writer w = TLV_WRITER(buffer);

	message_encode(&w, message);
	if (!w.overflow)
		face_ops(face)->send(agent, face, tlv_written(&w));
}

void mgmt_send(struct agent *agent, struct face *face, struct span token, const struct data *data)
{
	struct message message = { .kind = MESSAGE_DATA, .link.pit_token = token, .data = *data };

	message.data.freshness_ms = MGMT_FRESHNESS_MS;
	message_send(agent, face, &message);
}

void mgmt_nack(const struct mgmt_request *request, enum nack_reason reason)
{
	const struct message nack = { .kind = MESSAGE_NACK,
				      .link = { .pit_token = request->message.link.pit_token,
						.nack_reason = reason },
				      .interest = request->message.interest };

	message_send(request->agent, request->face, &nack);
}

static void response_send(const struct mgmt_request *request, const struct mgmt_response *response)
{
	uint8_t buffer[NDN_PACKET_MAX];
	struct tlv_writer content = TLV_WRITER(buffer);

	mgmt_response_encode(&content, response);
	if (!content.overflow)
		mgmt_send(request->agent, request->face, request->message.link.pit_token,
			  &(struct data){ .name = request->message.interest.name,
					  .content = tlv_written(&content) });
}

enum mgmt_status mgmt_prefix_check(struct span prefix, struct mgmt_response *response)
{
	if (!prefix.data)
		return mgmt_refuse(response, MGMT_MALFORMED, "a Name is needed");
	if (name_count(prefix) > NDN_PREFIX_COMPONENTS_MAX || prefix.len > NDN_NAME_MAX)
		return mgmt_refuse(response, MGMT_PREFIX_TOO_LONG, "the prefix is too long");
	return MGMT_OK;
}

static enum mgmt_status command_run(const struct mgmt_request *request,
				    struct mgmt_response *response)
{
	const struct mgmt_parameters *asked = &request->parameters;
	const struct face *face = request->face;
	enum mgmt_status status;

	if (!face->privileged &&
	    (request->verb->form == COMMAND || (asked->face_id.value ?: face->id) != face->id))
		return mgmt_refuse(
			response, MGMT_REFUSED,
			"this needs root or the router's --admin-group, on the Unix socket");
	status = request->verb->handle(request, response);
	if (status != MGMT_OK)
		return status;
	/* The data path has the change even if the journal has not, and the log says so. */
	agent_commit(request->agent);
	response->has_body = true;
	return MGMT_OK;
}

static const char *status_text(int status)
{
	switch (status) {
	case MGMT_OK:
		return "OK";
	case MGMT_MALFORMED:
		return "malformed parameters";
	case MGMT_REFUSED:
		return "a command must be a signed Interest";
	default:
		return "unsupported command";
	}
}

bool mgmt_handle(struct agent *agent, struct face *face, struct span packet)
{
	struct mgmt_response response;
	struct mgmt_request request;
	int status = mgmt_request_decode(packet, &request);

	if (status < 0)
		return false;
	request.agent = agent;
	request.face = face;
	response = (struct mgmt_response){ .text = span_of_text(status_text(status)) };
	if (status == MGMT_OK && request.verb->list) {
		mgmt_dataset_serve(&request, request.verb->list);
	} else if (status == MGMT_OK && request.verb->form == EVENTS) {
		mgmt_events_serve(&request);
	} else {
		response.status = status == MGMT_OK ? command_run(&request, &response)
						    : (enum mgmt_status)status;
		response_send(&request, &response);
	}
	return true;
}
