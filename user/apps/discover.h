/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds out which object a name stands for: usually the latest version under it. */
#ifndef NDNXDP_APPS_DISCOVER_H
#define NDNXDP_APPS_DISCOVER_H

#include "user/apps/uplink.h"

struct discovery {
	struct name_buf object; /* What comes before the segment number. */
	bool stale;		/* It was found only once MustBeFresh was given up. */
	/* For an object of one packet with no segment number; valid until the uplink is read. */
	bool single;
	struct data packet;
};

/* Returns 0, -EINTR after a caught signal, or an error that it has reported. */
int discover(struct uplink *uplink, struct span name, uint64_t timeout_ms, bool fresh_only,
	     struct discovery *found);

#endif
