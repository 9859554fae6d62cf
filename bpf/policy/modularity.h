/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A router stores only Data that came from another module. The mark is Mod_ID, which the first
 * router stamps. From "Providing Information Resilience through Modularity-based Caching in
 * Perturbed Information-Centric Networks" by Chai, Sourlas and Pavlou.
 */
#ifndef NDNXDP_BPF_POLICY_MODULARITY_H
#define NDNXDP_BPF_POLICY_MODULARITY_H

#include "bpf/work.h"

static __always_inline bool modularity_admit(struct packet *data, __u32 module)
{
	if (!data->has_mark)
		data->mark = module;
	data->module = data->mark;
	return data->module != module;
}

#endif
