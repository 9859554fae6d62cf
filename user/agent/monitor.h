/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Follows links, routes and neighbours. An event only says where to look: what is acted on is
 * always asked for afresh, so a late, repeated or lost event does no harm.
 */
#ifndef NDNXDP_AGENT_MONITOR_H
#define NDNXDP_AGENT_MONITOR_H

#include "user/agent/agent.h"

int monitor_open(struct agent *agent);
void monitor_close(struct agent *agent);

/* Looks at everything. It also runs every few seconds, for changes that cause no event. */
void monitor_resync(struct agent *agent);

#endif
