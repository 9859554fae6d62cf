// SPDX-License-Identifier: GPL-2.0-or-later
/* The XDP entry point: every packet that yields at most one frame which XDP can send. */
#include "bpf/entry.h"

static __always_inline long xdp_load(void *ctx, __u32 offset, void *bytes, __u32 len)
{
	return bpf_xdp_load_bytes(ctx, offset, bytes, len);
}

static __always_inline long xdp_store(void *ctx, __u32 offset, void *bytes, __u32 len)
{
	return bpf_xdp_store_bytes(ctx, offset, bytes, len);
}

/* A frame that a socket sent over veth has no tailroom, but headroom enough for our headers. */
static __always_inline bool xdp_resize(struct xdp_md *ctx, const struct work *w)
{
	int growth = (int)(w->frame.len - w->frame_len);

	return !growth || !bpf_xdp_adjust_tail(ctx, growth) || !bpf_xdp_adjust_head(ctx, -growth);
}

static __always_inline int xdp_send(struct xdp_md *ctx, struct work *w)
{
	enum ndn_reason reason = send_prepare(w, 0);

	if (!reason && !xdp_resize(ctx, w)) {
		if (!w->packet.committed)
			return XDP_PASS;
		reason = NDN_NO_ROOM;
	}
	if (!reason && entry_write(xdp_store, ctx, w))
		reason = NDN_NO_ROOM;
	send_done(w, 0, reason);
	if (reason)
		return XDP_DROP;
	return w->frame.ifindex == w->ifindex ? XDP_TX : (int)bpf_redirect(w->frame.ifindex, 0);
}

SEC("xdp")
int ndnxdp_xdp(struct xdp_md *ctx)
{
	__u32 len = bpf_xdp_get_buff_len(ctx);
	struct work *w = work_get();
	enum ndn_reason outcome;
	int verdict = XDP_DROP;

	/* Multi-buffer frames are TC's. */
	if (!w || len != ctx->data_end - ctx->data)
		return XDP_PASS;
	work_begin(w, ctx->ingress_ifindex, len, true);
	outcome = entry_receive(xdp_load, ctx, w);
	if (outcome == NDN_PASS || outcome == NDN_DEFER)
		return XDP_PASS;
	if (w->packet.outputs)
		verdict = xdp_send(ctx, w);
	if (verdict != XDP_PASS)
		pipeline_finish(w, outcome);
	return verdict;
}

char ndnxdp_license[] SEC("license") = "GPL";
