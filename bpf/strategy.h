/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Chooses where an Interest goes. */
#ifndef NDNXDP_BPF_STRATEGY_H
#define NDNXDP_BPF_STRATEGY_H

#include "bpf/work.h"

/*
 * Fills the output list from w->route and the out-records that start at "out", and changes
 * nothing else. Returns NDN_INTEREST_FORWARDED, NDN_INTEREST_AGGREGATED or why it cannot go on.
 */
int strategy_choose(struct work *w, const struct ndn_pit_shard *shard, __u32 out);

#endif
