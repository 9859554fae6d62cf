/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Adding routes in bulk, at both ends of the control socket. They travel in batches of the form
 * "PREFIX,FACE-ID,COST;...", between which the agent does its other work.
 */
#ifndef NDNXDP_AGENT_ROUTE_LOAD_H
#define NDNXDP_AGENT_ROUTE_LOAD_H

#include "user/rib/route_file.h"

/* Changes nothing unless all faces exist and all prefixes fit. Errors are reported. */
int route_load(const char *state, struct route_file *file);

#endif
