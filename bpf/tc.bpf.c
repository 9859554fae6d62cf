// SPDX-License-Identifier: GPL-2.0-or-later
/* The TC entry point: the packets that XDP left, and those from the agent. */
#include <linux/pkt_cls.h>

#include "bpf/entry.h"
#include "bpf/output.h"

/* More than the headers up to a UDP checksum. */
#define OFFLOAD_CUT 64

int tc_transmit(struct __sk_buff *skb, struct work *w, __u32 face);
int tc_send(struct __sk_buff *skb, struct work *w, __u32 index);

static __always_inline long tc_load(void *ctx, __u32 offset, void *bytes, __u32 len)
{
	return bpf_skb_load_bytes(ctx, offset, bytes, len);
}

static __always_inline long tc_peek(void *ctx, __u32 offset, void *bytes, __u32 len)
{
	return entry_move(tc_load, ctx, offset, bytes, len, ENTRY_SHORT_MAX);
}

static __always_inline long tc_store(void *ctx, __u32 offset, void *bytes, __u32 len)
{
	return bpf_skb_store_bytes(ctx, offset, bytes, len, BPF_F_RECOMPUTE_CSUM);
}

/*
 * An skb from an offloading sender still asks the next device to write a checksum, which would
 * land in the middle of our frame. No helper withdraws that request, but the kernel forgets it
 * when the place is cut off. Putting the room back keeps the skb's header offsets valid.
 */
static __always_inline long tc_cancel_offload(struct __sk_buff *skb)
{
	return bpf_skb_change_tail(skb, 2 * OFFLOAD_CUT, 0) ?: bpf_skb_adjust_room(skb, -OFFLOAD_CUT, BPF_ADJ_ROOM_MAC, 0) ?: bpf_skb_adjust_room(skb, OFFLOAD_CUT, BPF_ADJ_ROOM_MAC, 0);
}

static __always_inline enum ndn_reason tc_write(struct __sk_buff *skb, struct work *w)
{
	const struct frame *frame = &w->frame;
	__u32 used = frame->head_len + range_len(frame->body);

	if (w->packet.sum_offloaded && tc_cancel_offload(skb))
		return NDN_NO_ROOM;
	w->packet.sum_offloaded = false;
	if (bpf_skb_change_tail(skb, frame->len, 0) ||
	    entry_move(tc_store, skb, 0, send_head(w), frame->head_len, WORK_HEAD) ||
	    entry_move(tc_store, skb, frame->head_len, work_at(w, frame->body.at),
		       range_len(frame->body), NDN_PACKET_MAX) ||
	    entry_move(tc_store, skb, used, w->zeros, frame->len - used, sizeof(w->zeros)))
		return NDN_NO_ROOM;
	return NDN_OK;
}

NDN_GLOBAL int tc_transmit(struct __sk_buff *skb, struct work *w, __u32 face)
{
	enum ndn_reason reason;

	if (!w)
		return NDN_INTERNAL;
	reason = tc_write(skb, w);
	/* Unlike a plain redirect, this reports a device that refuses the frame. */
	if (!reason && bpf_clone_redirect(skb, w->frame.ifindex, 0))
		reason = NDN_SEND_FAILED;
	entry_trace_sent(tc_load, skb, w, face, reason);
	return reason;
}

NDN_GLOBAL int tc_send(struct __sk_buff *skb, struct work *w, __u32 index)
{
	enum ndn_reason reason;
	__u32 face;

	if (!w)
		return 0;
	reason = send_prepare(w, index);
	face = output_at(w, index)->face;
	if (reason && w->packet.traced)
		trace_sent(w, face, reason);
	for (int i = 0; i < NDN_FRAGMENTS_MAX && !reason; i++) {
		reason = tc_transmit(skb, w, face);
		if (!send_advance(w, index))
			break;
	}
	return send_done(w, index, reason);
}

SEC("tc")
int ndnxdp_tc(struct __sk_buff *skb)
{
	const struct ndn_settings *settings = settings_get();
	struct work *w = work_get();
	enum ndn_reason outcome;

	/* Merged datagrams go to the agent's socket, which takes them apart. */
	if (!w || skb->vlan_present || skb->gso_size)
		return TC_ACT_UNSPEC;
	work_begin(w, skb->ifindex, skb->len, false);
	outcome = entry_receive(tc_peek, tc_load, skb, w, settings) ?: pipeline_run(w);
	if (outcome == NDN_PASS)
		return TC_ACT_UNSPEC;
	entry_trace_received(w, outcome);
	for (__u32 i = 0; i < WORK_OUTPUTS && i < w->packet.outputs; i++)
		tc_send(skb, w, i);
	if (w->packet.signal_face && send_signal(w))
		tc_transmit(skb, w, w->packet.signal_face);
	pipeline_finish(w, outcome);
	return TC_ACT_STOLEN;
}
