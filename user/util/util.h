/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Small helpers that all of user space shares. */
#ifndef NDNXDP_UTIL_UTIL_H
#define NDNXDP_UTIL_UTIL_H

#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(a) (sizeof(a) / sizeof((a)[0]))
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

/* Nanoseconds on CLOCK_MONOTONIC, the data path's clock. */
uint64_t monotonic_ns(void);

/* Reads a whole decimal number from min to max. Returns 0 or -EINVAL, and reports nothing. */
int parse_u64(const char *text, uint64_t min, uint64_t max, uint64_t *value);
int parse_double(const char *text, double min, double max, double *value);

#endif
