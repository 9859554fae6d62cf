// SPDX-License-Identifier: GPL-2.0-or-later
/* The least that can answer a consumer. A router's speed is given as a share of theirs. */
#include <linux/bpf.h>

#include <bpf/bpf_helpers.h>

#include "include/inet.h"
#include "include/wire.h"
#include "user/bench/layout.h"

#define NAME_AT (ETHER_HEADER_LEN + 4)

const volatile __u32 frame_len, name_len, slots;

/* Whole frames. The loader sets both sizes. */
struct {
	__uint(type, BPF_MAP_TYPE_ARRAY);
	__uint(map_flags, BPF_F_MMAPABLE);
	__uint(max_entries, 1);
	__uint(key_size, sizeof(__u32));
	__uint(value_size, 8);
} store SEC(".maps");

/* With one slot this is the floor, which writes one fixed Data. With more it is a bare store. */
SEC("xdp")
int reference_xdp(struct xdp_md *ctx)
{
	const __u8 *frame = (const __u8 *)(long)ctx->data, *end = (const __u8 *)(long)ctx->data_end;
	const __u32 len = name_len;
	__u32 slot = 0;
	void *data;

	if (frame + NAME_AT + len > end || load16(frame + ETHER_TYPE) != swap16(NDN_ETHERTYPE))
		return XDP_PASS;
	if (slots > 1)
		slot = hash_scale(bench_name_hash(frame + NAME_AT, len), slots);
	data = bpf_map_lookup_elem(&store, &slot);
	if (!data || bpf_xdp_adjust_tail(ctx, (int)(frame_len - (end - frame))) ||
	    bpf_xdp_store_bytes(ctx, 0, data, frame_len))
		return XDP_DROP;
	return XDP_TX;
}

char reference_license[] SEC("license") = "GPL";
