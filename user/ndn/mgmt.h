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

/* Each record type has numbers of its own, so these overlap. */
enum mgmt_type {
	MGMT_CONTROL_RESPONSE = 101,
	MGMT_STATUS_CODE = 102,
	MGMT_STATUS_TEXT = 103,
	MGMT_CONTROL_PARAMETERS = 104,
	MGMT_FACE_ID = 105,
	MGMT_COST = 106,
	MGMT_STRATEGY = 107,
	MGMT_FLAGS = 108,
	MGMT_EXPIRATION = 109,
	MGMT_ORIGIN = 111,
	MGMT_MASK = 112,
	MGMT_URI = 114,
	MGMT_RECORD = 128, /* Of most datasets. */
	MGMT_HOP = 129,
	MGMT_LOCAL_URI = 129,
	MGMT_CHANNEL = 130,
	MGMT_CAPACITY = 131,
	MGMT_URI_SCHEME = 131,
	MGMT_COUNT = 132,
	MGMT_SCOPE = 132,
	MGMT_PERSISTENCY = 133,
	MGMT_LINK_TYPE = 134,
	MGMT_MARKING_INTERVAL = 135,
	MGMT_CONGESTION_THRESHOLD = 136,
	MGMT_MTU = 137,
	MGMT_IN_INTERESTS = 144,
	MGMT_IN_DATA = 145,
	MGMT_OUT_INTERESTS = 146,
	MGMT_OUT_DATA = 147,
	MGMT_IN_BYTES = 148,
	MGMT_OUT_BYTES = 149,
	MGMT_FACE_FILTER = 150,
	MGMT_IN_NACKS = 151,
	MGMT_OUT_NACKS = 152,
	MGMT_FACE_EVENT = 192,
	MGMT_FACE_EVENT_KIND = 193,
};

#define MGMT_FACE_LOCAL_FIELDS 1
#define MGMT_FACE_CONGESTION_MARKING 4
#define MGMT_CS_ADMIT 1
#define MGMT_CS_SERVE 2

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

/* FaceQueryFilter. Every field is optional. */
struct mgmt_filter {
	struct span scheme, uri, local_uri;
	struct mgmt_number face_id, scope, persistency, link_type;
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
	struct span arguments; /* Set by decoding: the components after the verb. */
};

/* Each takes or writes one whole element. */
int mgmt_parameters_decode(struct span wire, struct mgmt_parameters *parameters);
void mgmt_parameters_encode(struct tlv_writer *w, const struct mgmt_parameters *parameters);
int mgmt_filter_decode(struct span wire, struct mgmt_filter *filter);
int mgmt_response_decode(struct span wire, struct mgmt_response *response);
void mgmt_response_encode(struct tlv_writer *w, const struct mgmt_response *response);

/*
 * Accepts both signed forms, and checks no signature. Returns -ENOENT if the name is not under
 * MGMT_PREFIX or lacks module and verb. With -EBADMSG, as for a dataset, those two and the
 * arguments are set.
 */
int mgmt_command_decode(struct span name, struct mgmt_command *command);

/* Writes the name, which interest_encode_signed() completes. */
void mgmt_command_encode(struct tlv_writer *w, const struct mgmt_command *command);

/*
 * Reads a prefix announcement as the name and the expiration of a route. The expiration is 0
 * outside the validity period. "now_ms" is Unix time.
 */
int mgmt_announcement_decode(struct span wire, uint64_t now_ms, struct mgmt_parameters *route);

#endif
