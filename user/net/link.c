// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/net/link.h"

#include <errno.h>
#include <linux/if.h>
#include <linux/if_arp.h>
#include <linux/rtnetlink.h>
#include <stdlib.h>
#include <string.h>

const char *const xdp_mode_names[XDP_MODE_COUNT] = { "none", "native", "generic" };

struct link_array {
	struct link_info *links;
	int count;
	bool incomplete;
};

static void parse_xdp(const struct nlattr *nest, struct link_info *link)
{
	const struct nlattr *attrs[IFLA_XDP_MAX + 1] = { 0 };

	netlink_parse_nested(nest, attrs, IFLA_XDP_MAX);
	if (attrs[IFLA_XDP_DRV_PROG_ID]) {
		link->xdp_mode = XDP_MODE_NATIVE;
		link->xdp_program = netlink_u32(attrs[IFLA_XDP_DRV_PROG_ID]);
	} else if (attrs[IFLA_XDP_SKB_PROG_ID]) {
		link->xdp_mode = XDP_MODE_GENERIC;
		link->xdp_program = netlink_u32(attrs[IFLA_XDP_SKB_PROG_ID]);
	}
}

static bool is_veth(const struct nlattr *nest)
{
	const struct nlattr *attrs[IFLA_INFO_KIND + 1] = { 0 };

	netlink_parse_nested(nest, attrs, IFLA_INFO_KIND);
	return attrs[IFLA_INFO_KIND] && !strcmp(mnl_attr_get_str(attrs[IFLA_INFO_KIND]), "veth");
}

void link_parse(const struct nlmsghdr *message, struct link_info *link)
{
	const struct ifinfomsg *header = mnl_nlmsg_get_payload(message);
	const unsigned int running = IFF_UP | IFF_RUNNING | IFF_LOWER_UP;
	const struct nlattr *attrs[IFLA_MAX + 1] = { 0 };

	netlink_parse(message, sizeof(*header), attrs, IFLA_MAX);
	*link = (struct link_info){
		.ifindex = header->ifi_index,
		.mtu = netlink_u32(attrs[IFLA_MTU]),
		.ethernet = header->ifi_type == ARPHRD_ETHER,
		.up = header->ifi_flags & IFF_UP,
		.running = (header->ifi_flags & running) == running,
		.veth = is_veth(attrs[IFLA_LINKINFO]),
		.peer_nsid = -1,
	};
	netlink_copy(attrs[IFLA_IFNAME], link->name, sizeof(link->name));
	netlink_copy(attrs[IFLA_ADDRESS], link->mac, sizeof(link->mac));
	netlink_copy(attrs[IFLA_LINK_NETNSID], &link->peer_nsid, sizeof(link->peer_nsid));
	if (link->veth)
		link->peer_ifindex = netlink_u32(attrs[IFLA_LINK]);
	parse_xdp(attrs[IFLA_XDP], link);
}

static void link_start(struct netlink_request *request, uint16_t type, uint16_t flags,
		       uint32_t ifindex)
{
	struct ifinfomsg *header = netlink_start(request, type, flags, sizeof(*header));

	header->ifi_index = ifindex;
	if (type == RTM_GETLINK)
		mnl_attr_put_u32(&request->header, IFLA_EXT_MASK, RTEXT_FILTER_SKIP_STATS);
}

static void link_read(const struct nlmsghdr *reply, void *link)
{
	link_parse(reply, link);
}

static int link_get(struct netlink *netlink, int32_t nsid, uint32_t ifindex, struct link_info *link)
{
	struct netlink_request request;

	if (!ifindex)
		return -ENODEV;
	link_start(&request, RTM_GETLINK, 0, ifindex);
	if (nsid >= 0)
		mnl_attr_put_u32(&request.header, IFLA_TARGET_NETNSID, nsid);
	return netlink_talk(netlink, &request, link_read, link);
}

int link_by_index(struct netlink *netlink, uint32_t ifindex, struct link_info *link)
{
	return link_get(netlink, -1, ifindex, link);
}

int link_peer(struct netlink *netlink, const struct link_info *veth, struct link_info *peer)
{
	return link_get(netlink, veth->peer_nsid, veth->peer_ifindex, peer);
}

int link_by_name(struct netlink *netlink, const char *name, struct link_info *link)
{
	struct netlink_request request;

	if (!*name || strlen(name) >= IF_NAMESIZE)
		return -ENODEV;
	link_start(&request, RTM_GETLINK, 0, 0);
	mnl_attr_put_strz(&request.header, IFLA_IFNAME, name);
	return netlink_talk(netlink, &request, link_read, link);
}

static void link_collect(const struct nlmsghdr *reply, void *context)
{
	struct link_array *array = context;
	struct link_info link, *grown;

	link_parse(reply, &link);
	if (!link.xdp_program)
		return;
	grown = reallocarray(array->links, array->count + 1, sizeof(link));
	if (!grown) {
		array->incomplete = true;
		return;
	}
	array->links = grown;
	array->links[array->count++] = link;
}

int links_with_xdp(struct netlink *netlink, struct link_info **links)
{
	struct link_array array = { 0 };
	struct netlink_request request;
	int err;

	link_start(&request, RTM_GETLINK, NLM_F_DUMP, 0);
	err = netlink_talk(netlink, &request, link_collect, &array);
	*links = array.links;
	if (!err && array.incomplete)
		err = -ENOMEM;
	return err ?: array.count;
}

int link_bring_up(struct netlink *netlink, uint32_t ifindex, uint32_t mtu, uint32_t queue_len)
{
	struct netlink_request request;
	struct ifinfomsg *header;

	link_start(&request, RTM_SETLINK, 0, ifindex);
	header = mnl_nlmsg_get_payload(&request.header);
	header->ifi_flags = IFF_UP | IFF_NOARP;
	header->ifi_change = IFF_UP | IFF_NOARP | IFF_MULTICAST;
	mnl_attr_put_u32(&request.header, IFLA_MTU, mtu);
	mnl_attr_put_u32(&request.header, IFLA_TXQLEN, queue_len);
	return netlink_talk(netlink, &request, NULL, NULL);
}

int link_set_xdp(struct netlink *netlink, uint32_t ifindex, enum xdp_mode mode, int fd,
		 int expected_fd)
{
	uint32_t flags = mode == XDP_MODE_NATIVE ? XDP_FLAGS_DRV_MODE : XDP_FLAGS_SKB_MODE;
	struct netlink_request request;
	struct nlattr *nest;

	link_start(&request, RTM_SETLINK, 0, ifindex);
	nest = mnl_attr_nest_start(&request.header, IFLA_XDP);
	mnl_attr_put_u32(&request.header, IFLA_XDP_FD, fd);
	if (expected_fd != LINK_XDP_ANY) {
		mnl_attr_put_u32(&request.header, IFLA_XDP_EXPECTED_FD, expected_fd);
		flags |= XDP_FLAGS_REPLACE;
	}
	mnl_attr_put_u32(&request.header, IFLA_XDP_FLAGS, flags);
	mnl_attr_nest_end(&request.header, nest);
	return netlink_talk(netlink, &request, NULL, NULL);
}
