/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Internet checksum, over words in memory order. */
#ifndef NDNXDP_BPF_CHECKSUM_H
#define NDNXDP_BPF_CHECKSUM_H

#include "bpf/work.h"

/* The sum of the buffer from at to end, folded. */
int checksum_range(struct work *w, __u32 at, __u32 end);

/* For a sum below 2^48. The product's top quarter adds up the other three, with their carry. */
static __always_inline __u16 checksum_fold(__u64 sum)
{
	return sum * 0x0001000100010001ULL >> 48;
}

/* What a sum adds to a longer run in which its bytes start at the given offset. */
static __always_inline __u16 checksum_shift(__u16 sum, __u32 offset)
{
	return offset & 1 ? swap16(sum) : sum;
}

static __always_inline __u16 checksum_body(struct work *w)
{
	if (!w->packet.body_sum)
		w->packet.body_sum = checksum_range(w, w->packet.body.at, w->packet.body.end);
	return w->packet.body_sum;
}

/* The sum of the pseudo-header, given the IP header. An offloading sender writes it, folded. */
static __always_inline __u64 checksum_pseudo(const __u8 *ip, const bool ipv6, __be16 udp_length)
{
	__u64 sum = swap16(IP_PROTOCOL_UDP) + udp_length;

	if (!ipv6)
		return sum + load32(ip + IPV4_SOURCE) + load32(ip + IPV4_DESTINATION);
#pragma GCC unroll 8
	for (int at = IPV6_SOURCE; at < IPV6_HEADER_LEN; at += 4)
		sum += load32(ip + at);
	return sum;
}

static __always_inline __u64 checksum_ipv4_header(const __u8 *ip)
{
	return (__u64)load32(ip) + load32(ip + 4) + load32(ip + 8) + load32(ip + 12) +
	       load32(ip + 16);
}

#endif
