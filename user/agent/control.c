// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/control.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <unistd.h>
#include <utlist.h>

#include "user/agent/face_app.h"
#include "user/agent/state.h"
#include "user/net/unix.h"
#include "user/util/log.h"

struct client {
	struct agent *agent;
	struct bufferevent *stream;
	struct client *prev, *next;
};

struct control {
	struct event *listener;
	struct client *clients;
};

static void client_close(struct client *client)
{
	DL_DELETE(client->agent->control->clients, client);
	bufferevent_free(client->stream);
	free(client);
}

static void request_serve(struct agent *agent, char *line, FILE *reply)
{
	struct record request;
	int err = record_parse(line, &request);

	fputs("ok", reply);
	err = err ? fail(err, "malformed control request")
		  : control_execute(agent, &request, reply);
	if (err) {
		rewind(reply);
		fputs("error", reply);
		record_put_text(reply, "text", log_last_error());
	}
	fputc('\n', reply);
}

static int client_answer(struct client *client, char *line)
{
	char text[RECORD_LINE_MAX];
	FILE *reply = fmemopen(text, sizeof(text), "w");
	long len;

	if (!reply)
		return agent_no_memory();
	request_serve(client->agent, line, reply);
	len = ftell(reply);
	fclose(reply);
	return bufferevent_write(client->stream, text, len);
}

static void on_requests(struct bufferevent *stream, void *client)
{
	struct evbuffer *input = bufferevent_get_input(stream);
	char *line;
	int err = 0;

	while (!err && (line = evbuffer_readln(input, NULL, EVBUFFER_EOL_LF))) {
		err = client_answer(client, line);
		free(line);
	}
	if (err || evbuffer_get_length(input) > RECORD_LINE_MAX)
		client_close(client);
}

static void on_hangup(UNUSED struct bufferevent *stream, UNUSED short what, void *client)
{
	client_close(client);
}

static void on_connection(int listener, UNUSED short what, void *context)
{
	int fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	struct agent *agent = context;
	struct client *client = NULL;
	struct ucred peer;

	if (fd < 0)
		return;
	if (!unix_peer(fd, &peer) && peer_is_privileged(&peer))
		client = calloc(1, sizeof(*client));
	if (client)
		client->stream = bufferevent_socket_new(agent->events, fd, BEV_OPT_CLOSE_ON_FREE);
	if (!client || !client->stream) {
		free(client);
		close(fd);
		return;
	}
	client->agent = agent;
	DL_APPEND(agent->control->clients, client);
	bufferevent_setcb(client->stream, on_requests, NULL, on_hangup, client);
	bufferevent_enable(client->stream, EV_READ);
}

int control_open(struct agent *agent)
{
	const char *path = STATE_PATH(agent->config->state, STATE_CONTROL);
	int fd;

	agent->control = calloc(1, sizeof(*agent->control));
	if (!agent->control)
		return agent_no_memory();
	fd = unix_listen(path, 0600);
	if (fd < 0)
		return fail(fd, "cannot listen on %s: %s; choose another --state", path,
			    strerror(-fd));
	agent->control->listener = agent_watch(agent, fd, on_connection, agent);
	return agent->control->listener ? 0 : -ENOMEM;
}

void control_close(struct agent *agent)
{
	struct client *client, *next;

	if (!agent->control)
		return;
	DL_FOREACH_SAFE(agent->control->clients, client, next)
		client_close(client);
	agent_unwatch(agent->control->listener);
	unix_remove_dead(STATE_PATH(agent->config->state, STATE_CONTROL));
	free(agent->control);
	agent->control = NULL;
}
