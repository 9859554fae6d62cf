/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A spin lock on a word of a table. bpf_spin_lock() forbids function calls while it is held.
 * Only the data path takes these locks, where it cannot be preempted, and one at a time.
 */
#ifndef NDNXDP_MAPS_LOCK_H
#define NDNXDP_MAPS_LOCK_H

#include "bpf/platform.h"

struct lock_word {
	__u32 held;
};

int lock_wait(struct lock_word *lock);

/* Fails if the holder has not run for tens of milliseconds, as when a hypervisor stops its CPU. */
static __always_inline bool lock_take(__u32 *word)
{
	return platform_cas(word, 0, 1) || lock_wait((struct lock_word *)word);
}

static __always_inline void lock_release(__u32 *word)
{
	platform_fence();
	WRITE_ONCE(*word, 0);
}

#endif
