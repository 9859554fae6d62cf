/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Fetches an object into a file, and tells the user how it goes. */
#ifndef NDNXDP_APPS_GET_H
#define NDNXDP_APPS_GET_H

#include "user/apps/uplink.h"

struct get_options {
	const char *output; /* NULL for standard output. */
	uint64_t timeout_ms;
	uint64_t window_max;
	bool fresh_only, quiet;
	bool keep; /* Stays, and answers Interests for the object. */
};

/* Returns 0 or an error that it has reported. */
int get_object(struct uplink *uplink, struct span name, const struct get_options *options);

#endif
