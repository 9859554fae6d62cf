/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Unix socket that local applications connect to. */
#ifndef NDNXDP_AGENT_APP_SERVER_H
#define NDNXDP_AGENT_APP_SERVER_H

#include "user/agent/agent.h"

#define NFD_SOCKET "/run/nfd/nfd.sock"

int app_server_open(struct agent *agent);

/* Closes the applications' faces too. */
void app_server_close(struct agent *agent);

const char *app_server_path(const struct agent *agent);

/* Removes the socket files of an agent that is gone, and the folders made for them. */
void app_sockets_remove(const char *state, struct router *router);

#endif
