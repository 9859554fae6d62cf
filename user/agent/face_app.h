/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The faces of local applications: one for each connection to the socket. */
#ifndef NDNXDP_AGENT_FACE_APP_H
#define NDNXDP_AGENT_FACE_APP_H

#include "user/agent/faces.h"

/* Stands for the user of a connection that has no credentials. */
#define APP_UID_UNKNOWN ((uid_t)-1)

/* Takes over a connection, and closes it if there is no room. */
void app_accept(struct agent *agent, int fd);

/* Whether a user may have another connection. A refusal is counted. */
bool app_has_room(struct agent *agent, uid_t user, bool privileged);

/* Whether a peer is root or the agent's own user. */
bool peer_is_privileged(const struct ucred *peer);

#endif
