/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Loops over runs of bytes, a word or more at a time. "max" is the verifier's bound on len. */
#ifndef NDNXDP_BPF_BLOCK_H
#define NDNXDP_BPF_BLOCK_H

#include "bpf/platform.h"
#include "include/bytes.h"

/* Reads up to 8 bytes past len. */
static __always_inline bool bytes_equal(const __u8 *a, const __u8 *b, __u32 len, const __u32 max)
{
	for (__u64 at = 0; at < max; at += 8) {
		__u64 difference = load64(a + at) ^ load64(b + at);

		if (at + 8 > opaque(len))
			return !first_bytes(difference, len % 8);
		if (difference)
			return false;
	}
	return true;
}

/* Copies len bytes rounded up to 64, but never more than max, a multiple of 32. */
static __always_inline void bytes_copy(__u8 *to, const __u8 *from, __u32 len, const __u32 max)
{
	__u64 at;

	for (at = 0; at + 64 <= max; at += 64) {
		if (at >= opaque(len))
			return;
		copy64(to + at, from + at);
	}
	if (at < max && at < len)
		copy32(to + at, from + at);
}

#endif
