// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/monitor.h"

#include <errno.h>
#include <linux/rtnetlink.h>

#include "user/agent/face_port.h"
#include "user/agent/face_udp.h"
#include "user/agent/host_port.h"
#include "user/util/log.h"

#define EVENT_BATCH 64

static const struct timeval resync_interval = { .tv_sec = 2 };
/* Route changes come in bursts, and one look after each burst is enough. */
static const struct timeval settle_delay = { .tv_usec = 5000 };

struct feed {
	struct agent *agent;
	struct netlink netlink;
	struct event *event;
	void (*handle)(struct agent *agent, const struct nlmsghdr *message);
};

struct monitor {
	struct feed links; /* Also of other namespaces, for the peers of veths. */
	struct feed ip;
	struct event *resync, *settle;
};

static void udp_refresh_soon(struct agent *agent)
{
	if (!evtimer_pending(agent->monitor->settle, NULL))
		evtimer_add(agent->monitor->settle, &settle_delay);
}

static bool concerns(const struct face *port, const struct link_info *link)
{
	return link->ifindex == port->claim.ifindex ||
	       link->ifindex == port->port.link.peer_ifindex ||
	       !strcmp(link->name, port->config.uri.dev);
}

/* Refreshes the ports that an event may be about, or all of them. */
static void ports_refresh(struct agent *agent, const struct link_info *hint)
{
	for (struct face *face = agent->router.faces, *next; face; face = next) {
		next = face_next(face);
		if (face->config.uri.type == FACE_PORT && (!hint || concerns(face, hint)))
			port_refresh(agent, face);
	}
}

static void handle_link(struct agent *agent, const struct nlmsghdr *message)
{
	struct link_info hint, link;

	if (message->nlmsg_type != RTM_NEWLINK && message->nlmsg_type != RTM_DELLINK)
		return;
	link_parse(message, &hint);
	ports_refresh(agent, &hint);
	if (hint.xdp_program && !link_by_index(&agent->netlink, hint.ifindex, &link))
		port_discover(agent, &link);
	faces_publish(agent);
	agent_commit(agent);
	/* IPv4 routes go with their link without an event. */
	udp_refresh_soon(agent);
}

static void handle_ip(struct agent *agent, const struct nlmsghdr *message)
{
	struct ip_neighbour neighbour;

	if (message->nlmsg_type == RTM_NEWNEIGH || message->nlmsg_type == RTM_DELNEIGH) {
		ip_neighbour_parse(message, &neighbour);
		udp_refresh_neighbour(agent, &neighbour);
	} else {
		udp_refresh_soon(agent);
	}
}

void monitor_resync(struct agent *agent)
{
	struct link_info *links;
	int count;

	ports_refresh(agent, NULL);
	count = links_with_xdp(&agent->netlink, &links);
	for (int i = 0; i < count; i++)
		port_discover(agent, &links[i]);
	free(links);
	host_port_publish(agent);
	udp_refresh(agent);
	faces_publish(agent);
	agent_commit(agent);
}

static void on_events(int fd, UNUSED short what, void *context)
{
	_Alignas(struct nlmsghdr) char buffer[NETLINK_RECEIVE_MAX];
	const struct feed *feed = context;

	for (unsigned int i = 0; i < EVENT_BATCH; i++) {
		int len = (int)recv(fd, buffer, sizeof(buffer), MSG_DONTWAIT);

		if (len < 0 && errno == ENOBUFS)
			monitor_resync(feed->agent);
		if (len < 0)
			return;
		for (const struct nlmsghdr *message = (void *)buffer; mnl_nlmsg_ok(message, len);
		     message = mnl_nlmsg_next(message, &len))
			feed->handle(feed->agent, message);
	}
}

static void on_resync(UNUSED_EVENT, void *agent)
{
	monitor_resync(agent);
}

static void on_settled(UNUSED_EVENT, void *agent)
{
	udp_refresh(agent);
}

static int feed_open(struct feed *feed, const int *groups, size_t count)
{
	int err = netlink_open(&feed->netlink, NETLINK_ROUTE);

	for (size_t i = 0; !err && i < count; i++)
		if (mnl_socket_setsockopt(feed->netlink.socket, NETLINK_ADD_MEMBERSHIP,
					  &(int){ groups[i] }, sizeof(int)))
			err = -errno;
	if (err)
		return fail(err, "cannot listen for network changes: %s", strerror(-err));
	feed->event = event_new(feed->agent->events, mnl_socket_get_fd(feed->netlink.socket),
				EV_READ | EV_PERSIST, on_events, feed);
	return feed->event && !event_add(feed->event, NULL) ? 0 : agent_no_memory();
}

int monitor_open(struct agent *agent)
{
	static const int link_groups[] = { RTNLGRP_LINK };
	static const int ip_groups[] = {
		RTNLGRP_NEIGH,	     RTNLGRP_IPV4_IFADDR, RTNLGRP_IPV4_ROUTE, RTNLGRP_IPV4_RULE,
		RTNLGRP_IPV6_IFADDR, RTNLGRP_IPV6_ROUTE,  RTNLGRP_IPV6_RULE,
	};
	struct monitor *monitor = agent->monitor = calloc(1, sizeof(*monitor));
	int err;

	if (!monitor)
		return agent_no_memory();
	monitor->links = (struct feed){ .agent = agent, .handle = handle_link };
	monitor->ip = (struct feed){ .agent = agent, .handle = handle_ip };
	err = feed_open(&monitor->links, link_groups, ARRAY_SIZE(link_groups))
		      ?: feed_open(&monitor->ip, ip_groups, ARRAY_SIZE(ip_groups));
	if (err)
		return err;
	/* Without CAP_NET_BROADCAST this fails, and a peer's change waits for the next resync. */
	mnl_socket_setsockopt(monitor->links.netlink.socket, NETLINK_LISTEN_ALL_NSID, &(int){ 1 },
			      sizeof(int));
	monitor->settle = evtimer_new(agent->events, on_settled, agent);
	monitor->resync = event_new(agent->events, -1, EV_PERSIST, on_resync, agent);
	if (!monitor->settle || !monitor->resync || event_add(monitor->resync, &resync_interval))
		return agent_no_memory();
	return 0;
}

void monitor_close(struct agent *agent)
{
	struct monitor *monitor = agent->monitor;

	if (!monitor)
		return;
	agent_event_free(monitor->links.event);
	agent_event_free(monitor->ip.event);
	agent_event_free(monitor->resync);
	agent_event_free(monitor->settle);
	netlink_close(&monitor->links.netlink);
	netlink_close(&monitor->ip.netlink);
	free(monitor);
	agent->monitor = NULL;
}
