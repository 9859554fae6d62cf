/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a lab that is up consists of, for the commands that come after "lab up". */
#ifndef NDNXDP_LAB_MANIFEST_H
#define NDNXDP_LAB_MANIFEST_H

#include <jansson.h>

#include "user/lab/folder.h"

/* Errors have been reported. */
int lab_manifest_write(const struct lab *lab, const struct topology *topology, const char *source);
int lab_manifest_read(const struct lab *lab, json_t **manifest);

/* The id of the node with this name, in any case, or NULL. */
const char *lab_manifest_find(const json_t *manifest, const char *name);

/* The id of one of a node's neighbours, or NULL after the last. */
const char *lab_manifest_neighbour(const json_t *manifest, const char *id, size_t index);

/* Adds each node's paths, what has failed, and the pid of its agent or null. */
void lab_manifest_add_state(const struct lab *lab, json_t *manifest);

#endif
