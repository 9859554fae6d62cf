/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Fetches an object's segments through a window, and hands them over in order. */
#ifndef NDNXDP_APPS_FETCH_H
#define NDNXDP_APPS_FETCH_H

#include "user/apps/uplink.h"

#define FETCH_WINDOW_MAX 4096

struct fetch {
	struct span object;
	uint64_t timeout_ms; /* Without a new segment. */
	unsigned int window_max;
	/* "wire" is the whole Data. An error, which it has reported, ends the fetch. */
	int (*deliver)(const struct fetch *fetch, const struct data *data, struct span wire);
	void *context;

	/* Results so far. */
	uint64_t segments; /* 0 while unknown. */
	uint64_t delivered;
	uint64_t retransmissions;
};

/* Returns 0, -EINTR after a caught signal, or an error that it has reported. */
int fetch_run(struct fetch *fetch, struct uplink *uplink);

#endif
