/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * All that differs between the kernel and the host build: tables, clock, loops and atomics.
 *
 * The pipeline's files are compiled as one unit. An NDN_GLOBAL function is a BPF global function,
 * which the verifier checks once and on its own. That keeps loading quick, and it is why such a
 * function returns int and begins by testing its pointers, which are never NULL. An NDN_INLINED
 * function lies on the hot path, and is short enough to verify again in each caller.
 */
#ifndef NDNXDP_BPF_PLATFORM_H
#define NDNXDP_BPF_PLATFORM_H

#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>

#include "include/counters.h"
#include "include/tables.h"

#define READ_ONCE(x) (*(const volatile __typeof__(x) *)&(x))
#define WRITE_ONCE(x, value) (*(volatile __typeof__(x) *)&(x) = (value))

#define NS_PER_MS 1000000ULL

/* By hash, the way of the store in which this CPU last found such a name. */
#define WAY_GUESSES 16384
struct way_guesses {
	__u8 ways[WAY_GUESSES];
};

#ifdef __bpf__
#include "bpf/platform_bpf.h"
#else
#include "bpf/platform_host.h"
#endif

static __always_inline void counter_add(__u32 reason)
{
	struct ndn_counters *counters = counters_get();

	if (counters)
		counters->value[bounded(reason, NDN_COUNTER_SLOTS)]++;
}

static __always_inline void traffic_count(struct ndn_traffic *traffic, __u32 kind)
{
	__u64 index = opaque(kind);

	if (index < NDN_KIND_COUNT)
		traffic->packets[index]++;
}

#endif
