/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Faces that remote peers cause to be made. They are limited in number, and end when idle. */
#ifndef NDNXDP_AGENT_ON_DEMAND_H
#define NDNXDP_AGENT_ON_DEMAND_H

#include "user/agent/faces.h"

/* A face for face_open(). NULL if there is no room for it, which is counted. */
struct face *on_demand_new(struct agent *agent, const struct face_uri *uri);

/* How long a face has left if it stays idle. False for a face that does not expire. */
bool on_demand_expiry(const struct agent *agent, const struct face *face, uint64_t *left_ms);

#endif
