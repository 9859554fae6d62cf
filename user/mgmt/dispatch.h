/* SPDX-License-Identifier: GPL-2.0-or-later */
/* NFD's management protocol, which the agent answers for its applications. */
#ifndef NDNXDP_MGMT_DISPATCH_H
#define NDNXDP_MGMT_DISPATCH_H

#include "user/agent/agent.h"
#include "user/ndn/mgmt.h"

struct mgmt_request {
	struct agent *agent;
	struct face *face; /* That it came by. */
	struct mgmt_parameters parameters;
};

/* Returns a status. With MGMT_OK it has filled in the body; otherwise it may set the text. */
typedef enum mgmt_status mgmt_handler(const struct mgmt_request *request,
				      struct mgmt_response *response);

mgmt_handler mgmt_rib_register, mgmt_rib_unregister;

/* Returns whether a packet from a local face was meant for management, and writes the answer. */
bool mgmt_handle(struct agent *agent, struct face *face, struct span packet,
		 struct tlv_writer *reply);

static inline enum mgmt_status mgmt_refuse(struct mgmt_response *response, enum mgmt_status status,
					   const char *text)
{
	response->text = span_of_text(text);
	return status;
}

#endif
