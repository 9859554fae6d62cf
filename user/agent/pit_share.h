/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keeps an application or a TCP peer from filling the PIT with Interests that nobody answers. */
#ifndef NDNXDP_AGENT_PIT_SHARE_H
#define NDNXDP_AGENT_PIT_SHARE_H

#include "user/agent/faces.h"

/* Whether a packet from a stream may enter the data path. */
bool pit_share_admit(struct agent *agent, const struct face *face, struct span packet);

#endif
