/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Lists of ids for a consumer to ask for. The same seed gives the same list. */
#ifndef NDNXDP_BENCH_POPULARITY_H
#define NDNXDP_BENCH_POPULARITY_H

#include <linux/types.h>
#include <stddef.h>
#include <stdint.h>

/* Draws ids below "names", with 0 the most popular. Reports an error. */
int popularity_zipf(__u64 *list, size_t count, uint32_t names, double exponent, uint64_t seed);

void popularity_shuffle(__u64 *list, uint32_t count, uint64_t seed);

#endif
