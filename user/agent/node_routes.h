/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Routes to /ndnxdp/node/NAME for each node of the topology, by which agents reach each other. */
#ifndef NDNXDP_AGENT_NODE_ROUTES_H
#define NDNXDP_AGENT_NODE_ROUTES_H

#include "user/agent/agent.h"
#include "user/ndn/name.h"

void node_prefix(const struct topology *topology, uint32_t node, struct name_buf *prefix);

/*
 * They take room in the FIB, so they exist only while a part wants them, and then follow faces and
 * reloads. What lies under this node's own prefix is for the parts to serve.
 */
void node_routes_want(struct agent *agent, bool wanted);

#endif
