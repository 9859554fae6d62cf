/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The time of day, for what leaves the machine. Intervals use monotonic_ns(). */
#ifndef NDNXDP_UTIL_CLOCK_H
#define NDNXDP_UTIL_CLOCK_H

#include <stdint.h>

uint64_t unix_time_ms(void);

#endif
