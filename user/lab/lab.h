/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A lab: a network namespace and a router for each node of a topology, joined by veth pairs.
 * These functions return 0 or an error that they have reported. "state" is the user's --state.
 */
#ifndef NDNXDP_LAB_LAB_H
#define NDNXDP_LAB_LAB_H

#include <jansson.h>

#include "user/agent/config.h"

#define LAB_NODES_MAX 500

struct lab_spec {
	const struct agent_config *config; /* What the routers have in common, the topology too. */
	char *const *run_options;	   /* The words that tell them so, ending with NULL. */
};

/* Leaves nothing behind on failure. Where a router refuses an option, returns its exit status. */
int lab_up(const char *state, const struct lab_spec *spec);

/* Removes whatever there is of a lab, whole or not. */
int lab_down(const char *state);

/* Becomes the command, so it returns only on failure: like a shell, 126 or 127 if none runs. */
int lab_exec(const char *state, const char *node, char *const *command);

/* Cuts off or restores a node, or its link to a neighbour unless that is NULL. */
int lab_set_failed(const char *state, const char *node, const char *neighbour, bool failed);

/* The result of "lab list --json". */
int lab_describe(const char *state, json_t **description);

#endif
