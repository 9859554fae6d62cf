// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/sha256.h"

#define BLOCK_LEN 64
#define ROUNDS 64
#define PADDING_MIN 9 /* A set bit in a byte of its own, and the length. */

int sha256_load(struct work *w, __u32 offset);
int sha256_compress(struct sha256 *sha);

/* One object, since bpftool 7.1 misplaces a file's second constant when it links. */
static const struct {
	__u32 first_state[8], round_keys[ROUNDS];
} constants = {
	{
		0x6a09e667,
		0xbb67ae85,
		0x3c6ef372,
		0xa54ff53a,
		0x510e527f,
		0x9b05688c,
		0x1f83d9ab,
		0x5be0cd19,
	},
	{
		0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4,
		0xab1c5ed5, 0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe,
		0x9bdc06a7, 0xc19bf174, 0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f,
		0x4a7484aa, 0x5cb0a9dc, 0x76f988da, 0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7,
		0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967, 0x27b70a85, 0x2e1b2138, 0x4d2c6dfc,
		0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85, 0xa2bfe8a1, 0xa81a664b,
		0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070, 0x19a4c116,
		0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
		0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7,
		0xc67178f2,
	},
};

static __always_inline __u32 rotate(__u32 word, const int bits)
{
	return word >> bits | word << (32 - bits);
}

static __always_inline __u32 block_count(__u32 len)
{
	return (len + PADDING_MIN + BLOCK_LEN - 1) / BLOCK_LEN;
}

/* Reads one block of the padded message. */
NDN_GLOBAL int sha256_load(struct work *w, __u32 offset)
{
	__u32 len;

	if (!w)
		return 0;
	len = range_len(w->sha.input);
	for (__u64 i = 0; i < BLOCK_LEN / 8; i++, offset += 8) {
		__u64 word = offset <= len ? load64(work_at(w, w->sha.input.at + offset)) : 0;

		if (len - offset < 8)
			word = first_bytes(word, len % 8) | 0x80ULL << len % 8 * 8;
		w->sha.words[2 * i] = swap32(word);
		w->sha.words[2 * i + 1] = swap32(word >> 32);
	}
	if (offset == block_count(len) * BLOCK_LEN)
		w->sha.words[15] = len * 8;
	return 0;
}

NDN_GLOBAL int sha256_compress(struct sha256 *sha)
{
	__u32 v[8];

	if (!sha)
		return 0;
	for (int i = 16; i < ROUNDS; i++) {
		__u32 far = sha->words[i - 15], near = sha->words[i - 2];

		sha->words[i] = sha->words[i - 16] + sha->words[i - 7] +
				(rotate(far, 7) ^ rotate(far, 18) ^ far >> 3) +
				(rotate(near, 17) ^ rotate(near, 19) ^ near >> 10);
	}
	__builtin_memcpy(v, sha->state, sizeof(v));
	for (int i = 0; i < ROUNDS; i++) {
		__u32 first = v[7] + (rotate(v[4], 6) ^ rotate(v[4], 11) ^ rotate(v[4], 25)) +
			      ((v[4] & v[5]) ^ (~v[4] & v[6])) + constants.round_keys[i] +
			      sha->words[i];
		__u32 second = (rotate(v[0], 2) ^ rotate(v[0], 13) ^ rotate(v[0], 22)) +
			       ((v[0] & v[1]) ^ (v[0] & v[2]) ^ (v[1] & v[2]));

#pragma GCC unroll 7
		for (int j = 7; j > 0; j--)
			v[j] = v[j - 1];
		v[4] += first;
		v[0] = first + second;
	}
#pragma GCC unroll 8
	for (int i = 0; i < 8; i++)
		sha->state[i] += v[i];
	return 0;
}

static long block_step(__u32 index, void *context)
{
	struct work *w = *(struct work **)context;

	sha256_load(w, index * BLOCK_LEN);
	sha256_compress(&w->sha);
	return 0;
}

NDN_GLOBAL int sha256_range(struct work *w, __u32 at, __u32 end)
{
	if (!w)
		return 0;
	for (int i = 0; i < 8; i++)
		w->sha.state[i] = constants.first_state[i];
	w->sha.input = (struct range){ at, end };
	work_loop(w, block_count(end - at), block_step);
	for (int i = 0; i < 8; i++)
		w->sha.state[i] = swap32(w->sha.state[i]);
	return 0;
}
