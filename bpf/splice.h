/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The two changes of length that a forwarder makes to an Interest. */
#ifndef NDNXDP_BPF_SPLICE_H
#define NDNXDP_BPF_SPLICE_H

#include "bpf/work.h"

int splice_add_nonce(struct work *w);
int splice_remove_hint(struct work *w);

#endif
