/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Fetches table lines ahead of their use. This changes the speed, and never the result.
 *
 * A line that misses the TLB and the CPU's caches stalls for longer than all else that forwarding
 * takes, but several such misses at once take little longer than one.
 */
#ifndef NDNXDP_BPF_PREFETCH_H
#define NDNXDP_BPF_PREFETCH_H

#include "bpf/work.h"

/* What an Interest needs if it misses the store, while the store is looked up. */
int prefetch_for_miss(struct work *w);

/* What else it and its Data need, while the CPU is waiting for a large FIB anyway. */
int prefetch_behind_fib(struct work *w);

/* The Interest has gone upstream. What its Data will write is fetched once a batch is full. */
int prefetch_expect(struct work *w);

/* What Data needs under its locks. It ends the batch too, since it may answer one of those. */
int prefetch_for_data(struct work *w);

#endif
