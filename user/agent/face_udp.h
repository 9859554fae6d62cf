/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * UDP faces. The data path serves one while its route leaves by a port and its next hop is
 * resolved. At other times its packets pass through the agent's sockets.
 */
#ifndef NDNXDP_AGENT_FACE_UDP_H
#define NDNXDP_AGENT_FACE_UDP_H

#include "user/agent/faces.h"

/* Takes the UDP port. That may fail unnoticed, while it is the default and no face needs it. */
int udp_open(struct agent *agent);
void udp_close(struct agent *agent);

/* The port, or 0 if there is no socket of this family. AF_UNSPEC asks for the port alone. */
uint16_t udp_port(const struct agent *agent, int family);

/* The address that a face sends from. Its family is 0 while there is no route. */
const struct ip_address *udp_source(const struct face *face);

/* Looks up every face's route and next hop again, and keeps the next hops from expiring. */
void udp_refresh(struct agent *agent);

/* The same for the faces that go through one neighbour, which has changed. */
void udp_refresh_neighbour(struct agent *agent, const struct ip_neighbour *neighbour);

#endif
