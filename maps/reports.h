/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tells the agent of requests, in their order, and of changes to the store. */
#ifndef NDNXDP_MAPS_REPORTS_H
#define NDNXDP_MAPS_REPORTS_H

#include "bpf/work.h"

/* Reports an Interest that a user sent, or that another router steered here. */
int report_request(struct work *w);
int report_change(__u32 slot);

static __always_inline bool report_is_due(const struct packet *interest)
{
	return interest->steered_here ||
	       !(interest->face_flags & (NDN_FACE_NEIGHBOUR | NDN_FACE_AGENT));
}

#endif
