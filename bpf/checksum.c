// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/checksum.h"

#define CHECKSUM_BLOCK 64

/* Less than a block. */
static __always_inline __u64 checksum_rest(const __u8 *bytes, __u32 len)
{
	__u64 sum = 0;

#pragma GCC unroll 7
	for (__u64 i = 8; i < CHECKSUM_BLOCK; i += 8) {
		if (i > len)
			break;
		sum += checksum_word(load64(bytes + i - 8));
	}
	return sum + checksum_word(first_bytes(load64(bytes + bounded(len & -8, CHECKSUM_BLOCK)),
					       len % 8));
}

NDN_GLOBAL int checksum_range(struct work *w, __u32 at, __u32 end)
{
	__u32 whole = (end - at) & -CHECKSUM_BLOCK;
	__u64 all = 0, high = 0;
	const __u8 *bytes;

	if (!w)
		return 0;
	bytes = work_at(w, at);
	/* BPF has no carry flag. The upper halves are summed apart, which recovers the lower. */
	for (__u64 i = 0; i < NDN_FRAME_MAX; i += CHECKSUM_BLOCK) {
		if (i >= opaque(whole))
			break;
#pragma GCC unroll 8
		for (int j = 0; j < CHECKSUM_BLOCK; j += 8) {
			__u64 word = load64(bytes + i + j);

			all += word;
			high += word >> 32;
		}
	}
	return checksum_fold(all - (high << 32) + high +
			     checksum_rest(work_at(w, at + whole), end - at - whole));
}
