/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Network interfaces, as rtnetlink describes them. */
#ifndef NDNXDP_NET_LINK_H
#define NDNXDP_NET_LINK_H

#include <net/ethernet.h>
#include <net/if.h>
#include <stdbool.h>

#include "user/net/netlink.h"

enum xdp_mode {
	XDP_MODE_NONE,
	XDP_MODE_NATIVE,
	XDP_MODE_GENERIC,
	XDP_MODE_COUNT
};

extern const char *const xdp_mode_names[XDP_MODE_COUNT];

struct link_info {
	uint32_t ifindex;
	uint32_t mtu;
	char name[IF_NAMESIZE];
	uint8_t mac[ETH_ALEN];
	bool ethernet;
	bool up;
	bool running; /* Up, with carrier. */
	bool veth;
	uint32_t peer_ifindex; /* Of a veth. */
	int32_t peer_nsid;     /* The peer's namespace, or -1 for this one. */
	enum xdp_mode xdp_mode;
	uint32_t xdp_program;
};

/* Reads an RTM_NEWLINK or RTM_DELLINK message. */
void link_parse(const struct nlmsghdr *message, struct link_info *link);

/* These return -ENODEV if there is no such interface. */
int link_by_index(struct netlink *netlink, uint32_t ifindex, struct link_info *link);
int link_by_name(struct netlink *netlink, const char *name, struct link_info *link);
int link_peer(struct netlink *netlink, const struct link_info *veth, struct link_info *peer);

/* Returns the number of interfaces that have an XDP program. The caller frees the array. */
int links_with_xdp(struct netlink *netlink, struct link_info **links);

int link_bring_up(struct netlink *netlink, uint32_t ifindex, uint32_t mtu, uint32_t queue_len);

#define LINK_XDP_ANY (-2) /* As the expected program: whichever is there. */

/* Puts a program in place of the expected one, atomically. -1 stands for none in both. */
int link_set_xdp(struct netlink *netlink, uint32_t ifindex, enum xdp_mode mode, int fd,
		 int expected_fd);

#endif
