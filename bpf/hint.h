/* SPDX-License-Identifier: GPL-2.0-or-later */
/* ForwardingHint: names to route on until the Interest reaches a region that one of them names. */
#ifndef NDNXDP_BPF_HINT_H
#define NDNXDP_BPF_HINT_H

#include "bpf/work.h"

/* Takes the place of fib_lookup() for an Interest that has a hint. */
int hint_route(struct work *w);

#endif
