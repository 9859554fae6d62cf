/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Netlink requests over libmnl. Like all of this folder, it returns errors and reports none. */
#ifndef NDNXDP_NET_NETLINK_H
#define NDNXDP_NET_NETLINK_H

#include <libmnl/libmnl.h>
#include <stdint.h>

#define NETLINK_RECEIVE_MAX 32768

struct netlink {
	struct mnl_socket *socket;
	uint32_t sequence;
	char reason[160]; /* The kernel's own words on the latest failure, if it had any. */
};

struct netlink_request {
	struct nlmsghdr header;
	char payload[496];
};

/* Sees one reply. It must not use the socket that the reply came from. */
typedef void netlink_reader(const struct nlmsghdr *reply, void *context);

int netlink_open(struct netlink *netlink, int bus);
void netlink_close(struct netlink *netlink);

/* Begins a request and returns its zeroed family header. */
void *netlink_start(struct netlink_request *request, uint16_t type, uint16_t flags, size_t size);

/* Sends a request and reads all of its replies. The reader may be NULL. */
int netlink_talk(struct netlink *netlink, struct netlink_request *request, netlink_reader *reader,
		 void *context);

/* Why the latest request failed. */
const char *netlink_reason(const struct netlink *netlink, int err);

/* Index attributes by type, in a zeroed table of max + 1 entries. A nest may be NULL. */
void netlink_parse(const struct nlmsghdr *message, size_t header_size, const struct nlattr **table,
		   uint16_t max);
void netlink_parse_nested(const struct nlattr *nest, const struct nlattr **table, uint16_t max);

/* An attribute's value, or 0 if it is absent. */
uint32_t netlink_u32(const struct nlattr *attr);

/* Copies a value of at most size bytes. Returns its length, or 0 if absent or longer. */
size_t netlink_copy(const struct nlattr *attr, void *to, size_t size);

#endif
