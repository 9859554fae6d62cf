/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Turns an output into frames, which the entry point then sends. */
#ifndef NDNXDP_BPF_SEND_H
#define NDNXDP_BPF_SEND_H

#include "bpf/work.h"

/* Longer packets would need a multi-buffer frame, which few drivers can send from XDP. */
#define SEND_XDP_BODY_MAX 3000

/* Describes an output's first frame in w->frame, or says why there is none, or defers. */
int send_prepare(struct work *w, __u32 index);

/* Describes its next fragment. Returns whether there is one. */
int send_advance(struct work *w, __u32 index);

/* Counts an output as sent, or as dropped for a reason. */
int send_done(struct work *w, __u32 index, __u32 reason);

/* Describes the frame of the packet's signal; see bpf/link.h. Returns whether there is one. */
int send_signal(struct work *w);

static __always_inline bool send_xdp_reaches(const struct work *w, const struct ndn_link *link)
{
	return range_len(w->packet.body) <= SEND_XDP_BODY_MAX &&
	       link->flags & (link->ifindex == w->tx_ifindex ? NDN_LINK_XDP : NDN_LINK_REDIRECT);
}

static __always_inline __u8 *send_head(struct work *w)
{
	return w->head + bounded(WORK_HEAD - w->frame.head_len, WORK_HEAD);
}

#endif
