/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a frame's payload to the fields of struct packet. Each step returns a reason. */
#ifndef NDNXDP_BPF_PARSE_H
#define NDNXDP_BPF_PARSE_H

#include "bpf/work.h"

/* Elements in one packet, or in its link header. More than this are refused. */
#define PARSE_FIELDS_MAX 256

/* Reads NDNLPv2 headers, if any, and finds the body and where its value starts. */
int parse_link(struct work *w, __u32 *value_at);

/* These read what follows the name. */
int parse_interest(struct work *w);
int parse_data(struct work *w);

#endif
