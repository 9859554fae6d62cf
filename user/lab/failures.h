/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Nodes and links that have been made to fail. Each has a mark in the lab's folder. */
#ifndef NDNXDP_LAB_FAILURES_H
#define NDNXDP_LAB_FAILURES_H

#include <jansson.h>

#include "user/lab/folder.h"

/*
 * Marks or unmarks a node, or with "peer" a link, both by id, and sets the interfaces to match.
 * Returns once the routers know. Errors are reported.
 */
int lab_failure_set(const struct lab *lab, const json_t *manifest, const char *id, const char *peer,
		    bool failed);

/* "peer" is NULL for the node itself. */
bool lab_has_failed(const struct lab *lab, const char *id, const char *peer);

#endif
