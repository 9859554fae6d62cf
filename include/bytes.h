/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Unaligned loads and stores, and byte order. */
#ifndef NDNXDP_BYTES_H
#define NDNXDP_BYTES_H

#include <linux/types.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the data path reads bytes as little-endian words"
#endif

/*
 * BPF's clang splits an access that it knows to be unaligned into bytes, though the verifier
 * allows it on every machine that does it well. Other compilers must be told.
 */
#ifdef __bpf__
#define NDN_UNALIGNED
#else
#define NDN_UNALIGNED __attribute__((aligned(1)))
#endif

typedef __u16 NDN_UNALIGNED loose_u16;
typedef __u32 NDN_UNALIGNED loose_u32;
typedef __u64 NDN_UNALIGNED loose_u64;

#define NDN_INLINE static inline __attribute__((always_inline))

NDN_INLINE __u16 load16(const void *at)
{
	return *(const loose_u16 *)at;
}

NDN_INLINE __u32 load32(const void *at)
{
	return *(const loose_u32 *)at;
}

NDN_INLINE __u64 load64(const void *at)
{
	return *(const loose_u64 *)at;
}

NDN_INLINE void store16(void *at, __u16 value)
{
	*(loose_u16 *)at = value;
}

NDN_INLINE void store32(void *at, __u32 value)
{
	*(loose_u32 *)at = value;
}

NDN_INLINE void store64(void *at, __u64 value)
{
	*(loose_u64 *)at = value;
}

#define swap16 __builtin_bswap16
#define swap32 __builtin_bswap32
#define swap64 __builtin_bswap64

/* The first len bytes of a word, for len below 8. */
NDN_INLINE __u64 first_bytes(__u64 word, __u32 len)
{
	return word & ((1ULL << len * 8) - 1);
}

NDN_INLINE void copy16(void *to, const void *from)
{
	store64(to, load64(from));
	store64((__u8 *)to + 8, load64((const __u8 *)from + 8));
}

NDN_INLINE void copy32(void *to, const void *from)
{
#ifdef __bpf__
	__builtin_memcpy((__u64 *)to, (const __u64 *)from, 32);
#else
	__builtin_memcpy(to, from, 32);
#endif
}

NDN_INLINE void copy64(void *to, const void *from)
{
	copy32(to, from);
	copy32((__u8 *)to + 32, (const __u8 *)from + 32);
}

NDN_INLINE __u32 bits_count(__u64 word)
{
	return __builtin_popcountll(word);
}

#endif
