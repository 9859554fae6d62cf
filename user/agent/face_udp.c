// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/face_udp.h"

#include <errno.h>

#include "include/inet.h"
#include "user/agent/face_port.h"
#include "user/agent/host_port.h"
#include "user/agent/on_demand.h"
#include "user/agent/stream.h"
#include "user/ndn/message.h"
#include "user/util/log.h"

#define RECEIVE_BATCH 64
#define IP_HEADERS_MAX (IPV6_HEADER_LEN + UDP_HEADER_LEN)

struct udp_sockets {
	uint16_t port;
	struct event *sockets[2]; /* IPv4 and IPv6. NULL where the port could not be had. */
	uint64_t mark_due_ns;
};

static struct event **socket_of(const struct agent *agent, int family)
{
	return &agent->udp->sockets[family == AF_INET6];
}

uint16_t udp_port(const struct agent *agent, int family)
{
	return family == AF_UNSPEC || *socket_of(agent, family) ? agent->udp->port : 0;
}

const struct ip_address *udp_source(const struct face *face)
{
	return face->udp.local.family ? &face->udp.local : &face->udp.route.source;
}

/* Stray datagrams must not use up faces. */
static struct face *face_for_stranger(struct agent *agent, struct face_uri *uri,
				      const struct datagram *datagram)
{
	struct message message;
	struct face *face;

	if (!uri->port || message_decode((struct span){ datagram->data, datagram->len }, &message))
		return NULL;
	face_uri_set_peer(uri, &datagram->from);
	face = on_demand_new(agent, uri);
	return face && !face_open(agent, face) ? face : NULL;
}

static struct face *face_of_sender(struct agent *agent, const struct datagram *datagram)
{
	struct face_uri uri = { .type = FACE_UDP };
	struct face *face;

	socket_address_read(&datagram->from, &uri.ip, &uri.port);
	face = router_face_by_uri(&agent->router, &uri) ?: face_for_stranger(agent, &uri, datagram);
	if (face && face_uri_on_link(&uri) &&
	    face->udp.route.ifindex != datagram->from.v6.sin6_scope_id)
		return NULL;
	return face;
}

/* A peer with a connected socket hears only from the address that it sent to. */
static void source_follow(struct agent *agent, struct face *face, const struct ip_address *to)
{
	if (face->config.persistency != FACE_ON_DEMAND || !to->family ||
	    !memcmp(&face->udp.local, to, sizeof(*to)))
		return;
	face->udp.local = *to;
	face_publish(agent, face);
}

/*
 * Data that has queued in the socket leaves in a burst, which the next forwarder's socket may not
 * hold. A mark ends the consumer's slow start before it has a thousand packets to ask for again.
 */
static struct span burst_mark(struct udp_sockets *udp, struct span wire, struct tlv_writer *w)
{
	uint64_t now_ns = monotonic_ns();
	struct link_headers link;
	struct span packet;

	if (now_ns < udp->mark_due_ns || message_unwrap(wire, &link, &packet) ||
	    link.frag_count > 1 || link.has_sequence || !packet.len || packet.data[0] != TLV_DATA)
		return wire;
	udp->mark_due_ns = now_ns + STREAM_MARKING_INTERVAL_NS;
	link.congestion_mark = link.congestion_mark ?: 1;
	message_wrap(w, &link, packet);
	return w->overflow ? wire : tlv_written(w);
}

/* A datagram that is cut short here is still too long for the data path, which counts it. */
static void on_datagrams(int fd, UNUSED short what, void *context)
{
	struct agent *agent = context;
	uint8_t marked[NDN_FRAME_MAX - ETHER_HEADER_LEN];
	struct datagram datagram;
	size_t burst_bytes = 0;

	for (unsigned int i = 0; i < RECEIVE_BATCH && !socket_receive(fd, &datagram); i++) {
		struct face *face = face_of_sender(agent, &datagram);
		struct span wire = { datagram.data, datagram.len };
		struct tlv_writer w = TLV_WRITER(marked);

		if (!face)
			continue;
		source_follow(agent, face, &datagram.to);
		burst_bytes += wire.len;
		if (burst_bytes > STREAM_MARKING_THRESHOLD_BYTES)
			wire = burst_mark(agent->udp, wire, &w);
		host_port_inject(agent, face, wire);
	}
	host_port_drain(agent);
}

/* Returns the descriptor or an unreported error. */
static int socket_bind(int family, uint16_t port)
{
	union socket_address any =
		socket_address_of(&(struct ip_address){ .family = family }, port, 0);
	int fd = socket_datagram(family);

	return fd >= 0 && bind(fd, &any.any, sizeof(any)) ? socket_abandon(fd) : fd;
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
	memcpy(spec->local_ip, udp_source(face)->bytes, sizeof(spec->local_ip));
	memcpy(spec->remote_ip, uri->ip.bytes, sizeof(spec->remote_ip));
	memcpy(spec->remote_mac, face->udp.next_hop.mac, ETH_ALEN);
	port_describe_link(port, spec);
	if (route->mtu && route->mtu < spec->mtu)
		spec->mtu = route->mtu;
	if (route->ifindex && !port)
		spec->flags |= NDN_FACE_UP;
	/* Only the socket can send IP fragments, which a peer that takes whole packets gets. */
	if (!port || !face->udp.next_hop.resolved || !route->source.family ||
	    (face->config.mtu == NDN_PACKET_MAX && spec->mtu < NDN_PACKET_MAX + IP_HEADERS_MAX))
		spec->link_flags = NDN_LINK_HOST;
	spec->payload_max = spec->payload_max ?: NDN_PACKET_MAX;
}

static void udp_send(struct agent *agent, struct face *face, struct span packet)
{
	const struct face_uri *uri = &face->config.uri;
	union socket_address to = socket_address_of(&uri->ip, uri->port, face->udp.route.ifindex);

	socket_send(event_get_fd(*socket_of(agent, uri->ip.family)), &face->udp.local, &to,
		    packet.data, packet.len);
}

const struct face_ops udp_ops = {
	.open = udp_face_open,
	.describe = udp_describe,
	.send = udp_send,
};
