/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The router with the highest score on the path stores the Data, as do all that tie with it.
 * With betweenness as the score this is Betw, from "Cache 'Less for More' in Information-Centric
 * Networks" by Chai, He, Psaras and Pavlou.
 */
#ifndef NDNXDP_BPF_POLICY_HIGHEST_H
#define NDNXDP_BPF_POLICY_HIGHEST_H

#include "bpf/work.h"

static __always_inline void highest_enter(struct packet *interest, __u64 score)
{
	interest->score = score;
	if (score > interest->mark)
		interest->mark = score;
}

/* Data without a mark ends the path here, so the PIT entry knows the highest score. */
static __always_inline bool highest_wins(struct packet *data)
{
	if (!data->has_mark)
		data->mark = data->score > data->lead_mark ? data->score : data->lead_mark;
	return data->score >= data->mark;
}

#endif
