/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Counts requests by name, approximately, and forgets old ones by halving. It takes no lock: two
 * CPUs that write one word at once lose a count.
 */
#ifndef NDNXDP_MAPS_SKETCH_H
#define NDNXDP_MAPS_SKETCH_H

#include "bpf/work.h"

/*
 * Counts the packet's name. In a burst, misses are counted up to 16 at once, so that the CPU waits
 * for their blocks together. The last ones of a burst wait for this CPU's next miss or Data.
 */
int sketch_count(struct work *w);

/* Counts what is waiting. */
int sketch_catch_up(struct work *w);

/* From 0 to NDN_SKETCH_COUNT_MAX. */
int sketch_estimate(__u64 hash);

#endif
