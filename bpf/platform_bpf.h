/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The kernel's side of bpf/platform.h. */
#ifndef NDNXDP_BPF_PLATFORM_BPF_H
#define NDNXDP_BPF_PLATFORM_BPF_H

#include <linux/bpf.h>

#include <bpf/bpf_helpers.h>

#define NDN_GLOBAL __noinline
#define NDN_INLINED __attribute__((always_inline))

/* The loader sets the real sizes. */
#define NDN_MAP(name, map_type, flags, value_type)                            \
	struct {                                                              \
		__uint(type, map_type);                                       \
		__uint(map_flags, flags);                                     \
		__uint(max_entries, 1);                                       \
		__type(key, __u32);                                           \
		__type(value, value_type);                                    \
	} ndn_##name SEC(".maps");                                            \
	static __always_inline __typeof__(value_type) *name##_at(__u32 index) \
	{                                                                     \
		return bpf_map_lookup_elem(&ndn_##name, &index);              \
	}

#define NDN_SHARED_MAP(name, type) NDN_MAP(name, BPF_MAP_TYPE_ARRAY, BPF_F_MMAPABLE, type)
#define NDN_PERCPU_MAP(name, type) NDN_MAP(name, BPF_MAP_TYPE_PERCPU_ARRAY, 0, type)

/* A variable is reached in one instruction, where a lookup takes ten and clobbers registers. */
struct ndn_settings ndn_settings SEC(".data.settings");

static __always_inline struct ndn_settings *settings_get(void)
{
	return &ndn_settings;
}

NDN_INDEXED_TABLES(NDN_SHARED_MAP)
NDN_PERCPU_MAP(counters, struct ndn_counters)
NDN_PERCPU_MAP(traffic, struct ndn_face_counters)
NDN_PERCPU_MAP(guesses, struct way_guesses)

struct {
	__uint(type, BPF_MAP_TYPE_HASH);
	__uint(map_flags, BPF_F_NO_PREALLOC);
	__uint(max_entries, 1);
	__type(key, __u32);
	__type(value, struct ndn_cs_cell);
} ndn_cs_cells SEC(".maps");

static __always_inline struct ndn_cs_cell *cell_find(__u32 key)
{
	return bpf_map_lookup_elem(&ndn_cs_cells, &key);
}

/* The kernel wants a first value, and Linux 6.1 wants it in a map. Any bytes will do. */
static __always_inline bool cell_make(__u32 key)
{
	const struct ndn_cs_slot *filler = cs_slots_at(0);

	return filler && !bpf_map_update_elem(&ndn_cs_cells, &key, filler, BPF_ANY);
}

static __always_inline void cell_drop(__u32 key)
{
	bpf_map_delete_elem(&ndn_cs_cells, &key);
}

static __always_inline struct ndn_counters *counters_get(void)
{
	return counters_at(0);
}

/*
 * A copy whose origin neither clang nor the verifier knows. Comparing it with a loop's counter
 * leaves the constant bound in place, and does not split the verifier's state at every turn.
 */
static __always_inline __u64 opaque(__u64 value)
{
	asm volatile("%0 |= 0" : "+r"(value));
	return value;
}

/* The same value, which clang must have ready here. It keeps a long sum out of the stack. */
static __always_inline __u64 in_order(__u64 value)
{
	asm volatile("" : "+r"(value) : : "memory");
	return value;
}

/* Shows the verifier that an index is below a power of two, where clang knows it already. */
static __always_inline __u64 bounded(__u64 index, __u64 limit)
{
	if (!__builtin_constant_p(index))
		asm("" : "+r"(index));
	return index & (limit - 1);
}

/* The number of a word's lowest set bit, by de Bruijn's sequence, as BPF has no such instruction.
 */
static __always_inline __u32 lowest_bit(__u64 word)
{
	static const __u8 numbers[64] = { 0,  1,  2,  7,  3,  13, 8,  19, 4,  25, 14, 28, 9,
					  34, 20, 40, 5,  17, 26, 38, 15, 46, 29, 48, 10, 31,
					  35, 54, 21, 50, 41, 57, 63, 6,  12, 18, 24, 27, 33,
					  39, 16, 37, 45, 47, 30, 53, 49, 56, 62, 11, 23, 32,
					  36, 44, 52, 55, 61, 22, 43, 51, 60, 42, 59, 58 };

	return numbers[(word & -word) * 0x0218a392cd3d5dbfULL >> 58];
}

static __always_inline __u64 platform_clock_ns(void)
{
	return bpf_ktime_get_ns();
}

static __always_inline __u64 platform_tick(void)
{
	return bpf_jiffies64();
}

/* Copies up to max bytes into a table. Unlike a loop, the kernel's copy writes whole cache lines.
 */
static __always_inline void platform_copy(void *to, void *from, __u32 len, const __u32 max)
{
	__u64 less_one = opaque((__u64)(len < max ? len : max) - 1);
	struct bpf_dynptr target;

	if (less_one >= max)
		return;
	bpf_dynptr_from_mem(to, max, 0, &target);
	bpf_dynptr_write(&target, 0, from, less_one + 1, 0);
}

/* Calls step until it returns non-zero. For loops that are too long to verify turn by turn. */
static __always_inline void platform_loop(__u32 limit, long (*step)(__u32 index, void *context),
					  void *context)
{
	bpf_loop(limit, step, context, 0);
}

static __always_inline bool platform_cas(__u32 *word, __u32 old, __u32 new)
{
	return __sync_val_compare_and_swap(word, old, new) == old;
}

static __always_inline void platform_cas64(__u64 *word, __u64 old, __u64 new)
{
	(void)__sync_val_compare_and_swap(word, old, new);
}

/* BPF has no prefetch, but a load whose result goes unused holds nothing up at first. */
static __always_inline void platform_prefetch(const void *at)
{
	if (at)
		(void)READ_ONCE(*(const __u8 *)at);
}

static __always_inline void platform_set_bits(__u64 *word, __u64 bits)
{
	__sync_fetch_and_or(word, bits);
}

static __always_inline __u64 platform_fetch_add(__u64 *word, __u64 amount)
{
	return __sync_fetch_and_add(word, amount);
}

/* Orders loads against loads and stores, and stores against stores, as x86 does by itself. */
static __always_inline void platform_fence(void)
{
#ifdef NDN_ARCH_x86_64
	asm volatile("" ::: "memory");
#else
	volatile __u64 word = 0;

	/* BPF has no fence instruction, but an exchange is fully ordered. */
	__sync_lock_test_and_set(&word, 1);
#endif
}

#endif
