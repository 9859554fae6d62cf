/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A lab's folder, STATE/lab. All that belongs to the lab can be found from it:
 *
 *	ndnxdp-lab	marks the folder as ours, and counts the folders made to hold it
 *	netns/ID	a node's namespace, held by a bind mount
 *	nodes/ID	its router's state folder
 *	logs/ID		what that router prints
 *	failed/ID	marks a node that has failed, and failed/ID.ID a link
 *	key		what the routers sign with
 *	topology	a copy of a topology that came through a pipe
 *	nodes.json	the nodes and links, once every router runs
 */
#ifndef NDNXDP_LAB_FOLDER_H
#define NDNXDP_LAB_FOLDER_H

#include <limits.h>
#include <stdint.h>

#include "user/plan/topology.h"

#define LAB_NETNS "netns"
#define LAB_NODES "nodes"
#define LAB_LOGS "logs"
#define LAB_FAILED "failed"
#define LAB_KEY "key"
#define LAB_TOPOLOGY "topology"
#define LAB_MANIFEST "nodes.json"

struct lab {
	char path[PATH_MAX]; /* Absolute. */
	int lock;
};

/* Functions that return an error have reported it, except where noted. */

/* Makes and locks the folder. Fails if there is one. */
int lab_create(struct lab *lab, const char *state);

/* Waits for the lock, LOCK_SH or LOCK_EX. Returns -ENOENT, unreported, if there is no lab. */
int lab_open(struct lab *lab, const char *state, int lock_kind);
void lab_close(struct lab *lab);

/* Unmounts and removes everything. If it is interrupted, what is left is still a lab. */
int lab_remove(struct lab *lab);

/* Stands for a node in file and interface names, which its own name may not suit. */
struct lab_id {
	char text[13];
};

struct lab_id lab_node_id(const struct topology *topology, uint32_t node);

const char *lab_file(const struct lab *lab, const char *kind, const char *id, char path[PATH_MAX]);

/* The path of KIND/ID in a buffer that lasts to the end of the enclosing block. */
#define LAB_FILE(lab, kind, id) lab_file(lab, kind, id, (char[PATH_MAX]){ 0 })

/* The file of the running program. */
int lab_own_program(char path[PATH_MAX]);

#endif
