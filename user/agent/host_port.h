/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The host port: a tap device by which packets pass between the agent and the pipeline. */
#ifndef NDNXDP_AGENT_HOST_PORT_H
#define NDNXDP_AGENT_HOST_PORT_H

#include "user/agent/agent.h"

int host_port_open(struct agent *agent);
void host_port_close(struct agent *agent);

/* Names the port in the tables, and makes a new one if somebody has removed it. */
void host_port_publish(struct agent *agent);

/* Runs a packet through the pipeline as if it had arrived on a face. */
void host_port_inject(struct agent *agent, const struct face *face, struct span packet);

/* The same for a multi-access face, where "sender" keeps the peers' fragments apart. */
void host_port_inject_from(struct agent *agent, const struct face *face, uint32_t sender,
			   struct span packet);

/*
 * Sends on some of what the pipeline has handed up. Whoever injects calls this every few dozen
 * packets, so that the answers to a flood cannot fill the queue that all faces share.
 */
void host_port_drain(struct agent *agent);

#endif
