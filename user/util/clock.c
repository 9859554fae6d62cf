// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/util/clock.h"

#include <time.h>

uint64_t unix_time_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return now.tv_sec * 1000ULL + now.tv_nsec / 1000000;
}
