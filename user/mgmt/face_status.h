/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A face in NFD's terms. */
#ifndef NDNXDP_MGMT_FACE_STATUS_H
#define NDNXDP_MGMT_FACE_STATUS_H

#include "user/mgmt/dispatch.h"

#define FACE_LOCAL_URI_MAX 128

struct face_status {
	char uri[FACE_URI_MAX], local_uri[FACE_LOCAL_URI_MAX];
	bool local, multi_access;
	/* The fields that commands answer with. It points into the strings above. */
	struct mgmt_parameters parameters;
};

void face_status_get(const struct agent *agent, const struct face *face,
		     struct face_status *status);

/* Writes a FaceEventNotification. */
void face_status_put_event(struct tlv_writer *w, const struct face_status *status,
			   unsigned int kind);

/* Writes the six packet counters that a face's status and the forwarder's share. */
void face_status_put_packets(struct tlv_writer *w, const struct ndn_face_counters *traffic);

#endif
