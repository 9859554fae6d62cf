/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads what the data path traces. One reader at a time. Errors are reported. */
#ifndef NDNXDP_DATAPATH_TRACE_H
#define NDNXDP_DATAPATH_TRACE_H

#include "user/datapath/kernel.h"
#include "user/ndn/tlv.h"

/* The spans last until the handler returns. Frames of the host port begin with its header. */
struct trace_event {
	const struct ndn_trace_record *record; /* Its time is CLOCK_MONOTONIC's. */
	struct span frame;
	struct span name;
};

/* Returns 0 to go on, or a negative errno, which trace_poll() then returns. */
typedef int (*trace_handler)(void *context, const struct trace_event *event);

struct trace;

/* An empty prefix and face slot 0 select all. A face selects what arrives on it or leaves by it. */
struct trace *trace_open(struct kernel *kernel, const char *state, struct span prefix,
			 uint16_t face, trace_handler handler, void *context);

/* Waits up to 200 ms and hands over what has come. Tracing ends unless this is called often. */
int trace_poll(struct trace *trace);
void trace_close(struct trace *trace);

#endif
