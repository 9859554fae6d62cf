// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/checksum.h"

#define CHECKSUM_BLOCK 128

int checksum_blocks(struct work *w, __u32 at, __u32 len);

/* BPF has no carry flag, so this adds half words.  */
static __always_inline __u64 word_add(__u64 sum, const __u8 *word)
{
	return in_order(sum + load32(word) + load32(word + 4));
}

NDN_GLOBAL int checksum_blocks(struct work *w, __u32 at, __u32 len)
{
	__u64 even = 0, odd = 0;
	const __u8 *bytes;

	if (!w)
		return 0;
	bytes = work_at(w, at);
	for (__u64 i = 0; i < NDN_FRAME_MAX; i += CHECKSUM_BLOCK) {
		if (i >= opaque(len))
			break;
#pragma GCC unroll 8
		for (int j = 0; j < CHECKSUM_BLOCK; j += 16) {
			even = word_add(even, bytes + i + j);
			odd = word_add(odd, bytes + i + j + 8);
		}
	}
	return checksum_fold(even + odd);
}

NDN_GLOBAL int checksum_range(struct work *w, __u32 at, __u32 end)
{
	const __u32 whole = (end - at) & -CHECKSUM_BLOCK, rest = (end - at) % CHECKSUM_BLOCK;
	const __u64 limit = opaque(rest);
	const __u8 *bytes;
	__u64 sum, last;

	if (!w)
		return 0;
	sum = whole ? (__u16)checksum_blocks(w, at, whole) : 0;
	bytes = work_at(w, at + whole);
#pragma GCC unroll 15
	for (__u64 i = 0; i + 8 < CHECKSUM_BLOCK; i += 8) {
		if (i + 8 > limit)
			break;
		sum = word_add(sum, bytes + i);
	}
	last = first_bytes(load64(bytes + bounded(rest & -8, CHECKSUM_BLOCK)), rest % 8);
	return checksum_fold(sum + (__u32)last + (last >> 32));
}
