// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/stream.h"

#include <errno.h>
#include <event2/buffer.h>
#include <math.h>
#include <unistd.h>

#include "user/agent/host_port.h"
#include "user/agent/part.h"
#include "user/agent/pit_share.h"
#include "user/mgmt/dispatch.h"
#include "user/util/log.h"

#define PACKET_MAX (NDN_FRAME_MAX - sizeof(struct ndn_host_header))
#define INPUT_BYTES 65536
#define OUTPUT_BYTES_MAX (4 << 20)
#define OUTPUT_BYTES_FAIR (64 << 10) /* What a peer may queue even when the total is used up. */
#define OUTPUT_BYTES_TOTAL (64 << 20)
#define TURN_NS 1000000 /* After this the other peers are served. */
#define DRAIN_EVERY 32

struct streams {
	uint64_t queued_bytes, dropped, marked, rubbish;
};

struct stream {
	struct agent *agent;
	struct face *face;
	struct streams *all;
	void (*ended)(struct agent *agent, struct face *face);
	struct event *readable, *writable, *next_turn;
	struct evbuffer *output;
	uint64_t mark_due_ns; /* 0 while the queue is short. */
	unsigned int marks;
	bool warned, dismissed;
	size_t pending; /* Bytes of input that have not been handled. */
	uint8_t input[INPUT_BYTES];
};

static const struct part_counter counters[] = {
	{ "stream_queued_bytes", "Bytes that wait for applications and TCP peers to read them",
	  offsetof(struct streams, queued_bytes), true },
	{ "stream_overflows", "Packets dropped because an application or TCP peer read too slowly",
	  offsetof(struct streams, dropped), false },
	{ "stream_congestion_marks",
	  "Congestion marks set on packets for applications and TCP peers",
	  offsetof(struct streams, marked), false },
	{ "stream_framing_errors",
	  "Connections closed for sending something other than NDN packets",
	  offsetof(struct streams, rubbish), false },
	{ 0 },
};

static const struct agent_part streams_part = {
	.state_size = sizeof(struct streams),
	.counters = counters,
};
AGENT_PART(streams_part);

static bool output_has_room(struct stream *stream, size_t len)
{
	size_t wanted = evbuffer_get_length(stream->output) + len;

	if (wanted <= OUTPUT_BYTES_FAIR ||
	    (wanted <= OUTPUT_BYTES_MAX && stream->all->queued_bytes < OUTPUT_BYTES_TOTAL))
		return true;
	if (!stream->warned)
		log_info("face %lu reads too slowly; packets for it are being dropped",
			 (unsigned long)stream->face->id);
	stream->warned = true;
	stream->all->dropped++;
	return false;
}

/* CoDel's schedule, as in NFD: marks come ever closer while the queue stays long. */
static bool mark_is_due(struct stream *stream)
{
	const struct face_options *options = &stream->face->options;
	uint64_t interval_ns = options->marking_interval_ns ?: STREAM_MARKING_INTERVAL_NS, now_ns;

	if (options->no_marking ||
	    evbuffer_get_length(stream->output) <=
		    (options->marking_threshold_bytes ?: STREAM_MARKING_THRESHOLD_BYTES)) {
		stream->mark_due_ns = stream->marks = 0;
		return false;
	}
	now_ns = monotonic_ns();
	if (now_ns < stream->mark_due_ns)
		return false;
	stream->mark_due_ns = now_ns + (uint64_t)((double)interval_ns / sqrt(++stream->marks));
	return stream->marks > 1;
}

/* Peers take 8800 bytes with the link headers and close the connection on more. */
static struct span packet_rewrap(struct span wire, bool mark, struct tlv_writer *w)
{
	struct link_headers link;
	struct span packet;

	if (message_unwrap(wire, &link, &packet) || !packet.data)
		return wire;
	link.congestion_mark = link.congestion_mark ?: mark;
	message_wrap(w, &link, packet);
	if (!w->overflow)
		return tlv_written(w);
	if (wire.len <= NDN_PACKET_MAX)
		return wire;
	return link.nack ? (struct span){ 0 } : packet;
}

/* Writing waits for the end of this round of the loop, so that one call carries many packets. */
void stream_send(UNUSED struct agent *agent, struct face *face, struct span packet)
{
	struct stream *stream = face->stream;
	uint8_t buffer[NDN_PACKET_MAX];
	bool mark;

	if (!stream || !output_has_room(stream, packet.len))
		return;
	mark = mark_is_due(stream);
	if (mark || packet.len > NDN_PACKET_MAX)
		packet = packet_rewrap(packet, mark, &TLV_WRITER(buffer));
	if (!packet.len || evbuffer_add(stream->output, packet.data, packet.len))
		return;
	stream->all->marked += mark;
	stream->all->queued_bytes += packet.len;
	if (!event_pending(stream->writable, EV_WRITE, NULL))
		event_active(stream->writable, EV_WRITE, 0);
}

static void on_writable(int fd, UNUSED short what, void *context)
{
	struct stream *stream = context;
	size_t before = evbuffer_get_length(stream->output);

	/* A peer that has left may still have packets waiting, so closing is the reader's job. */
	if (before && evbuffer_write(stream->output, fd) < 0 && errno != EAGAIN)
		evbuffer_drain(stream->output, before);
	stream->all->queued_bytes -= before - evbuffer_get_length(stream->output);
	if (evbuffer_get_length(stream->output))
		event_add(stream->writable, NULL);
}

static void packet_receive(struct stream *stream, struct span packet)
{
	struct agent *agent = stream->agent;
	struct face *face = stream->face;

	if (face_is_local(face) && mgmt_handle(agent, face, packet))
		return;
	if (pit_share_admit(agent, face, packet))
		host_port_inject(agent, face, packet);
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

/* Returns -EAGAIN for more input, -EBADMSG for rubbish, and 0 if the turn ended first. */
static int input_consume(struct stream *stream)
{
	struct span input = { stream->input, stream->pending }, packet;
	uint64_t end_ns = monotonic_ns() + TURN_NS;
	int err;

	for (unsigned int count = 1; !(err = packet_take(&input, &packet)); count++) {
		packet_receive(stream, packet);
		if (count % DRAIN_EVERY == 0)
			host_port_drain(stream->agent);
		if (stream->dismissed || monotonic_ns() > end_ns)
			break;
	}
	host_port_drain(stream->agent);
	memmove(stream->input, input.data, input.len);
	stream->pending = input.len;
	return err;
}

static void on_turn(UNUSED_EVENT, void *context)
{
	struct stream *stream = context;
	int err = input_consume(stream);

	if (stream->dismissed) {
		on_writable(event_get_fd(stream->writable), EV_WRITE, stream);
		face_destroy(stream->agent, stream->face);
	} else if (err == -EAGAIN) {
		event_add(stream->readable, NULL);
	} else if (!err) {
		event_del(stream->readable);
		evtimer_add(stream->next_turn, &(struct timeval){ 0 });
	} else {
		/* A peer that does this over and over must not fill the log. */
		if (!(stream->all->rubbish & (stream->all->rubbish + 1)))
			log_info(
				"face %lu sent something that is no NDN packet; closing its connection",
				(unsigned long)stream->face->id);
		stream->all->rubbish++;
		stream->ended(stream->agent, stream->face);
	}
}

static void on_readable(int fd, short what, void *context)
{
	struct stream *stream = context;
	ssize_t len = read(fd, stream->input + stream->pending, INPUT_BYTES - stream->pending);

	if (len > 0) {
		stream->pending += len;
		on_turn(fd, what, stream);
	} else if (!len || errno != EAGAIN) {
		stream->ended(stream->agent, stream->face);
	}
}

int stream_open(struct agent *agent, struct face *face, int fd,
		void (*ended)(struct agent *agent, struct face *face))
{
	struct stream *stream = face->stream = malloc(sizeof(*stream));

	if (!stream) {
		close(fd);
		return agent_no_memory();
	}
	/* The input buffer stays untouched, so an idle peer costs little. */
	memset(stream, 0, offsetof(struct stream, input));
	stream->agent = agent;
	stream->face = face;
	stream->all = part_state(agent, &streams_part);
	stream->ended = ended;
	stream->readable = agent_watch(agent, fd, on_readable, stream);
	stream->writable = event_new(agent->events, fd, EV_WRITE, on_writable, stream);
	stream->next_turn = evtimer_new(agent->events, on_turn, stream);
	stream->output = evbuffer_new();
	if (stream->readable && stream->writable && stream->next_turn && stream->output)
		return 0;
	stream_close(agent, face);
	return agent_no_memory();
}

void stream_close(struct agent *agent, struct face *face)
{
	/* At the agent's end, the part may have gone first. */
	struct streams *all = part_state(agent, &streams_part);
	struct stream *stream = face->stream;

	if (!stream)
		return;
	agent_event_free(stream->next_turn);
	agent_event_free(stream->writable);
	agent_unwatch(stream->readable);
	if (stream->output && all)
		all->queued_bytes -= evbuffer_get_length(stream->output);
	if (stream->output)
		evbuffer_free(stream->output);
	free(stream);
	face->stream = NULL;
}

void stream_dismiss(struct face *face)
{
	face->stream->dismissed = true;
}
