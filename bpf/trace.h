/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Copies packets and decisions to user space, which tcpdump cannot do for XDP. Kernel only. */
#ifndef NDNXDP_BPF_TRACE_H
#define NDNXDP_BPF_TRACE_H

#include "bpf/work.h"

/* The entry point fills in "bytes" with the frame, and the functions below do the rest. */
struct trace_scratch {
	struct ndn_trace_record record;
	__u8 bytes[WORK_SPAN + NDN_NAME_MAX];
};

NDN_PERCPU_MAP(trace_scratch, struct trace_scratch)

/* Reports the arrival, or clears packet.traced if the filter leaves it out. */
int trace_received(struct work *w, __u32 outcome);

/* Reports w->frame, or with a reason that an output was dropped. */
int trace_sent(struct work *w, __u32 face, __u32 reason);

#endif
