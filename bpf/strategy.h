/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Chooses where an Interest goes. */
#ifndef NDNXDP_BPF_STRATEGY_H
#define NDNXDP_BPF_STRATEGY_H

#include "bpf/work.h"

/*
 * Fills the output list from w->route and the out-records that start at "out", and changes
 * nothing else. Returns NDN_INTEREST_FORWARDED, NDN_INTEREST_AGGREGATED or why it cannot go on.
 */
int strategy_choose(struct work *w, __u32 out);

/* Whether the Interest may leave by a face. */
int strategy_may_use(struct work *w, __u32 face);

/* The pending out-record that was sent last, or 0. */
int strategy_latest_pending(struct work *w, __u32 out);

/* Whether a pending Interest went out too lately for another to follow. */
int strategy_holds_back(struct work *w, __u32 out);

/* Adds an output for a stage of a search. The first one displaces those of any other stage. */
int strategy_add_search(struct work *w, __u32 face, __u32 stage);

#endif
