/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Loops over runs of bytes, a word or more at a time. "max" is the verifier's bound on len. */
#ifndef NDNXDP_BPF_BLOCK_H
#define NDNXDP_BPF_BLOCK_H

#include "bpf/platform.h"
#include "include/bytes.h"

/* Compares no more than max bytes, a power of two. Reads up to 8 bytes past len. */
static __always_inline bool bytes_equal(const __u8 *a, const __u8 *b, __u32 len, const __u32 max)
{
	const __u64 end = opaque(len);
	__u64 at;

#pragma GCC unroll 32
	for (at = 0; at < max; at += 8) {
		if (at + 8 > end)
			break;
		if (load64(a + at) != load64(b + at))
			return false;
	}
	if (len >= max)
		return true;
	at = bounded(len & -8, max);
	return !first_bytes(load64(a + at) ^ load64(b + at), len % 8);
}

/* Copies len bytes rounded up to 64, but never more than max, a multiple of 32. */
static __always_inline void bytes_copy(__u8 *to, const __u8 *from, __u32 len, const __u32 max)
{
	const __u64 end = opaque(len);
	__u64 at;

#pragma GCC unroll 20
	for (at = 0; at + 64 <= max; at += 64) {
		if (at >= end)
			return;
		copy64(to + at, from + at);
	}
	if (at < max && at < len)
		copy32(to + at, from + at);
}

/* The parts do not overlap, since a load that spans two recent stores has to wait for them. */
static __always_inline void ether_header_copy(__u8 *to, const __u8 *from)
{
	store64(to, load64(from));
	store32(to + 8, load32(from + 8));
	store16(to + 12, load16(from + 12));
}

/* The top bit of each of a word's bytes that equals this one. A match may set the next as well. */
static __always_inline __u64 bytes_matching(__u64 word, __u8 byte)
{
	const __u64 ones = 0x0101010101010101ULL, rest = word ^ byte * ones;

	return (rest - ones) & ~rest & ones << 7;
}

#endif
