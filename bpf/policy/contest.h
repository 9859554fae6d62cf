/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The k routers with the highest scores on the path store the Data, as do all that tie with
 * them. The mark is the k-th highest score so far, and an Interest lists the higher ones too.
 *
 * With betweenness as the score and k = 1 this is Betw, from "Cache 'Less for More' in
 * Information-Centric Networks" by Chai, He, Psaras and Pavlou. With a random score, exactly one
 * router of the path stores, and each is as likely to.
 */
#ifndef NDNXDP_BPF_POLICY_CONTEST_H
#define NDNXDP_BPF_POLICY_CONTEST_H

#include "bpf/work.h"

int contest_clamp(struct work *w, __u64 max);
int contest_enter(struct work *w, __u32 k);

/* Data without a mark ends the path here, so the mark that was sent upstream is final. */
static __always_inline bool contest_won(struct packet *data)
{
	if (!data->has_mark)
		data->mark = data->sent_mark;
	return data->score >= data->mark;
}

#endif
