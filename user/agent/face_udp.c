// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/face_udp.h"

#include <errno.h>
#include <netinet/in.h>
#include <unistd.h>

#include "user/agent/face_port.h"
#include "user/agent/host_port.h"
#include "user/util/log.h"

#define RECEIVE_BATCH 64
#define SOCKET_BUFFER_BYTES (4 << 20)

struct udp_sockets {
	uint16_t port;
	struct event *sockets[2]; /* IPv4 and IPv6. NULL where the port could not be had. */
};

union socket_address {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

static struct event **socket_of(const struct agent *agent, int family)
{
	return &agent->udp->sockets[family == AF_INET6];
}

static union socket_address address_of(const struct ip_address *ip, uint16_t port, uint32_t ifindex)
{
	union socket_address address = { .v6 = { .sin6_family = ip->family,
						 .sin6_port = htons(port) } };

	if (ip->family == AF_INET) {
		memcpy(&address.v4.sin_addr, ip->bytes, sizeof(address.v4.sin_addr));
	} else {
		memcpy(&address.v6.sin6_addr, ip->bytes, sizeof(address.v6.sin6_addr));
		address.v6.sin6_scope_id = ifindex;
	}
	return address;
}

static struct face *face_of_sender(const struct agent *agent, const union socket_address *from)
{
	struct face_uri uri = { .type = FACE_UDP,
				.ip.family = from->any.sa_family,
				.port = ntohs(from->v4.sin_port) };
	struct face *face;

	if (uri.ip.family == AF_INET)
		memcpy(uri.ip.bytes, &from->v4.sin_addr, sizeof(from->v4.sin_addr));
	else
		memcpy(uri.ip.bytes, &from->v6.sin6_addr, sizeof(from->v6.sin6_addr));
	face = router_face_by_uri(&agent->router, &uri);
	if (face && face_uri_on_link(&uri) && face->udp.route.ifindex != from->v6.sin6_scope_id)
		return NULL;
	return face;
}

static void on_datagrams(int fd, UNUSED short what, void *context)
{
	struct agent *agent = context;
	uint8_t packet[NDN_FRAME_MAX];

	for (unsigned int i = 0; i < RECEIVE_BATCH; i++) {
		union socket_address from = { .v6 = { 0 } };
		ssize_t len = recvfrom(fd, packet, sizeof(packet), 0, &from.any,
				       &(socklen_t){ sizeof(from) });
		const struct face *face = len < 0 ? NULL : face_of_sender(agent, &from);

		if (len < 0)
			break;
		/* One that was cut short here is still too long for the data path, which counts it.
		 */
		if (face)
			host_port_inject(agent, face, (struct span){ packet, len });
	}
	host_port_drain(agent);
}

static void option_set(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof(value));
}

/* Returns the descriptor or an unreported error. */
static int socket_bind(int family, uint16_t port)
{
	union socket_address any = address_of(&(struct ip_address){ .family = family }, port, 0);
	int fd = socket(family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), err;

	if (fd < 0)
		return -errno;
	if (family == AF_INET6)
		option_set(fd, IPPROTO_IPV6, IPV6_V6ONLY, 1);
	else
		option_set(fd, IPPROTO_IP, IP_MTU_DISCOVER, IP_PMTUDISC_DONT);
	option_set(fd, SOL_SOCKET, SO_RCVBUFFORCE, SOCKET_BUFFER_BYTES);
	option_set(fd, SOL_SOCKET, SO_SNDBUFFORCE, SOCKET_BUFFER_BYTES);
	if (!bind(fd, &any.any, sizeof(any)))
		return fd;
	err = -errno;
	close(fd);
	return err;
}

static int socket_open(struct agent *agent, int family, bool needed)
{
	struct event **event = socket_of(agent, family);
	int fd;

	if (*event)
		return 0;
	fd = socket_bind(family, agent->udp->port);
	if (fd >= 0) {
		*event = agent_watch(agent, fd, on_datagrams, agent);
		return *event ? 0 : -ENOMEM;
	}
	if (!needed && (fd == -EAFNOSUPPORT || !agent->config->udp_port))
		return 0;
	return fail(
		fd,
		"cannot take UDP port %u for IPv%d: %s; free it, or run the router with another --udp-port",
		agent->udp->port, family == AF_INET ? 4 : 6, strerror(-fd));
}

int udp_open(struct agent *agent)
{
	int err = 0;

	agent->udp = calloc(1, sizeof(*agent->udp));
	if (!agent->udp)
		return agent_no_memory();
	agent->udp->port = agent->config->udp_port ?: NDN_UDP_PORT;
	for (const struct face *face = agent->router.faces; face && !err; face = face_next(face))
		if (face->config.uri.type == FACE_UDP)
			err = socket_open(agent, face->config.uri.ip.family, true);
	err = err ?: socket_open(agent, AF_INET, false) ?: socket_open(agent, AF_INET6, false);
	if (!err && !*socket_of(agent, AF_INET))
		log_info("UDP port %u is taken; UDP faces will need another --udp-port",
			 agent->udp->port);
	return err;
}

void udp_close(struct agent *agent)
{
	if (!agent->udp)
		return;
	agent_unwatch(*socket_of(agent, AF_INET));
	agent_unwatch(*socket_of(agent, AF_INET6));
	free(agent->udp);
	agent->udp = NULL;
}

static void path_observe(struct agent *agent, struct face *face)
{
	const struct face_uri *uri = &face->config.uri;
	struct udp_state *state = &face->udp;
	struct link_info zone = { 0 };

	if ((uri->dev[0] && link_by_name(&agent->netlink, uri->dev, &zone)) ||
	    ip_route_get(&agent->netlink, &uri->ip, zone.ifindex, &state->route))
		state->route = (struct ip_route){ 0 };
	state->next_hop = (struct ip_neighbour){ 0 };
	if (port_by_index(agent, state->route.ifindex))
		ip_neighbour_get(&agent->netlink, &state->route, &state->next_hop);
}

/* The kernel sees none of the data path's traffic, so it would let the next hop go stale. */
static void path_refresh(struct agent *agent, struct face *face)
{
	const struct udp_state *state = &face->udp;
	const struct face *port;

	path_observe(agent, face);
	port = port_by_index(agent, state->route.ifindex);
	if (port && port->port.link.running && !state->next_hop.confirmed)
		ip_neighbour_use(&agent->netlink, &state->route);
}

void udp_refresh(struct agent *agent)
{
	for (struct face *face = agent->router.faces; face; face = face_next(face)) {
		if (face->config.uri.type != FACE_UDP)
			continue;
		path_refresh(agent, face);
		face_publish(agent, face);
	}
}

void udp_refresh_neighbour(struct agent *agent, const struct ip_neighbour *neighbour)
{
	for (struct face *face = agent->router.faces; face; face = face_next(face)) {
		const struct ip_route *route = &face->udp.route;

		if (face->config.uri.type != FACE_UDP || route->ifindex != neighbour->ifindex ||
		    memcmp(&route->next_hop, &neighbour->address, sizeof(route->next_hop)) != 0)
			continue;
		path_observe(agent, face);
		face_publish(agent, face);
	}
}

/* The data path tells UDP peers apart by address and port alone. */
static int zone_check(struct agent *agent, const struct face *face)
{
	struct face_uri anywhere = face->config.uri;
	const struct face *twin;
	struct link_info link;

	if (!anywhere.dev[0])
		return 0;
	if (link_by_name(&agent->netlink, anywhere.dev, &link))
		return fail(-ENODEV, "there is no interface %s; \"ip link\" lists them",
			    anywhere.dev);
	anywhere.dev[0] = '\0';
	twin = router_face_by_uri(&agent->router, &anywhere);
	if (twin != face)
		return fail(-EEXIST,
			    "%s has the same address and port; give the peers different ones",
			    FACE_URI(&twin->config.uri));
	return 0;
}

static int udp_face_open(struct agent *agent, struct face *face)
{
	const struct face_uri *uri = &face->config.uri;
	int err = zone_check(agent, face) ?: socket_open(agent, uri->ip.family, true);

	if (err)
		return err;
	path_observe(agent, face);
	if (face->udp.route.broadcast)
		return fail(-EINVAL, "%s is a broadcast address; give that of one host",
			    FACE_URI(uri));
	if (face->udp.route.local && uri->port == agent->udp->port)
		return fail(-EINVAL, "%s is this router itself; give the peer's address and port",
			    FACE_URI(uri));
	path_refresh(agent, face);
	return 0;
}

static void udp_describe(const struct agent *agent, const struct face *face, struct face_spec *spec)
{
	const struct ip_route *route = &face->udp.route;
	const struct face *port = port_by_index(agent, route->ifindex);
	const struct face_uri *uri = &face->config.uri;

	spec->kind = uri->ip.family == AF_INET ? NDN_FACE_UDP4 : NDN_FACE_UDP6;
	spec->local_port = htons(agent->udp->port);
	spec->remote_port = htons(uri->port);
	memcpy(spec->local_ip, route->source.bytes, sizeof(spec->local_ip));
	memcpy(spec->remote_ip, uri->ip.bytes, sizeof(spec->remote_ip));
	memcpy(spec->remote_mac, face->udp.next_hop.mac, ETH_ALEN);
	port_describe_link(port, spec);
	if (route->mtu && route->mtu < spec->mtu)
		spec->mtu = route->mtu;
	if (route->ifindex && !port)
		spec->flags |= NDN_FACE_UP;
	if (!port || !face->udp.next_hop.resolved || !route->source.family)
		spec->link_flags = NDN_LINK_HOST;
}

static void udp_send(struct agent *agent, struct face *face, struct span packet)
{
	const struct face_uri *uri = &face->config.uri;
	union socket_address to = address_of(&uri->ip, uri->port, face->udp.route.ifindex);

	sendto(event_get_fd(*socket_of(agent, uri->ip.family)), packet.data, packet.len, 0, &to.any,
	       sizeof(to));
}

const struct face_ops udp_ops = {
	.open = udp_face_open,
	.describe = udp_describe,
	.send = udp_send,
};
