// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * TCP faces, whose packets pass through the agent. One that was added connects, and is down until
 * it has; one that was accepted ends with its connection.
 */
#include <errno.h>
#include <netinet/tcp.h>
#include <sys/param.h>
#include <unistd.h>

#include "user/agent/face_app.h"
#include "user/agent/on_demand.h"
#include "user/agent/part.h"
#include "user/agent/stream.h"
#include "user/net/socket.h"
#include "user/util/log.h"

#define RETRY_MS_FIRST 250
#define RETRY_MS_MAX 8000
#define CONNECT_TIMEOUT_MS 10000
/* A peer that has vanished is noticed after about this long. */
#define SILENCE_S 60
#define PROBES 3
/* Beyond this, packets wait in the stream's queue, where they earn congestion marks. */
#define UNSENT_BYTES_MAX (128 << 10)

struct listeners {
	struct event *sockets[2]; /* IPv4 and IPv6. */
};

static void connect_later(struct agent *agent, struct face *face);

static void wait_cancel(struct face *face)
{
	struct event *waiting = face->tcp.waiting;

	if (waiting && event_get_fd(waiting) >= 0)
		agent_unwatch(waiting);
	else
		agent_event_free(waiting);
	face->tcp.waiting = NULL;
}

static void tcp_close(struct agent *agent, struct face *face)
{
	wait_cancel(face);
	stream_close(agent, face);
}

static void tcp_ended(struct agent *agent, struct face *face)
{
	if (face->config.persistency == FACE_ON_DEMAND) {
		face_destroy(agent, face);
		return;
	}
	log_info("%s: the connection has ended; its routes wait for a new one", FACE_NAME(face));
	stream_close(agent, face);
	face_publish(agent, face);
	connect_later(agent, face);
}

static int connection_adopt(struct agent *agent, struct face *face, int fd)
{
	union socket_address local = { .v6 = { 0 } };

	socket_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	socket_option(fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, UNSENT_BYTES_MAX);
	socket_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	socket_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, SILENCE_S / 2);
	socket_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, SILENCE_S / 2 / PROBES);
	socket_option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, SILENCE_S * 1000);
	if (!getsockname(fd, &local.any, &(socklen_t){ sizeof(local) }))
		socket_address_read(&local, &face->tcp.local_ip, &face->tcp.local_port);
	face->peer.uid = APP_UID_UNKNOWN;
	return stream_open(agent, face, fd, tcp_ended);
}

/* Calls back when the descriptor, which may be -1, is writable, or after the time. */
static void wait_begin(struct agent *agent, struct face *face, int fd, uint64_t ms,
		       event_callback_fn done)
{
	struct timeval timeout = timeval_of_ms(ms);

	face->tcp.agent = agent;
	face->tcp.waiting = event_new(agent->events, fd, fd < 0 ? 0 : EV_WRITE, done, face);
	if (!face->tcp.waiting && fd >= 0)
		close(fd);
	if (!face->tcp.waiting || event_add(face->tcp.waiting, &timeout))
		agent_no_memory();
}

static void connect_failed(struct agent *agent, struct face *face, int err)
{
	if (!face->tcp.retry_ms)
		log_info("%s: cannot connect: %s; trying again from time to time", FACE_NAME(face),
			 strerror(-err));
	connect_later(agent, face);
}

static void on_connected(int fd, short what, void *context)
{
	struct face *face = context;
	struct agent *agent = face->tcp.agent;
	int error = ETIMEDOUT;

	agent_event_free(face->tcp.waiting);
	face->tcp.waiting = NULL;
	if (what & EV_WRITE)
		getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){ sizeof(error) });
	if (error) {
		close(fd);
		connect_failed(agent, face, -error);
	} else if (connection_adopt(agent, face, fd)) {
		connect_later(agent, face);
	} else {
		face->tcp.connected_ns = monotonic_ns();
		face_publish(agent, face);
	}
}

static void connect_now(struct agent *agent, struct face *face)
{
	const struct face_uri *uri = &face->config.uri;
	union socket_address to = socket_address_of(&uri->ip, uri->port, if_nametoindex(uri->dev));
	int fd = socket_connect(&to);

	if (fd < 0)
		connect_failed(agent, face, fd);
	else
		wait_begin(agent, face, fd, CONNECT_TIMEOUT_MS, on_connected);
}

static void on_retry(UNUSED_EVENT, void *context)
{
	struct face *face = context;

	wait_cancel(face);
	connect_now(face->tcp.agent, face);
}

/* Only a connection that lasted ends the back-off, as a peer may accept and close at once. */
static void connect_later(struct agent *agent, struct face *face)
{
	struct tcp_state *state = &face->tcp;

	if (state->connected_ns && monotonic_ns() - state->connected_ns > RETRY_MS_MAX * 1000000ULL)
		state->retry_ms = 0;
	state->connected_ns = 0;
	state->retry_ms = MIN(2 * state->retry_ms ?: RETRY_MS_FIRST, RETRY_MS_MAX);
	wait_begin(agent, face, -1, state->retry_ms, on_retry);
}

static int tcp_open(struct agent *agent, struct face *face)
{
	const struct face_uri *uri = &face->config.uri;
	struct ip_route route;

	if (face->config.persistency == FACE_ON_DEMAND)
		return connection_adopt(agent, face, face->tcp.accepted);
	if (uri->port == agent->config->tcp_port &&
	    !ip_route_get(&agent->netlink, &uri->ip, if_nametoindex(uri->dev), &route) &&
	    route.local)
		return fail(-EINVAL, "%s is this router itself; give the peer's address and port",
			    FACE_URI(uri));
	connect_now(agent, face);
	return 0;
}

static void tcp_describe(UNUSED const struct agent *agent, const struct face *face,
			 struct face_spec *spec)
{
	spec->kind = NDN_FACE_HOSTED;
	spec->flags |=
		(face->stream ? NDN_FACE_UP : 0) | (face_is_local(face) ? NDN_FACE_LOCAL : 0);
}

const struct face_ops tcp_ops = {
	.open = tcp_open,
	.close = tcp_close,
	.describe = tcp_describe,
	.send = stream_send,
};

static struct face *accepted_face(struct agent *agent, const union socket_address *from)
{
	struct face_config config = { .uri.type = FACE_TCP, .persistency = FACE_ON_DEMAND };

	face_uri_set_peer(&config.uri, from);
	if (!ip_is_loopback(&config.uri.ip))
		return on_demand_new(agent, &config.uri);
	return app_has_room(agent, APP_UID_UNKNOWN, false) ? face_new(agent, &config) : NULL;
}

static void on_connection(int listener, UNUSED short what, void *agent)
{
	union socket_address from = { .v6 = { 0 } };
	int fd = accept4(listener, &from.any, &(socklen_t){ sizeof(from) },
			 SOCK_NONBLOCK | SOCK_CLOEXEC);
	struct face *face = fd < 0 ? NULL : accepted_face(agent, &from);

	if (face) {
		face->tcp.accepted = fd;
		face_open(agent, face);
	} else if (fd >= 0) {
		close(fd);
	}
}

static int listeners_open(struct agent *agent, void *state)
{
	static const int families[] = { AF_INET, AF_INET6 };
	struct listeners *listeners = state;
	uint16_t port = agent->config->tcp_port;

	for (unsigned int i = 0; port && i < ARRAY_SIZE(families); i++) {
		int fd = socket_listen(families[i], port);

		if (fd == -EAFNOSUPPORT)
			continue;
		if (fd < 0)
			return fail(
				fd,
				"cannot listen on TCP port %u: %s; free it, or choose another --tcp-port",
				port, strerror(-fd));
		listeners->sockets[i] = agent_watch(agent, fd, on_connection, agent);
		if (!listeners->sockets[i])
			return -ENOMEM;
	}
	return 0;
}

static void faces_resume(struct agent *agent, UNUSED void *state)
{
	for (struct face *face = agent->router.faces; face; face = face_next(face))
		if (face->config.uri.type == FACE_TCP && !face->stream && !face->tcp.waiting)
			connect_now(agent, face);
}

static void listeners_close(struct agent *agent, void *state)
{
	struct listeners *listeners = state;

	for (unsigned int i = 0; i < ARRAY_SIZE(listeners->sockets); i++)
		agent_unwatch(listeners->sockets[i]);
	for (struct face *face = agent->router.faces, *next; face; face = next) {
		next = face_next(face);
		if (face->config.uri.type != FACE_TCP)
			continue;
		if (face->stream && face->config.persistency == FACE_ON_DEMAND) {
			face_destroy(agent, face);
		} else {
			tcp_close(agent, face);
			face_publish(agent, face);
		}
	}
}

static const struct agent_part tcp_part = {
	.state_size = sizeof(struct listeners),
	.open = listeners_open,
	.start = faces_resume,
	.close = listeners_close,
};
AGENT_PART(tcp_part);
