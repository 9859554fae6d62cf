/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The forwarding pipeline. Each stage returns the packet's outcome, or NDN_DEFER. */
#ifndef NDNXDP_BPF_PIPELINE_H
#define NDNXDP_BPF_PIPELINE_H

#include "bpf/work.h"

/* Takes a frame that receive_identify() accepted, and leaves a list of outputs. */
int pipeline_run(struct work *w);

/* Counts the packet. The entry point calls this once, unless it passes the frame on. */
int pipeline_finish(struct work *w, __u32 outcome);

int pipeline_interest(struct work *w);
int pipeline_data(struct work *w);
int pipeline_nack(struct work *w);

#endif
