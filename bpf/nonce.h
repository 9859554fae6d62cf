/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Gives an Interest the Nonce that it lacks. */
#ifndef NDNXDP_BPF_NONCE_H
#define NDNXDP_BPF_NONCE_H

#include "bpf/work.h"

/* Moves the start of the body, and with it the name. */
int nonce_supply(struct work *w);

#endif
