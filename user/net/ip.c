// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/net/ip.h"

#include <linux/rtnetlink.h>
#include <string.h>

#define NUD_CONFIRMED (NUD_PERMANENT | NUD_NOARP | NUD_REACHABLE)

static void address_read(const struct nlattr *attr, uint8_t family, struct ip_address *address)
{
	if (!attr)
		return;
	*address = (struct ip_address){ .family = family };
	netlink_copy(attr, address->bytes, sizeof(address->bytes));
}

/* A gateway of the other family, as in "ip route add 192.0.2.0/24 via inet6 fe80::1". */
static void via_read(const struct nlattr *attr, struct ip_address *address)
{
	const struct rtvia *via;

	if (!attr)
		return;
	via = mnl_attr_get_payload(attr);
	*address = (struct ip_address){ .family = via->rtvia_family };
	memcpy(address->bytes, via->rtvia_addr, ip_address_len(address));
}

static void route_read(const struct nlmsghdr *reply, void *context)
{
	const struct nlattr *attrs[RTA_MAX + 1] = { 0 }, *metrics[RTAX_MTU + 1] = { 0 };
	const struct rtmsg *header = mnl_nlmsg_get_payload(reply);
	struct ip_route *route = context;

	netlink_parse(reply, sizeof(*header), attrs, RTA_MAX);
	netlink_parse_nested(attrs[RTA_METRICS], metrics, RTAX_MTU);
	route->ifindex = netlink_u32(attrs[RTA_OIF]);
	route->mtu = netlink_u32(metrics[RTAX_MTU]);
	route->local = header->rtm_type == RTN_LOCAL;
	route->broadcast = header->rtm_type == RTN_BROADCAST;
	address_read(attrs[RTA_PREFSRC], header->rtm_family, &route->source);
	address_read(attrs[RTA_GATEWAY], header->rtm_family, &route->next_hop);
	via_read(attrs[RTA_VIA], &route->next_hop);
}

int ip_route_get(struct netlink *netlink, const struct ip_address *to, uint32_t ifindex,
		 struct ip_route *route)
{
	struct netlink_request request;
	struct rtmsg *header = netlink_start(&request, RTM_GETROUTE, 0, sizeof(*header));

	*route = (struct ip_route){ .next_hop = *to };
	header->rtm_family = to->family;
	header->rtm_dst_len = 8 * ip_address_len(to);
	mnl_attr_put(&request.header, RTA_DST, ip_address_len(to), to->bytes);
	if (ifindex)
		mnl_attr_put_u32(&request.header, RTA_OIF, ifindex);
	return netlink_talk(netlink, &request, route_read, route);
}

void ip_neighbour_parse(const struct nlmsghdr *message, struct ip_neighbour *neighbour)
{
	const struct ndmsg *header = mnl_nlmsg_get_payload(message);
	const struct nlattr *attrs[NDA_LLADDR + 1] = { 0 };

	netlink_parse(message, sizeof(*header), attrs, NDA_LLADDR);
	*neighbour = (struct ip_neighbour){
		.ifindex = header->ndm_ifindex,
		.confirmed = header->ndm_state & NUD_CONFIRMED,
	};
	address_read(attrs[NDA_DST], header->ndm_family, &neighbour->address);
	/* The kernel gives the link address only while it is valid. */
	neighbour->resolved = netlink_copy(attrs[NDA_LLADDR], neighbour->mac, ETH_ALEN) == ETH_ALEN;
}

static void neighbour_read(const struct nlmsghdr *reply, void *neighbour)
{
	ip_neighbour_parse(reply, neighbour);
}

static struct ndmsg *neighbour_start(struct netlink_request *request, uint16_t type, uint16_t flags,
				     const struct ip_route *route)
{
	struct ndmsg *header = netlink_start(request, type, flags, sizeof(*header));

	header->ndm_family = route->next_hop.family;
	header->ndm_ifindex = route->ifindex;
	mnl_attr_put(&request->header, NDA_DST, ip_address_len(&route->next_hop),
		     route->next_hop.bytes);
	return header;
}

void ip_neighbour_get(struct netlink *netlink, const struct ip_route *route,
		      struct ip_neighbour *neighbour)
{
	struct netlink_request request;

	*neighbour = (struct ip_neighbour){ 0 };
	neighbour_start(&request, RTM_GETNEIGH, 0, route);
	netlink_talk(netlink, &request, neighbour_read, neighbour);
}

int ip_neighbour_use(struct netlink *netlink, const struct ip_route *route)
{
	struct netlink_request request;

	neighbour_start(&request, RTM_NEWNEIGH, NLM_F_CREATE, route)->ndm_flags = NTF_USE;
	return netlink_talk(netlink, &request, NULL, NULL);
}
