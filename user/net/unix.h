/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Unix stream sockets, at paths of any length. Descriptors are non-blocking. */
#ifndef NDNXDP_NET_UNIX_H
#define NDNXDP_NET_UNIX_H

#include <stdbool.h>
#include <sys/socket.h>
#include <sys/types.h>

/* Replaces a dead socket. -EADDRINUSE: something listens there. -EEXIST: it is another file. */
int unix_listen(const char *path, mode_t mode);
int unix_connect(const char *path);
int unix_peer(int fd, struct ucred *peer);

/* Whether the peer had this among its supplementary groups when it connected. */
bool unix_peer_in_group(int fd, gid_t group);

/* Removes a socket, unless something listens on it. */
void unix_remove_dead(const char *path);

#endif
