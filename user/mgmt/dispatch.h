/* SPDX-License-Identifier: GPL-2.0-or-later */
/* NFD's management protocol, which the agent answers on local faces. */
#ifndef NDNXDP_MGMT_DISPATCH_H
#define NDNXDP_MGMT_DISPATCH_H

#include "user/agent/faces.h"
#include "user/ndn/message.h"
#include "user/ndn/mgmt.h"
#include "user/util/util.h"

#define MGMT_FRESHNESS_MS 1000

struct mgmt_request {
	struct agent *agent;
	struct face *face; /* That it came by. */

	struct message message;
	const struct mgmt_verb *verb;
	struct mgmt_parameters parameters;
	struct mgmt_filter filter;
	struct span suffix; /* The components after the name of a dataset or of the events. */
};

/* Returns a status. With MGMT_OK it has filled in the body; otherwise it may set the text. */
typedef enum mgmt_status mgmt_handler(const struct mgmt_request *request,
				      struct mgmt_response *response);

/* Writes a dataset's content. */
typedef void mgmt_lister(const struct mgmt_request *request, FILE *out);

mgmt_handler mgmt_rib_register, mgmt_rib_unregister, mgmt_rib_announce, mgmt_fib_add,
	mgmt_fib_remove;
mgmt_handler mgmt_face_create, mgmt_face_update, mgmt_face_destroy;
mgmt_handler mgmt_strategy_set, mgmt_strategy_unset, mgmt_cs_config, mgmt_cs_erase;
mgmt_lister mgmt_rib_list, mgmt_fib_list, mgmt_face_list, mgmt_channel_list, mgmt_strategy_list;
mgmt_lister mgmt_cs_info, mgmt_status_general;

/*
 * All the decoding that a request undergoes; it needs no agent. Returns -ENOENT for a packet that
 * is not meant for management, and otherwise MGMT_OK or the status to refuse it with.
 */
int mgmt_request_decode(struct span packet, struct mgmt_request *request);

/* Returns whether a packet from a local face was meant for management, and answers it if so. */
bool mgmt_handle(struct agent *agent, struct face *face, struct span packet);

void mgmt_dataset_serve(const struct mgmt_request *request, mgmt_lister *list);
void mgmt_events_serve(const struct mgmt_request *request);

void mgmt_send(struct agent *agent, struct face *face, struct span token, const struct data *data);
void mgmt_nack(const struct mgmt_request *request, enum nack_reason reason);

static inline enum mgmt_status mgmt_refuse(struct mgmt_response *response, enum mgmt_status status,
					   const char *text)
{
	response->text = span_of_text(text);
	return status;
}

static inline void mgmt_write(FILE *out, const struct tlv_writer *w)
{
	fwrite_unlocked(w->data, 1, w->len, out);
}

/* Whether a command sets a flag or clears it, rather than leaving it. */
static inline bool mgmt_flag_given(const struct mgmt_parameters *parameters, uint64_t flag)
{
	return parameters->flags.present && parameters->mask.value & flag;
}

/* Checks that a Name was given, and that the FIB can hold it. */
enum mgmt_status mgmt_prefix_check(struct span prefix, struct mgmt_response *response);

#endif
