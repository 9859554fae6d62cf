// SPDX-License-Identifier: GPL-2.0-or-later
/* UDP multicast faces, whose packets pass through the agent. Each has a socket on one interface. */
#include <errno.h>

#include "user/agent/face_port.h"
#include "user/agent/host_port.h"
#include "user/agent/part.h"
#include "user/net/socket.h"
#include "user/util/log.h"

#define RECEIVE_BATCH 64

static const struct timeval review_interval = { .tv_sec = 2 };

/* NFD's. */
static const struct ip_address usual_groups[] = {
	{ { 224, 0, 23, 170 }, AF_INET },
	{ { 0xff, 0x02, [14] = 0x12, 0x34 }, AF_INET6 },
};

struct groups {
	struct event *review;
};

static const struct agent_part groups_part;

static uint32_t sender_of(const union socket_address *from)
{
	unsigned int hash;

	HASH_VALUE(from, sizeof(*from), hash);
	return hash;
}

static void on_datagrams(int fd, UNUSED short what, void *context)
{
	const struct face *face = context;
	struct datagram datagram;

	for (unsigned int i = 0; i < RECEIVE_BATCH && !socket_receive(fd, &datagram); i++)
		host_port_inject_from(face->group.agent, face, sender_of(&datagram.from),
				      (struct span){ datagram.data, datagram.len });
	host_port_drain(face->group.agent);
}

/* Returns the descriptor or an unreported error. */
static int socket_join(const struct face_uri *uri, uint32_t ifindex)
{
	union socket_address group = socket_address_of(&uri->ip, uri->port, ifindex);
	struct group_req request = { .gr_interface = ifindex };
	bool v4 = uri->ip.family == AF_INET;
	int fd = socket_datagram(uri->ip.family), level = v4 ? IPPROTO_IP : IPPROTO_IPV6;

	if (fd < 0)
		return fd;
	memcpy(&request.gr_group, &group, sizeof(group));
	if (socket_option(fd, SOL_SOCKET, SO_REUSEADDR, 1) ||
	    socket_option(fd, SOL_SOCKET, SO_BINDTOIFINDEX, (int)ifindex) ||
	    socket_option(fd, level, v4 ? IP_MULTICAST_LOOP : IPV6_MULTICAST_LOOP, 0) ||
	    bind(fd, &group.any, sizeof(group)) ||
	    setsockopt(fd, level, MCAST_JOIN_GROUP, &request, sizeof(request)))
		return socket_abandon(fd);
	return fd;
}

static void group_close(UNUSED struct agent *agent, struct face *face)
{
	agent_unwatch(face->group.socket);
	face->group = (struct group_state){ 0 };
}

/* Keeps the socket on whichever interface has the face's name. Errors are not reported. */
static int group_follow(struct agent *agent, struct face *face)
{
	struct group_state *state = &face->group;
	struct link_info link;
	int err = link_by_name(&agent->netlink, face->config.uri.dev, &link), fd;

	if (err || link.ifindex != state->ifindex)
		group_close(agent, face);
	if (err)
		return err;
	if (!state->socket) {
		fd = socket_join(&face->config.uri, link.ifindex);
		if (fd < 0)
			return fd;
		*state = (struct group_state){ .agent = agent,
					       .socket = agent_watch(agent, fd, on_datagrams, face),
					       .ifindex = link.ifindex };
	}
	state->running = link.running;
	return state->socket ? 0 : -ENOMEM;
}

static void review_in(const struct agent *agent, const struct timeval *delay)
{
	const struct groups *groups = part_state(agent, &groups_part);

	if (groups)
		evtimer_add(groups->review, delay);
}

static int group_open(struct agent *agent, struct face *face)
{
	int err = group_follow(agent, face);

	review_in(agent, &review_interval);
	/* A port's face stays down instead, on an interface without IPv6 for one. */
	if (!err || face->config.automatic)
		return 0;
	return fail(err, "cannot join %s: %s; \"ip address\" shows the interfaces",
		    FACE_URI(&face->config.uri), strerror(-err));
}

static void group_describe(UNUSED const struct agent *agent, const struct face *face,
			   struct face_spec *spec)
{
	spec->kind = NDN_FACE_HOSTED;
	spec->flags |= NDN_FACE_MULTI_ACCESS | (face->group.running ? NDN_FACE_UP : 0);
}

/* NFD reassembles nothing on these faces, so a long packet is left to IP to fragment. */
static void group_send(UNUSED struct agent *agent, struct face *face, struct span packet)
{
	const struct face_uri *uri = &face->config.uri;
	union socket_address to = socket_address_of(&uri->ip, uri->port, face->group.ifindex);

	if (face->group.socket)
		socket_send(event_get_fd(face->group.socket), &(struct ip_address){ 0 }, &to,
			    packet.data, packet.len);
}

const struct face_ops group_ops = {
	.open = group_open,
	.close = group_close,
	.describe = group_describe,
	.send = group_send,
};

static void port_equip(struct agent *agent, const struct face *port)
{
	struct face_config config = { .uri = { .type = FACE_GROUP, .port = FACE_GROUP_PORT },
				      .automatic = true };

	memcpy(config.uri.dev, port->config.uri.dev, sizeof(config.uri.dev));
	for (unsigned int i = 0; i < ARRAY_SIZE(usual_groups); i++) {
		struct face *face;

		config.uri.ip = usual_groups[i];
		face = router_face_by_uri(&agent->router, &config.uri) ? NULL
								       : face_new(agent, &config);
		if (face)
			face_open(agent, face);
	}
}

static void group_review(struct agent *agent, struct face *face)
{
	if (face->config.automatic &&
	    !(agent->config->udp_multicast && port_by_name(agent, face->config.uri.dev))) {
		face_destroy(agent, face);
		return;
	}
	group_follow(agent, face);
	face_publish(agent, face);
	review_in(agent, &review_interval);
}

static void on_review(UNUSED_EVENT, void *context)
{
	struct agent *agent = context;

	for (struct face *face = agent->router.faces, *next; face; face = next) {
		next = face_next(face);
		if (face->config.uri.type == FACE_GROUP)
			group_review(agent, face);
		else if (face->config.uri.type == FACE_PORT && agent->config->udp_multicast)
			port_equip(agent, face);
	}
}

static int groups_open(struct agent *agent, void *state)
{
	struct groups *groups = state;

	groups->review = evtimer_new(agent->events, on_review, agent);
	return groups->review ? 0 : agent_no_memory();
}

static void groups_review(struct agent *agent, UNUSED void *state)
{
	on_review(-1, 0, agent);
}

static void groups_face_event(struct agent *agent, UNUSED void *state, struct face *face,
			      UNUSED enum face_event event)
{
	if (face->config.uri.type == FACE_PORT)
		review_in(agent, &(struct timeval){ 0 });
}

static void groups_close(struct agent *agent, void *state)
{
	agent_event_free(((struct groups *)state)->review);
	for (struct face *face = agent->router.faces; face; face = face_next(face)) {
		if (face->config.uri.type != FACE_GROUP)
			continue;
		group_close(agent, face);
		face_publish(agent, face);
	}
}

static const struct agent_part groups_part = {
	.state_size = sizeof(struct groups),
	.open = groups_open,
	.start = groups_review,
	.close = groups_close,
	.reload = groups_review,
	.face_event = groups_face_event,
};
AGENT_PART(groups_part);
