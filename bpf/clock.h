/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The time of arrival. Reading the clock stalls the CPU for as long as parsing a packet takes, so
 * at over a million packets a second up to 16 share one reading. The result is never ahead of the
 * clock. It is mostly behind by microseconds, and at worst, when a burst ends, by one kernel tick.
 */
#ifndef NDNXDP_BPF_CLOCK_H
#define NDNXDP_BPF_CLOCK_H

#include "bpf/platform.h"

#define CLOCK_BURST_GAP_NS 1000
#define CLOCK_SHARERS_MAX 16

struct clock {
	__u64 now_ns;
	__u64 tick;    /* At the last reading. */
	__u32 sharers; /* How many packets may use that reading, */
	__u32 used;    /* and how many have. */
};

static __always_inline __u64 clock_recent_ns(struct clock *clock)
{
	__u64 tick = platform_tick(), now_ns;

	/* No two packets get the same time, since chance is drawn from it. */
	if (clock->used < clock->sharers && tick == clock->tick) {
		clock->used++;
		return ++clock->now_ns;
	}
	now_ns = platform_clock_ns();
	if (now_ns - clock->now_ns >= (__u64)clock->used * CLOCK_BURST_GAP_NS)
		clock->sharers = 1;
	else if (clock->sharers < CLOCK_SHARERS_MAX)
		clock->sharers *= 2;
	clock->now_ns = now_ns;
	clock->tick = tick;
	clock->used = 1;
	return now_ns;
}

/* Whether packets are coming at over a million a second. */
static __always_inline bool clock_in_burst(const struct clock *clock)
{
	return clock->sharers == CLOCK_SHARERS_MAX;
}

#endif
