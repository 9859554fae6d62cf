/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Brings a router's faces, routes and strategies into line with a configuration file. What an
 * earlier file named and this one does not is removed; what commands have added stays.
 */
#ifndef NDNXDP_AGENT_CONFIGURED_H
#define NDNXDP_AGENT_CONFIGURED_H

#include "user/agent/agent.h"

struct configured {
	struct face *faces[CONFIG_FACES_MAX]; /* By their index in the config. */
	uint64_t last_old_face;
};

/* Opens the new faces, as yet unused, and does all else that can fail. Errors are reported. */
int configured_prepare(struct configured *configured, struct agent *agent,
		       const struct agent_config *config, const struct placement *placement);

/* Closes those faces again. */
void configured_abandon(const struct configured *configured, struct agent *agent);

/* Once the agent has that config and placement: applies both to the faces and the RIB. */
void configured_apply(const struct configured *configured, struct agent *agent);

/* Closes the faces that are no longer wanted, after their routes have gone elsewhere. */
void configured_sweep(const struct configured *configured, struct agent *agent);

#endif
