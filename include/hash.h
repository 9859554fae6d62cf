/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Hashes that the agent and the data path must compute alike.
 *
 * Names use NH, from "UMAC: Fast and Secure Message Authentication" by Black, Halevi, Krawczyk,
 * Krovetz and Rogaway. Without the key, any two names collide with a chance of at most 2^-32.
 * It is a sum over words, so one pass over a name also gives the hash of each prefix.
 */
#ifndef NDNXDP_HASH_H
#define NDNXDP_HASH_H

#include "include/bytes.h"
#include "include/face.h"

#define HASH_GOLDEN 0x9e3779b97f4a7c15ULL

/* A bijection in which every bit affects all others. */
NDN_INLINE __u64 hash_mix(__u64 x)
{
	x = (x ^ x >> 32) * 0xd6e8feb86659fd93ULL;
	x = (x ^ x >> 32) * 0xd6e8feb86659fd93ULL;
	return x ^ x >> 32;
}

NDN_INLINE __u64 hash_word(__u64 word, __u64 key)
{
	return (__u64)(__u32)(word + key) * (__u32)((word >> 32) + (key >> 32));
}

/* The same from memory, where loading the halves is quicker than shifting. */
NDN_INLINE __u64 hash_word_at(const __u8 *word, const __u64 *key)
{
	const __u8 *halves = (const __u8 *)key;

	return (__u64)(load32(word) + load32(halves)) * (load32(word + 4) + load32(halves + 4));
}

/* Ends the hash of len bytes, from the sum over its whole words and the word that follows. */
NDN_INLINE __u64 hash_finish(__u64 sum, __u64 last_word, __u64 key, __u32 len)
{
	return hash_mix(sum + hash_word(first_bytes(last_word, len % 8), key) + len * HASH_GOLDEN);
}

/* Spreads a hash's upper half over 0 to count - 1. Tags come from the lower half. */
NDN_INLINE __u32 hash_scale(__u64 hash, __u32 count)
{
	return (hash >> 32) * count >> 32;
}

NDN_INLINE __u64 hash_face_key(const struct ndn_face_key *key, __u64 seed)
{
	__u64 address = hash_word(load64(key->address), seed) + load64(key->address + 8);

	return hash_mix(address + (seed ^ load64(&key->ifindex)) * HASH_GOLDEN);
}

#endif
