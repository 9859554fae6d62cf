/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The pipeline compiled for this process: a router that is fed frames and calls back with frames.
 */
#ifndef NDNXDP_DATAPATH_HOST_H
#define NDNXDP_DATAPATH_HOST_H

#include "user/datapath/tables.h"

struct host_router {
	struct tables tables;
	struct ndn_counters counters;
	struct ndn_face_counters *traffic; /* By face slot. */
};

/* The frame lasts until the call returns. The callee must not call host_receive() itself. */
typedef void (*host_transmit)(void *context, uint32_t ifindex, const uint8_t *frame, uint32_t len);

/* The router that the pipeline on this thread is running. */
extern _Thread_local struct host_router *host_current;

/* For the seed, see tables_init(). Time is the real clock until settings->clock_ns is set. */
int host_router_init(struct host_router *router, const struct table_sizes *sizes, uint64_t seed);
void host_router_free(struct host_router *router);

/* Runs one frame through the pipeline, and returns its outcome or NDN_PASS. */
enum ndn_reason host_receive(struct host_router *router, uint32_t ifindex, const uint8_t *frame,
			     uint32_t len, host_transmit transmit, void *context);

/* Puts a frame's Data in the store, though nobody has asked for it. */
void host_store(struct host_router *router, uint32_t ifindex, const uint8_t *frame, uint32_t len);

#endif
