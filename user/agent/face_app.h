/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The faces of local applications: one for each connection to the socket. */
#ifndef NDNXDP_AGENT_FACE_APP_H
#define NDNXDP_AGENT_FACE_APP_H

#include "user/agent/faces.h"

/* Takes over a connection, and closes it if there is no room. */
void app_accept(struct agent *agent, int fd);

/* Whether a peer is root or the agent's own user. */
bool peer_is_privileged(const struct ucred *peer);

#endif
