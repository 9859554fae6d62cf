/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sends Interests for PREFIX/ping/NUMBER, as ndnping does, and times the answers. */
#ifndef NDNXDP_APPS_PING_H
#define NDNXDP_APPS_PING_H

#include "user/apps/uplink.h"

struct ping_options {
	uint64_t count; /* 0: until a signal. */
	uint64_t interval_ms, timeout_ms;
	bool silent; /* No line for each Interest. */
};

/* Interests that are still on their way when a signal comes are not counted. */
struct ping_result {
	uint64_t received, nacks, timeouts;
	double rtt_min_ms, rtt_max_ms, rtt_sum_ms;
};

/* Returns 0, however many were answered, or an error that it has reported. */
int ping_run(struct uplink *uplink, struct span prefix, const struct ping_options *options,
	     struct ping_result *result);

#endif
