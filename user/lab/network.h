/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A lab's namespaces and the veth pairs between them. Errors have been reported. */
#ifndef NDNXDP_LAB_NETWORK_H
#define NDNXDP_LAB_NETWORK_H

#include <net/if.h>

#include "user/lab/folder.h"

struct lab_interface {
	char name[IF_NAMESIZE];
};

/* What any node calls its interface towards this neighbour. */
struct lab_interface lab_interface_to(const struct topology *topology, uint32_t neighbour);

/* Makes everything, and brings it up. */
int lab_network_build(const struct lab *lab, const struct topology *topology);

/* Moves this thread to a node's network. It keeps its mounts, and so sees the routers' bpffs. */
int lab_network_enter(const struct lab *lab, const char *id);

/* These act on a node's interface towards a peer, and leave this thread in the node's network. */
int lab_interface_set(const struct lab *lab, const char *id, const char *peer, bool up);
int lab_interface_await(const struct lab *lab, const char *id, const char *peer, bool running);

#endif
