/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Spreads packets over CPUs by name, for NICs that put all NDN traffic in one queue. Any CPU can
 * handle any packet, so this only has to be quick and even. Kernel only.
 */
#ifndef NDNXDP_BPF_CPU_STEER_H
#define NDNXDP_BPF_CPU_STEER_H

#include "bpf/work.h"

struct {
	__uint(type, BPF_MAP_TYPE_CPUMAP);
	__uint(max_entries, 1);
	__type(key, __u32);
	__type(value, struct bpf_cpumap_val);
} ndn_cpus SEC(".maps");

#define STEER_HERE (-1)

/* The CPU for the packet in the buffer, or STEER_HERE. */
int cpu_steer_choose(struct work *w);

#endif
