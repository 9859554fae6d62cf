/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tells which face a frame belongs to, from its Ethernet, IP and UDP headers. */
#ifndef NDNXDP_BPF_RECEIVE_H
#define NDNXDP_BPF_RECEIVE_H

#include "bpf/work.h"

/* Needs only the first WORK_PEEK bytes. Returns NDN_PASS for a frame that is not ours. */
int receive_identify(struct work *w);

/* Checks the UDP checksum, once the whole frame is in the buffer. */
int receive_verify(struct work *w);

#endif
