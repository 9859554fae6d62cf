// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/host.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "bpf/pipeline.h"
#include "bpf/receive.h"
#include "bpf/send.h"
#include "maps/cs.h"
#include "user/util/log.h"

_Thread_local struct host_router *host_current;
static _Thread_local struct work scratch;

int host_router_init(struct host_router *router, const struct table_sizes *sizes, uint64_t seed)
{
	int err;

	memset(router, 0, sizeof(*router));
	err = tables_alloc(&router->tables, sizes, seed);
	if (err)
		return err;
	router->traffic = calloc(router->tables.faces_count, sizeof(*router->traffic));
	if (router->traffic)
		return 0;
	tables_free(&router->tables);
	return fail(-ENOMEM, "out of memory for a router's counters");
}

void host_router_free(struct host_router *router)
{
	tables_free(&router->tables);
	free(router->traffic);
	router->traffic = NULL;
}

static void frame_transmit(struct work *w, host_transmit transmit, void *context)
{
	const struct frame *frame = &w->frame;
	uint8_t bytes[NDN_FRAME_MAX];

	memset(bytes, 0, ETHER_FRAME_MIN);
	memcpy(bytes, send_head(w), frame->head_len);
	memcpy(bytes + frame->head_len, work_at(w, frame->body.at), range_len(frame->body));
	transmit(context, frame->ifindex, bytes, frame->len);
}

static void host_send(struct work *w, uint32_t index, host_transmit transmit, void *context)
{
	enum ndn_reason reason = send_prepare(w, index);

	for (bool more = !reason; more; more = w->frame.count > 1 && send_advance(w, index))
		frame_transmit(w, transmit, context);
	send_done(w, index, reason);
}

enum ndn_reason host_receive(struct host_router *router, uint32_t ifindex, const uint8_t *frame,
			     uint32_t len, host_transmit transmit, void *context)
{
	struct work *w = &scratch;
	enum ndn_reason outcome;

	host_current = router;
	work_begin(w, ifindex, len, false);
	memcpy(w->buffer + WORK_FRAME_AT, frame, len < NDN_FRAME_MAX ? len : NDN_FRAME_MAX);
	outcome = receive_identify(w);
	if (!outcome)
		outcome = pipeline_run(w);
	if (outcome == NDN_PASS)
		return outcome;
	for (uint32_t i = 0; i < w->packet.outputs; i++)
		host_send(w, i, transmit, context);
	if (w->packet.signal_face && send_signal(w))
		frame_transmit(w, transmit, context);
	pipeline_finish(w, outcome);
	return outcome;
}

void host_store(struct host_router *router, uint32_t ifindex, const uint8_t *frame, uint32_t len)
{
	struct work *w = &scratch;

	host_current = router;
	work_begin(w, ifindex, len, false);
	memcpy(w->buffer + WORK_FRAME_AT, frame, len < NDN_FRAME_MAX ? len : NDN_FRAME_MAX);
	if (!receive_identify(w) && !pipeline_parse(w) && w->packet.kind == NDN_DATA)
		cs_store(w, true);
}
