/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The kernel's IP routes and neighbours. */
#ifndef NDNXDP_NET_IP_H
#define NDNXDP_NET_IP_H

#include <net/ethernet.h>
#include <stdbool.h>
#include <string.h>

#include "user/net/netlink.h"

struct ip_address {
	uint8_t bytes[16]; /* An IPv4 address fills the first four, and the rest are zero. */
	uint8_t family;
};

struct ip_route {
	uint32_t ifindex;
	uint32_t mtu; /* 0 if the route sets none. */
	struct ip_address source;
	struct ip_address next_hop;
	bool local; /* The destination is this host. */
	bool broadcast;
};

struct ip_neighbour {
	uint32_t ifindex;
	struct ip_address address;
	uint8_t mac[ETH_ALEN];
	bool resolved;
	bool confirmed; /* The kernel has no doubt of it for now. */
};

static inline size_t ip_address_len(const struct ip_address *address)
{
	return address->family == AF_INET ? 4 : 16;
}

static inline bool ip_is_loopback(const struct ip_address *address)
{
	static const uint8_t v6[16] = { [15] = 1 };

	return address->family == AF_INET ? address->bytes[0] == 127
					  : !memcmp(address->bytes, v6, sizeof(v6));
}

/* An ifindex other than 0 confines the search to that interface. */
int ip_route_get(struct netlink *netlink, const struct ip_address *to, uint32_t ifindex,
		 struct ip_route *route);

/* Reads an RTM_NEWNEIGH or RTM_DELNEIGH message. */
void ip_neighbour_parse(const struct nlmsghdr *message, struct ip_neighbour *neighbour);

/* Describes a route's next hop. One that the kernel does not know is unresolved. */
void ip_neighbour_get(struct netlink *netlink, const struct ip_route *route,
		      struct ip_neighbour *neighbour);

/*
 * Has the kernel resolve or confirm a next hop, as if a packet had been sent to it. Never call
 * this for a confirmed one: it would turn a permanent entry into an ordinary one.
 */
int ip_neighbour_use(struct netlink *netlink, const struct ip_route *route);

#endif
