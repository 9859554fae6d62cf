/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Counts requests by name, approximately, and forgets old ones by halving. It takes no lock: two
 * CPUs that write one word at once lose a count.
 */
#ifndef NDNXDP_MAPS_SKETCH_H
#define NDNXDP_MAPS_SKETCH_H

#include "bpf/platform.h"

int sketch_add(__u64 hash);
int sketch_prefetch(__u64 hash);

/* From 0 to NDN_SKETCH_COUNT_MAX. */
int sketch_estimate(__u64 hash);

#endif
