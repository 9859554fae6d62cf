/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A lab: a network namespace and a router for each node of a topology, joined by veth pairs.
 * These functions return 0 or an error that they have reported. "state" is the user's --state.
 */
#ifndef NDNXDP_LAB_LAB_H
#define NDNXDP_LAB_LAB_H

#include <jansson.h>

#include "user/plan/topology.h"

#define LAB_NODES_MAX 500

struct lab_spec {
	const char *topology;
	const struct topology_options *topology_options;
	char *const *run_options; /* Words for every "ndnxdp run", ending with NULL. */
};

/* Leaves nothing behind on failure. Where a router refuses an option, returns its exit status. */
int lab_up(const char *state, const struct lab_spec *spec);

/* Removes whatever there is of a lab, whole or not. */
int lab_down(const char *state);

/* Becomes the command, so it returns only on failure: like a shell, 126 or 127 if none runs. */
int lab_exec(const char *state, const char *node, char *const *command);

/* The result of "lab list --json". */
int lab_describe(const char *state, json_t **description);

#endif
