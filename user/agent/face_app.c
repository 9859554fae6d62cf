// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/face_app.h"

#include <errno.h>
#include <event2/buffer.h>
#include <unistd.h>

#include "user/agent/host_port.h"
#include "user/mgmt/dispatch.h"
#include "user/net/unix.h"
#include "user/util/log.h"

#define PACKET_MAX (NDN_FRAME_MAX - sizeof(struct ndn_host_header))
#define INPUT_BYTES 32768 /* Also as much as one client gets before the others have their turn. */
#define OUTPUT_BYTES_MAX (4 << 20)
#define OUTPUT_BYTES_FAIR (64 << 10) /* What a client may queue even when the total is used up. */
#define OUTPUT_BYTES_TOTAL (64 << 20)
#define DRAIN_EVERY 32

/* Applications never take the last slots, and no ordinary user takes all that remain. */
#define APPS_MAX (NDN_FACES_MAX * 3 / 4)
#define APPS_PER_USER_MAX (NDN_FACES_MAX / 4)

struct app {
	struct agent *agent;
	struct face *face;
	struct event *readable, *writable;
	struct evbuffer *output;
	bool warned;
	size_t pending; /* Bytes of input that are not yet a whole packet. */
	uint8_t input[INPUT_BYTES];
};

bool peer_is_privileged(const struct ucred *peer)
{
	return !peer->uid || peer->uid == geteuid();
}

static bool output_has_room(const struct app *app, size_t len)
{
	size_t wanted = evbuffer_get_length(app->output) + len;

	return wanted <= OUTPUT_BYTES_FAIR ||
	       (wanted <= OUTPUT_BYTES_MAX && app->agent->app_output_bytes < OUTPUT_BYTES_TOTAL);
}

/* Writing waits for the end of this round of the loop, so that one call carries many packets. */
static void app_send(struct agent *agent, struct face *face, struct span packet)
{
	struct app *app = face->app;

	if (!output_has_room(app, packet.len)) {
		if (!app->warned)
			log_info(
				"face %lu (pid %d) reads too slowly; packets for it are being dropped",
				(unsigned long)face->id, face->peer.pid);
		app->warned = true;
		return;
	}
	if (evbuffer_add(app->output, packet.data, packet.len))
		return;
	agent->app_output_bytes += packet.len;
	if (!event_pending(app->writable, EV_WRITE, NULL))
		event_active(app->writable, EV_WRITE, 0);
}

static void on_writable(int fd, UNUSED short what, void *context)
{
	struct app *app = context;
	size_t before = evbuffer_get_length(app->output);

	/* A client that has left may still have packets waiting, so closing is the reader's job. */
	if (before && evbuffer_write(app->output, fd) < 0 && errno != EAGAIN)
		evbuffer_drain(app->output, before);
	app->agent->app_output_bytes -= before - evbuffer_get_length(app->output);
	if (evbuffer_get_length(app->output))
		event_add(app->writable, NULL);
}

static void packet_receive(struct app *app, struct span packet)
{
	uint8_t buffer[NDN_PACKET_MAX];
	struct tlv_writer reply = TLV_WRITER(buffer);

	if (!mgmt_handle(app->agent, app->face, packet, &reply))
		host_port_inject(app->agent, app->face, packet);
	else if (tlv_finish(&reply) > 0)
		app_send(app->agent, app->face, tlv_written(&reply));
}

/* A stream has no way to find the next packet after a bad one. */
static int packet_take(struct span *input, struct span *packet)
{
	struct tlv_element element;
	int err;

	if (!input->len)
		return -EAGAIN;
	if (*input->data != TLV_INTEREST && *input->data != TLV_DATA && *input->data != LP_PACKET)
		return -EBADMSG;
	err = tlv_take(input, &element);
	if (err)
		return err == -EAGAIN && input->len < PACKET_MAX ? -EAGAIN : -EBADMSG;
	*packet = element.whole;
	return packet->len > PACKET_MAX ? -EBADMSG : 0;
}

static int input_consume(struct app *app)
{
	struct span input = { app->input, app->pending }, packet;
	int err;

	for (unsigned int count = 1; !(err = packet_take(&input, &packet)); count++) {
		packet_receive(app, packet);
		if (count % DRAIN_EVERY == 0)
			host_port_drain(app->agent);
	}
	host_port_drain(app->agent);
	memmove(app->input, input.data, input.len);
	app->pending = input.len;
	return err == -EAGAIN ? 0 : err;
}

static void on_readable(int fd, UNUSED short what, void *context)
{
	struct app *app = context;
	ssize_t len = read(fd, app->input + app->pending, INPUT_BYTES - app->pending);

	if (len < 0 && errno == EAGAIN)
		return;
	if (len > 0) {
		app->pending += len;
		if (!input_consume(app))
			return;
		log_info("face %lu (pid %d) sent something that is no NDN packet; closing it",
			 (unsigned long)app->face->id, app->face->peer.pid);
	}
	face_destroy(app->agent, app->face);
}

static int app_open(struct agent *agent, struct face *face)
{
	struct app *app = face->app = malloc(sizeof(*app));
	int fd = face->config.uri.fd;

	if (!app)
		return agent_no_memory();
	/* The input buffer stays untouched, so an idle client costs little. */
	memset(app, 0, offsetof(struct app, input));
	app->agent = agent;
	app->face = face;
	app->readable = event_new(agent->events, fd, EV_READ | EV_PERSIST, on_readable, app);
	app->writable = event_new(agent->events, fd, EV_WRITE, on_writable, app);
	app->output = evbuffer_new();
	if (!app->readable || !app->writable || !app->output || event_add(app->readable, NULL))
		return agent_no_memory();
	return 0;
}

static void app_close(struct agent *agent, struct face *face)
{
	struct app *app = face->app;

	if (app) {
		agent_event_free(app->readable);
		agent_event_free(app->writable);
	}
	if (app && app->output) {
		agent->app_output_bytes -= evbuffer_get_length(app->output);
		evbuffer_free(app->output);
	}
	free(app);
	close(face->config.uri.fd);
}

static bool has_room_for(const struct agent *agent, const struct ucred *peer)
{
	unsigned int all = 0, own = 0;

	for (const struct face *face = agent->router.faces; face; face = face_next(face)) {
		all += face->config.uri.type == FACE_APP;
		own += face->config.uri.type == FACE_APP && face->peer.uid == peer->uid;
	}
	if (all < APPS_MAX && (own < APPS_PER_USER_MAX || peer_is_privileged(peer)))
		return true;
	log_info("refused pid %d: %u applications are connected, %u of them its user's", peer->pid,
		 all, own);
	return false;
}

void app_accept(struct agent *agent, int fd)
{
	struct face_config config = { .uri = { .type = FACE_APP, .fd = fd } };
	struct face *face = NULL;
	struct ucred peer;

	if (!unix_peer(fd, &peer) && has_room_for(agent, &peer))
		face = face_new(agent, &config);
	if (!face) {
		close(fd);
		return;
	}
	face->peer = peer;
	face_open(agent, face);
}

static void app_describe(UNUSED const struct agent *agent, UNUSED const struct face *face,
			 struct face_spec *spec)
{
	spec->kind = NDN_FACE_HOSTED;
	spec->flags = NDN_FACE_UP | NDN_FACE_LOCAL;
}

const struct face_ops app_ops = {
	.open = app_open,
	.close = app_close,
	.describe = app_describe,
	.send = app_send,
};
