/* SPDX-License-Identifier: GPL-2.0-or-later */
/* IP sockets of either family. Descriptors are non-blocking, and errors are not reported. */
#ifndef NDNXDP_NET_SOCKET_H
#define NDNXDP_NET_SOCKET_H

#include <netinet/in.h>

#include "include/limits.h"
#include "user/net/ip.h"

union socket_address {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

/* The ifindex matters to IPv6 addresses of link scope. */
union socket_address socket_address_of(const struct ip_address *ip, uint16_t port,
				       uint32_t ifindex);
void socket_address_read(const union socket_address *address, struct ip_address *ip,
			 uint16_t *port);

int socket_option(int fd, int level, int name, int value);

/* Each returns a descriptor. A datagram socket has large buffers, and lets IP fragment. */
int socket_datagram(int family);
int socket_listen(int family, uint16_t port);

/* The connection is under way. The descriptor turns writable once it has succeeded or failed. */
int socket_connect(const union socket_address *to);

/* Closes the descriptor, and returns the negative errno of the call before. */
int socket_abandon(int fd);

struct datagram {
	union socket_address from;
	struct ip_address to; /* The address to answer from. Its family is 0 if there is none. */
	size_t len;
	uint8_t data[NDN_FRAME_MAX];
};

int socket_receive(int fd, struct datagram *datagram);

/* With a source of family 0, the kernel chooses. */
void socket_send(int fd, const struct ip_address *source, const union socket_address *to,
		 const void *data, size_t len);

#endif
