/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The forwarding pipeline. Each stage returns the packet's outcome, or NDN_DEFER. */
#ifndef NDNXDP_BPF_PIPELINE_H
#define NDNXDP_BPF_PIPELINE_H

#include "bpf/work.h"

/* Fills in struct packet, for a frame that receive_identify() accepted. */
int pipeline_parse(struct work *w);

/* Counts the packet. The entry point calls this once, unless it passes the frame on. */
int pipeline_finish(struct work *w, __u32 outcome);

int pipeline_interest(struct work *w);
int pipeline_data(struct work *w);
int pipeline_nack(struct work *w);

/* Leaves a list of outputs. It is inline because BPF allows only eight stack frames. */
static __always_inline enum ndn_reason pipeline_run(struct work *w)
{
	enum ndn_reason reason = pipeline_parse(w);

	if (reason)
		return reason;
	if (w->packet.kind == NDN_INTEREST)
		return pipeline_interest(w);
	return w->packet.kind == NDN_DATA ? pipeline_data(w) : pipeline_nack(w);
}

#endif
