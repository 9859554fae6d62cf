/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What a link header asks of this router for the link's own sake. The answer is a signal: an IDLE
 * packet with one field, which leaves after the outputs.
 */
#ifndef NDNXDP_BPF_LINK_H
#define NDNXDP_BPF_LINK_H

#include "bpf/work.h"

/* Handles an Ack that is due, and greetings. */
int link_signal(struct work *w);

/* The slot of the face with the id in NextHopFaceId, or 0. */
int link_next_hop(struct work *w);

#endif
