// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/lock.h"

#define LOCK_SPINS (1 << 23) /* The most that bpf_loop() allows. */

struct lock_attempt {
	struct lock_word *lock;
	bool taken;
};

static long lock_try(__u32 index __attribute__((unused)), void *context)
{
	struct lock_attempt *attempt = context;

	if (READ_ONCE(attempt->lock->held) || !platform_cas(&attempt->lock->held, 0, 1))
		return 0;
	attempt->taken = true;
	return 1;
}

NDN_GLOBAL int lock_wait(struct lock_word *lock)
{
	struct lock_attempt attempt = { .lock = lock };

	if (!lock)
		return false;
	platform_loop(LOCK_SPINS, lock_try, &attempt);
	return attempt.taken;
}
