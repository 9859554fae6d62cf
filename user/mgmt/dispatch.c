// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/mgmt/dispatch.h"

#include <errno.h>

#include "user/ndn/message.h"
#include "user/util/util.h"

#define RESPONSE_FRESHNESS_MS 1000

static const struct command {
	const char *module, *verb;
	mgmt_handler *handle;
} commands[] = {
	{ "rib", "register", mgmt_rib_register },
	{ "rib", "unregister", mgmt_rib_unregister },
};

static const struct command *command_find(const struct mgmt_command *wanted)
{
	for (const struct command *c = commands; c < commands + ARRAY_SIZE(commands); c++)
		if (span_equal(wanted->module, span_of_text(c->module)) &&
		    span_equal(wanted->verb, span_of_text(c->verb)))
			return c;
	return NULL;
}

static enum mgmt_status command_run(struct agent *agent, struct face *face, struct span name,
				    struct mgmt_response *response)
{
	struct mgmt_command wanted;
	int err = mgmt_command_decode(name, &wanted);
	const struct command *command = err == -ENOENT ? NULL : command_find(&wanted);

	if (!command)
		return mgmt_refuse(response, MGMT_UNKNOWN_COMMAND, "unsupported command");
	if (err)
		return mgmt_refuse(response, MGMT_MALFORMED, "malformed ControlParameters");
	return command->handle(&(struct mgmt_request){ agent, face, wanted.parameters }, response);
}

static void response_write(const struct message *request, const struct mgmt_response *response,
			   struct tlv_writer *reply)
{
	struct message message = { .kind = MESSAGE_DATA,
				   .link.pit_token = request->link.pit_token };
	uint8_t buffer[NDN_PACKET_MAX];
	struct tlv_writer content = TLV_WRITER(buffer);

	mgmt_response_encode(&content, response);
	message.data = (struct data){ .name = request->interest.name,
				      .freshness_ms = RESPONSE_FRESHNESS_MS,
				      .content = tlv_written(&content) };
	if (!content.overflow)
		message_encode(reply, &message);
}

bool mgmt_handle(struct agent *agent, struct face *face, struct span packet,
		 struct tlv_writer *reply)
{
	struct mgmt_response response = { .text = SPAN_LITERAL("OK") };
	struct message request;

	if (*packet.data == TLV_DATA || message_decode(packet, &request) ||
	    request.kind != MESSAGE_INTEREST ||
	    !name_starts_with(request.interest.name, MGMT_PREFIX))
		return false;
	response.status = command_run(agent, face, request.interest.name, &response);
	response.has_body = response.status == MGMT_OK;
	response_write(&request, &response, reply);
	return true;
}
