/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads and writes frames for the generator, alike in XDP and in TC. */
#ifndef NDNXDP_BENCH_FRAME_BPF_H
#define NDNXDP_BENCH_FRAME_BPF_H

#include <linux/bpf.h>
#include <stdbool.h>

#include <bpf/bpf_helpers.h>

#include "include/inet.h"
#include "include/limits.h"
#include "include/wire.h"
#include "user/bench/layout.h"

#define FRAME_WIDE_FIELDS 5 /* Link headers with types of three bytes. */

const volatile struct bench_config config;

/* "xdp" is a constant wherever this is used, so each program keeps only its own half. */
struct frame {
	void *ctx;
	bool xdp;
};

/* What the link headers say. */
struct reading {
	const __u8 *body, *token;
	__u32 body_len;
	bool nack, later_fragment, more_fragments;
};

static __always_inline __u8 *frame_start(struct frame f)
{
	return (__u8 *)(long)(f.xdp ? ((volatile struct xdp_md *)f.ctx)->data
				    : ((volatile struct __sk_buff *)f.ctx)->data);
}

static __always_inline __u8 *frame_end(struct frame f)
{
	return (__u8 *)(long)(f.xdp ? ((volatile struct xdp_md *)f.ctx)->data_end
				    : ((volatile struct __sk_buff *)f.ctx)->data_end);
}

/* The barrier keeps clang from doing 32-bit sums on the pointers, which the verifier refuses. */
static __always_inline __u32 frame_offset(struct frame f, const __u8 *at)
{
	__u64 offset = at - frame_start(f);

	barrier_var(offset);
	return offset;
}

static __always_inline __u32 frame_len(struct frame f)
{
	return f.xdp ? frame_offset(f, frame_end(f)) : ((struct __sk_buff *)f.ctx)->len;
}

/* The frame's start, if that many bytes can be reached from it. */
static __always_inline __u8 *frame_bytes(struct frame f, __u32 len)
{
	__u8 *start = frame_start(f);

	return start + len > frame_end(f) ? NULL : start;
}

static __always_inline long frame_resize(struct frame f, __u32 len)
{
	return f.xdp ? bpf_xdp_adjust_tail(f.ctx, (int)(len - frame_len(f)))
		     : bpf_skb_change_tail(f.ctx, len, 0);
}

static __always_inline long frame_load(struct frame f, __u32 at, void *to, __u32 len)
{
	return f.xdp ? bpf_xdp_load_bytes(f.ctx, at, to, len)
		     : bpf_skb_load_bytes(f.ctx, at, to, len);
}

static __always_inline long frame_store(struct frame f, __u32 at, void *from, __u32 len)
{
	return f.xdp ? bpf_xdp_store_bytes(f.ctx, at, from, len)
		     : bpf_skb_store_bytes(f.ctx, at, from, len, 0);
}

/* Whether a frame is of the kind that this end sends and, over UDP, comes from its peer. */
static __always_inline bool frame_is_ours(const __u8 *frame, const __u8 *own, __u32 header_len)
{
	const __u8 *ip = frame + ETHER_HEADER_LEN, *own_ip = own + ETHER_HEADER_LEN;
	const __u32 udp_at = header_len - UDP_HEADER_LEN;

	if (load16(frame + ETHER_TYPE) != load16(own + ETHER_TYPE))
		return false;
	if (header_len == ETHER_HEADER_LEN)
		return true;
	if (load16(frame + udp_at + UDP_DESTINATION) != swap16(NDN_UDP_PORT))
		return false;
	if (udp_at == ETHER_HEADER_LEN + IPV4_HEADER_LEN)
		return ip[IPV4_PROTOCOL] == IP_PROTOCOL_UDP &&
		       load32(ip + IPV4_SOURCE) == load32(own_ip + IPV4_DESTINATION);
	return ip[IPV6_NEXT_HEADER] == IP_PROTOCOL_UDP &&
	       load64(ip + IPV6_SOURCE + 8) == load64(own_ip + IPV6_DESTINATION + 8);
}

/* Steps over a short link header of this type, if it is next, and keeps its value's first byte. */
static __always_inline const __u8 *field_skip(const __u8 *at, const __u8 *end, __u8 type,
					      __u32 *value)
{
	if (at + 3 > end || at[0] != type)
		return at;
	*value = at[2];
	return at + 2 + at[1];
}

/* NDNLP puts its headers in the order of their types, and the fragment last. */
static __always_inline bool link_read(const __u8 *at, const __u8 *end, struct reading *r)
{
	__u32 index = 0, count = 1, unused;

	at += at[1] == TLV_TWO_BYTES ? 4 : 2;
	at = field_skip(at, end, LP_SEQUENCE, &unused);
	at = field_skip(at, end, LP_FRAG_INDEX, &index);
	at = field_skip(at, end, LP_FRAG_COUNT, &count);
	r->later_fragment = index;
	r->more_fragments = index + 1 < count;
	r->token = at;
	at = field_skip(at, end, LP_PIT_TOKEN, &unused);
	for (int i = 0; i < FRAME_WIDE_FIELDS; i++) {
		if (at + 4 > end || at[0] != TLV_TWO_BYTES)
			break;
		r->nack |= load16(at + 1) == swap16(LP_NACK);
		at += 4 + at[3];
	}
	barrier_var(at);
	if (at + 2 > end || at[0] != LP_FRAGMENT)
		return false;
	r->body = at + 2;
	r->body_len = at[1];
	if (r->body_len != TLV_TWO_BYTES)
		return true;
	if (at + 4 > end)
		return false;
	r->body = at + 4;
	r->body_len = swap16(load16(at + 2));
	return true;
}

/* Finds a packet of this type, a Nack, or a fragment that is too far on to tell. */
static __always_inline bool frame_read(struct frame f, const __u8 *own, __u8 type,
				       struct reading *r)
{
	const __u32 header_len = config.header_len;
	const __u8 *frame = frame_bytes(f, header_len + 4), *payload;

	if (!frame || !frame_is_ours(frame, own, header_len))
		return false;
	payload = frame + header_len;
	*r = (struct reading){ .body = payload, .token = payload };
	if (payload[0] == type) {
		r->body_len = frame_len(f) - header_len;
		return true;
	}
	if (payload[0] != LP_PACKET || !link_read(payload, frame_end(f), r) ||
	    r->body + 1 > frame_end(f))
		return false;
	return r->body[0] == type || r->nack || r->later_fragment;
}

/* What a word adds to the Internet checksum when it lies at this offset. */
static __always_inline __u64 sum_of(__u64 word, __u32 at)
{
	return ((word >> 32) + (__u32)word) << (at % 2 * 8);
}

/* Adds to the UDP checksum of a template. */
static __always_inline void sum_update(__u8 *frame, __u64 sum)
{
	const __u32 header_len = config.header_len;
	__u8 *field = frame + header_len - UDP_HEADER_LEN + UDP_CHECKSUM;

	if (header_len == ETHER_HEADER_LEN)
		return;
	sum += (__u16)~load16(field);
	for (int i = 0; i < 4; i++)
		sum = (sum >> 16) + (__u16)sum;
	store16(field, (__u16)~sum ?: 0xffff);
}

#endif
