/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The host's side of bpf/platform.h. A router runs on one thread at a time. */
#ifndef NDNXDP_BPF_PLATFORM_HOST_H
#define NDNXDP_BPF_PLATFORM_HOST_H

#include <assert.h>
#include <string.h>

#include "user/datapath/host.h"
#include "user/util/util.h"

#define NDN_GLOBAL
#define NDN_INLINED

#define NDN_HOST_TABLE(name, type)                                                 \
	static inline __typeof__(type) *name##_at(__u32 index)                     \
	{                                                                          \
		const struct tables *tables = &host_current->tables;               \
                                                                                   \
		return index < tables->name##_count ? &tables->name[index] : NULL; \
	}

NDN_INDEXED_TABLES(NDN_HOST_TABLE)

static inline struct ndn_settings *settings_get(void)
{
	return host_current->tables.settings;
}

static inline struct ndn_cs_cell *cell_find(__u32 key)
{
	return host_current->tables.cs_cells[key];
}

static inline bool cell_make(__u32 key)
{
	return tables_cell_make(&host_current->tables, key);
}

static inline void cell_drop(__u32 key)
{
	tables_cell_drop(&host_current->tables, key);
}

static inline struct ndn_counters *counters_get(void)
{
	return &host_current->counters;
}

static inline struct ndn_face_counters *traffic_at(__u32 slot)
{
	return slot < host_current->tables.faces_count ? &host_current->traffic[slot] : NULL;
}

static inline struct way_guesses *guesses_at(__u32 index)
{
	static _Thread_local struct way_guesses guesses;

	return index ? NULL : &guesses;
}

static inline __u64 opaque(__u64 value)
{
	return value;
}

static inline __u64 in_order(__u64 value)
{
	return value;
}

/* In the kernel an index out of range would wrap unnoticed, so the sanitized build checks. */
static inline __u64 bounded(__u64 index, __u64 limit)
{
#ifdef NDN_CHECKED
	assert(index < limit);
#endif
	return index & (limit - 1);
}

static inline __u32 lowest_bit(__u64 word)
{
	return __builtin_ctzll(word);
}

static inline __u64 platform_clock_ns(void)
{
	return monotonic_ns();
}

static inline __u64 platform_tick(void)
{
	return monotonic_ns() / NS_PER_MS;
}

static inline void platform_copy(void *to, const void *from, __u32 len, __u32 max)
{
	memcpy(to, from, len < max ? len : max);
}

static inline void platform_loop(__u32 limit, long (*step)(__u32 index, void *context),
				 void *context)
{
	for (__u32 i = 0; i < limit; i++)
		if (step(i, context))
			break;
}

static inline bool platform_cas(__u32 *word, __u32 old, __u32 new)
{
	if (*word != old)
		return false;
	*word = new;
	return true;
}

static inline void platform_cas64(__u64 *word, __u64 old, __u64 new)
{
	if (*word == old)
		*word = new;
}

static inline void platform_prefetch(const void *at)
{
	__builtin_prefetch(at);
}

static inline void platform_set_bits(__u64 *word, __u64 bits)
{
	*word |= bits;
}

static inline __u64 platform_fetch_add(__u64 *word, __u64 amount)
{
	return (*word += amount) - amount;
}

static inline void platform_fence(void)
{
}

#endif
