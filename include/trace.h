/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the data path tells "ndnxdp trace", through a ring buffer. */
#ifndef NDNXDP_TRACE_H
#define NDNXDP_TRACE_H

#include <linux/types.h>

#include "include/limits.h"

#define NDN_TRACE_RING_BYTES (1 << 20)
#define NDN_TRACE_OUTPUTS 8

struct ndn_trace_filter {
	__u64 until_ns; /* 0 is off. The reader renews it, so tracing ends if the reader dies. */
	__u64 prefix_hash;
	__u32 prefix_len; /* 0: any packet, also one without a name. */
	__u32 face;	  /* 0: any. */
};

/* The frame follows, and then the value of the Name. */
struct ndn_trace_record {
	__u64 time_ns;
	__u16 frame_len;
	__u16 name_len;
	__u16 face;
	__u8 sent; /* The frame is leaving because of the last one that this CPU received. */
	__u8 by_xdp;
	__u8 kind; /* enum ndn_packet_kind, or NDN_KIND_COUNT if the frame holds no whole packet. */
	__u8 outcome; /* enum ndn_reason. For a frame that is leaving, NDN_OK or why it does not. */
	__u16 output_count;
	__u16 outputs[NDN_TRACE_OUTPUTS];
	__u8 unused[28];
};
_Static_assert(sizeof(struct ndn_trace_record) == 64, "layout is shared with the data path");

#endif
