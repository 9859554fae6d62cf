// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/apps/uplink.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "user/ndn/mgmt.h"
#include "user/util/log.h"
#include "user/util/signals.h"

#define INPUT_SIZE (64 << 10)
#define OUTPUT_SIZE (256 << 10)
#define COMMAND_TIMEOUT_MS 10000

struct uplink {
	int fd, signal_fd;
	uplink_handler *handler;
	void *context;
	uint32_t nonce;
	struct span unread; /* Within "input". */
	size_t queued;
	uint8_t input[INPUT_SIZE];
	uint8_t output[OUTPUT_SIZE];
};

int uplink_adopt(struct uplink **uplink, int fd)
{
	struct uplink *new = calloc(1, sizeof(*new));

	if (!new) {
		close(fd);
		return fail(-ENOMEM, "out of memory");
	}
	new->fd = fd;
	new->signal_fd = -1;
	new->nonce = arc4random();
	new->unread.data = new->input;
	*uplink = new;
	return 0;
}

void uplink_close(struct uplink *uplink)
{
	if (uplink->signal_fd >= 0)
		close(uplink->signal_fd);
	close(uplink->fd);
	free(uplink);
}

void uplink_set_handler(struct uplink *uplink, uplink_handler *handler, void *context)
{
	uplink->handler = handler;
	uplink->context = context;
}

int uplink_catch_signals(struct uplink *uplink)
{
	if (uplink->signal_fd < 0)
		uplink->signal_fd = signals_catch();
	return uplink->signal_fd < 0 ? uplink->signal_fd : 0;
}

static struct tlv_writer queue_open(struct uplink *uplink)
{
	return (struct tlv_writer){ uplink->output, OUTPUT_SIZE, uplink->queued, false };
}

static void queue_close(struct uplink *uplink, const struct tlv_writer *w)
{
	if (!w->overflow)
		uplink->queued = w->len;
}

void uplink_send(struct uplink *uplink, const struct message *message)
{
	struct tlv_writer w = queue_open(uplink);

	message_encode(&w, message);
	queue_close(uplink, &w);
}

void uplink_send_packet(struct uplink *uplink, const struct link_headers *link, struct span packet)
{
	struct tlv_writer w = queue_open(uplink);

	message_wrap(&w, link, packet);
	queue_close(uplink, &w);
}

uint32_t uplink_express(struct uplink *uplink, const struct interest *interest)
{
	struct message message = { .kind = MESSAGE_INTEREST, .interest = *interest };

	/* Counting on from a random start is as unlikely to meet another consumer's nonce. */
	message.interest.has_nonce = true;
	message.interest.nonce = ++uplink->nonce;
	uplink_send(uplink, &message);
	return uplink->nonce;
}

static int connection_lost(int err)
{
	if (err == EAGAIN || err == EINTR)
		return 0;
	return fail(-ECONNRESET, "lost the connection to the forwarder (%s); check that it runs",
		    err ? strerror(err) : "it closed the socket");
}

static int flush(struct uplink *uplink)
{
	ssize_t sent;

	if (!uplink->queued)
		return 0;
	sent = send(uplink->fd, uplink->output, uplink->queued, MSG_DONTWAIT | MSG_NOSIGNAL);
	if (sent < 0)
		return connection_lost(errno);
	uplink->queued -= sent;
	memmove(uplink->output, uplink->output + sent, uplink->queued);
	return 0;
}

static int fill(struct uplink *uplink)
{
	size_t kept = uplink->unread.len;
	ssize_t got;

	uplink->unread.data = memmove(uplink->input, uplink->unread.data, kept);
	got = recv(uplink->fd, uplink->input + kept, INPUT_SIZE - kept, MSG_DONTWAIT);
	if (got <= 0)
		return connection_lost(got ? errno : 0);
	uplink->unread.len += got;
	return 0;
}

/* Input waits while the answers to it might not fit. */
static bool is_backed_up(const struct uplink *uplink)
{
	return uplink->queued > OUTPUT_SIZE / 2;
}

/* Returns once there may be more to do. */
static int exchange(struct uplink *uplink, uint64_t deadline_ns)
{
	struct pollfd fds[] = { { uplink->fd, 0, 0 }, { uplink->signal_fd, POLLIN, 0 } };
	uint64_t now = monotonic_ns(), left = deadline_ns > now ? deadline_ns - now : 0;
	struct timespec timeout = { left / 1000000000, left % 1000000000 };
	bool was_backed_up = is_backed_up(uplink);
	int err = flush(uplink);

	if (err || was_backed_up != is_backed_up(uplink))
		return err;
	fds[0].events = (was_backed_up ? 0 : POLLIN) | (uplink->queued ? POLLOUT : 0);
	if (ppoll(fds, ARRAY_SIZE(fds), &timeout, NULL) < 0)
		return connection_lost(errno);
	if (fds[1].revents)
		return -EINTR;
	if (!fds[0].revents)
		return -ETIME;
	return fds[0].revents & ~POLLOUT && !was_backed_up ? fill(uplink) : 0;
}

/* Returns -EAGAIN when no Data or Nack is in the buffer. */
static int take_reply(struct uplink *uplink, struct message *message)
{
	while (!is_backed_up(uplink)) {
		struct tlv_element element;
		int err = tlv_take(&uplink->unread, &element);

		if (err == -EAGAIN && uplink->unread.len < NDN_FRAME_MAX)
			break;
		if (err)
			return fail(
				-EPROTO,
				"the socket's other end does not speak NDN; name a forwarder's with --socket");
		if (message_decode(element.whole, message))
			continue;
		if (message->kind == MESSAGE_DATA || message->kind == MESSAGE_NACK)
			return 0;
		if (message->kind == MESSAGE_INTEREST && uplink->handler)
			err = uplink->handler(uplink, message, uplink->context);
		if (err)
			return err;
	}
	return -EAGAIN;
}

int uplink_receive(struct uplink *uplink, uint64_t deadline_ns, struct message *message)
{
	/* One last look after the deadline: a reply may have waited while this process did not run.
	 */
	for (bool late = false;;) {
		int err = take_reply(uplink, message);

		if (err != -EAGAIN)
			return err;
		if (late)
			return -ETIME;
		late = monotonic_ns() >= deadline_ns;
		err = exchange(uplink, deadline_ns);
		if (err)
			return err;
	}
}

static int check_response(const struct message *reply, struct span prefix)
{
	struct mgmt_response response;

	if (reply->kind == MESSAGE_NACK || mgmt_response_decode(reply->data.content, &response))
		return fail(-EPROTO,
			    "cannot register %s: the forwarder lacks NFD's rib/register command",
			    NAME_URI(prefix));
	if (response.status != MGMT_OK)
		return fail(-EPERM, "the forwarder refused to register %s: %.*s (%" PRIu64 ")",
			    NAME_URI(prefix), (int)response.text.len, response.text.data,
			    response.status);
	return 0;
}

static int await_response(struct uplink *uplink, struct span command, struct span prefix)
{
	uint64_t deadline_ns = monotonic_ns() + COMMAND_TIMEOUT_MS * NS_PER_MS;
	struct message reply;
	int err;

	while (!(err = uplink_receive(uplink, deadline_ns, &reply)))
		if (name_starts_with(reply.kind == MESSAGE_DATA ? reply.data.name
								: reply.interest.name,
				     command))
			return check_response(&reply, prefix);
	if (err != -ETIME)
		return err;
	return fail(-ETIMEDOUT,
		    "cannot register %s: the forwarder did not answer in %d s; check that it runs",
		    NAME_URI(prefix), COMMAND_TIMEOUT_MS / 1000);
}

int uplink_register(struct uplink *uplink, struct span prefix)
{
	const struct mgmt_command command = { .module = SPAN_LITERAL("rib"),
					      .verb = SPAN_LITERAL("register"),
					      .parameters.name = prefix };
	uint8_t name_bytes[NDN_PACKET_MAX];
	struct tlv_writer name = TLV_WRITER(name_bytes), queue = queue_open(uplink);
	struct interest interest = {
		.must_be_fresh = true,
		.has_nonce = true,
		.nonce = ++uplink->nonce,
		.has_lifetime = true,
		.lifetime_ms = COMMAND_TIMEOUT_MS,
	};

	mgmt_command_encode(&name, &command);
	interest.name = tlv_written(&name);
	interest_encode_signed(&queue, &interest, unix_time_ms());
	queue_close(uplink, &queue);
	return await_response(uplink, interest.name, prefix);
}
