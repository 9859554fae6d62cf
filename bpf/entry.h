/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the XDP and TC entry points share: moving bytes between a kernel packet and the work. */
#ifndef NDNXDP_BPF_ENTRY_H
#define NDNXDP_BPF_ENTRY_H

#include "bpf/pipeline.h"
#include "bpf/receive.h"
#include "bpf/send.h"
#include "bpf/trace.h"

#define ENTRY_SHORT_MAX 128 /* A frame that is loaded in one go, as most Interests are. */

NDN_PERCPU_MAP(scratch, struct work)

static __always_inline struct work *work_get(void)
{
	return scratch_at(0);
}

/* These wrap a program type's helpers for loading and storing bytes. */
typedef long (*entry_copy)(void *ctx, __u32 offset, void *bytes, __u32 len);

/*
 * Linux 6.1 accepts a helper's length only if it can see that it is neither 0 nor too large,
 * and does not learn the first from a comparison with 0. Adding 1 last shows both.
 */
static __always_inline long entry_move(entry_copy copy, void *ctx, __u32 offset, void *bytes,
				       __u32 len, const __u64 max)
{
	__u64 less_one = opaque((__u64)len - 1);

	if (!len)
		return 0;
	return less_one < max ? copy(ctx, offset, bytes, less_one + 1) : -1;
}

static __always_inline void entry_capture(entry_copy load, void *ctx, __u32 len)
{
	struct trace_scratch *scratch = trace_scratch_at(0);

	if (scratch)
		scratch->record.frame_len =
			entry_move(load, ctx, 0, scratch->bytes, len, NDN_FRAME_MAX) ? 0 : len;
}

static __always_inline void entry_trace_received(struct work *w, enum ndn_reason outcome)
{
	if (w->packet.traced)
		trace_received(w, outcome);
}

static __always_inline void entry_trace_sent(entry_copy load, void *ctx, struct work *w, __u32 face,
					     enum ndn_reason reason)
{
	if (!w->packet.traced)
		return;
	entry_capture(load, ctx, w->frame.len);
	trace_sent(w, face, reason);
}

/* Other traffic costs only a look at its headers. "peek" loads up to ENTRY_SHORT_MAX bytes. */
static __always_inline enum ndn_reason entry_receive(entry_copy peek, entry_copy load, void *ctx,
						     struct work *w,
						     const struct ndn_settings *settings)
{
	__u32 len = w->frame_len;
	__u8 *frame = w->buffer + WORK_FRAME_AT;
	enum ndn_reason reason;

	if (len <= ENTRY_SHORT_MAX ? peek(ctx, 0, frame, len) : peek(ctx, 0, frame, WORK_PEEK))
		return NDN_PASS;
	reason = receive_identify(w);
	if (settings->trace.until_ns && reason != NDN_PASS) {
		w->packet.traced = true;
		entry_capture(load, ctx, w->frame_len);
	}
	if (reason || w->frame_len <= ENTRY_SHORT_MAX)
		return reason;
	return entry_move(load, ctx, WORK_PEEK, frame + WORK_PEEK, w->frame_len - WORK_PEEK,
			  NDN_FRAME_MAX - WORK_PEEK)
		       ? NDN_INTERNAL
		       : NDN_OK;
}

#endif
