/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the user says of a face, as fields of a record. Older journals lack the newer fields. */
#ifndef NDNXDP_AGENT_FACE_RECORD_H
#define NDNXDP_AGENT_FACE_RECORD_H

#include "user/agent/record.h"
#include "user/agent/router.h"

void face_record_put(FILE *file, const struct face_config *config);

/* Fills a zeroed config. Errors are reported. */
int face_record_get(struct record *record, struct face_config *config);

/* Whether a face is of use to the next agent. The others end with the one that made them. */
bool face_outlives_agent(const struct face_config *config);

#endif
