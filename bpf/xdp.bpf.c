// SPDX-License-Identifier: GPL-2.0-or-later
/* The XDP entry points: every packet that yields at most one frame which XDP can send. */
#include "bpf/cpu_steer.h"
#include "bpf/xdp_frame.h"

static __always_inline int xdp_send(struct xdp_md *ctx, struct work *w, enum ndn_reason outcome)
{
	enum ndn_reason reason = send_prepare(w, 0);

	if (!reason)
		reason = xdp_write(ctx, w);
	if (reason == NDN_DEFER)
		return XDP_PASS;
	send_done(w, 0, reason);
	entry_trace_received(w, outcome);
	entry_trace_sent(xdp_load, ctx, w, w->outputs[0].face, reason);
	if (reason)
		return XDP_DROP;
	return w->frame.ifindex == w->tx_ifindex ? XDP_TX : (int)bpf_redirect(w->frame.ifindex, 0);
}

static __always_inline int xdp_run(struct xdp_md *ctx, const bool steered)
{
	const struct ndn_settings *settings = settings_get();
	__u32 len = bpf_xdp_get_buff_len(ctx);
	struct work *w = work_get();
	enum ndn_reason outcome;
	int verdict = XDP_DROP, cpu;

	/* Multi-buffer frames are TC's. */
	if (!w || len != ctx->data_end - ctx->data)
		return XDP_PASS;
	work_begin(w, ctx->ingress_ifindex, len, true);
	w->tx_ifindex = steered ? 0 : w->ifindex;
	outcome = entry_receive(xdp_peek, xdp_load, ctx, w, settings);
	if (!outcome && !steered && settings->steer.count &&
	    (cpu = cpu_steer_choose(w)) != STEER_HERE) {
		counter_add(NDN_CPU_STEERED);
		return (int)bpf_redirect_map(&ndn_cpus, cpu, XDP_PASS);
	}
	outcome = outcome ?: pipeline_run(w);
	if (outcome == NDN_PASS || outcome == NDN_DEFER)
		return XDP_PASS;
	if (w->packet.outputs)
		verdict = xdp_send(ctx, w, outcome);
	else
		entry_trace_received(w, outcome);
	if (verdict != XDP_PASS)
		pipeline_finish(w, outcome);
	return verdict;
}

SEC("xdp")
int ndnxdp_xdp(struct xdp_md *ctx)
{
	return xdp_run(ctx, false);
}

/* Runs on the CPU that steering chose, where XDP_TX does not exist. It is loaded on demand. */
SEC("?xdp/cpumap")
int ndnxdp_steered(struct xdp_md *ctx)
{
	counter_add(NDN_CPU_ARRIVED);
	return xdp_run(ctx, true);
}

char ndnxdp_license[] SEC("license") = "GPL";
