// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/checksum.h"

#define CHECKSUM_BLOCK 128
#define CHECKSUM_LANES 4 /* Sums that the CPU can add to at once. */

int checksum_blocks(struct work *w, __u32 at, __u32 len);

/* BPF has no carry flag, so these add half words. */
NDN_GLOBAL int checksum_blocks(struct work *w, __u32 at, __u32 len)
{
	__u64 sums[CHECKSUM_LANES] = { 0 };
	const __u8 *bytes;

	if (!w)
		return 0;
	bytes = work_at(w, at);
	for (__u64 i = 0; i < NDN_FRAME_MAX; i += CHECKSUM_BLOCK) {
		if (i >= opaque(len))
			break;
#pragma GCC unroll 32
		for (__u64 j = 0; j < CHECKSUM_BLOCK / 4; j++)
			sums[j % CHECKSUM_LANES] =
				in_order(sums[j % CHECKSUM_LANES] + load32(bytes + i + 4 * j));
	}
	return checksum_fold(sums[0] + sums[1] + sums[2] + sums[3]);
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
		sum += (__u64)load32(bytes + i) + load32(bytes + i + 4);
	}
	last = first_bytes(load64(bytes + bounded(rest & -8, CHECKSUM_BLOCK)), rest % 8);
	return checksum_fold(sum + (__u32)last + (last >> 32));
}
