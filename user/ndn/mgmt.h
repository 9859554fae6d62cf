/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Commands of NFD's management protocol, for both ends. Decoders return 0 or -EBADMSG. */
#ifndef NDNXDP_NDN_MGMT_H
#define NDNXDP_NDN_MGMT_H

#include "user/ndn/name.h"

/* The name /localhost/nfd. */
#define MGMT_PREFIX SPAN_LITERAL("\010\011localhost\010\003nfd")

enum mgmt_status {
	MGMT_OK = 200,
	MGMT_MALFORMED = 400,
	MGMT_REFUSED = 403,
	MGMT_NOT_FOUND = 404,
	MGMT_UNSUPPORTED = 406,
	MGMT_CONFLICT = 409,
	MGMT_NO_FACE = 410,
	MGMT_PREFIX_TOO_LONG = 414,
	MGMT_FAILED = 500,
	MGMT_UNKNOWN_COMMAND = 501,
};

#define MGMT_ROUTE_CHILD_INHERIT 1
#define MGMT_ROUTE_CAPTURE 2

struct mgmt_number {
	bool present;
	uint64_t value;
};

#define MGMT_NUMBER(number) ((struct mgmt_number){ true, (number) })

/* ControlParameters. Every field is optional. */
struct mgmt_parameters {
	struct span name, strategy; /* Names. */
	struct span uri, local_uri;
	struct mgmt_number face_id, origin, cost, capacity, count, flags, mask, expiration_ms;
	struct mgmt_number persistency, marking_interval_ns, congestion_threshold, mtu;
};

/* ControlResponse. */
struct mgmt_response {
	uint64_t status;
	struct span text;
	bool has_body;
	struct mgmt_parameters body;
};

/* An Interest name of the form /localhost/nfd/MODULE/VERB/PARAMETERS/... */
struct mgmt_command {
	struct span module, verb;
	struct mgmt_parameters parameters;
};

/* Each takes or writes one whole element. */
int mgmt_parameters_decode(struct span wire, struct mgmt_parameters *parameters);
void mgmt_parameters_encode(struct tlv_writer *w, const struct mgmt_parameters *parameters);
int mgmt_response_decode(struct span wire, struct mgmt_response *response);
void mgmt_response_encode(struct tlv_writer *w, const struct mgmt_response *response);

/*
 * Accepts both signed forms, and checks no signature. Returns -ENOENT if the name is not under
 * MGMT_PREFIX or lacks module and verb. With -EBADMSG, as for a dataset, those two are set.
 */
int mgmt_command_decode(struct span name, struct mgmt_command *command);

/* Writes the name, which interest_encode_signed() completes. */
void mgmt_command_encode(struct tlv_writer *w, const struct mgmt_command *command);

#endif
