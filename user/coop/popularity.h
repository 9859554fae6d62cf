/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A provider's list of items and how much each is asked for. docs/cooperation.md has the format. */
#ifndef NDNXDP_COOP_POPULARITY_H
#define NDNXDP_COOP_POPULARITY_H

#include "user/ndn/tlv.h"

struct popular_item {
	struct span name;
	double share; /* They sum to 1. A name that is listed twice appears twice. */
};

/* The most popular first. */
struct popularity {
	struct popular_item *items;
	size_t count, room;
};

/* Reports its errors. The caller releases the list even then. */
int popularity_read(struct popularity *list, const char *path, const char *encoding);
void popularity_release(struct popularity *list);

#endif
