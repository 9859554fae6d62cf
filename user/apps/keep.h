/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keeps a fetched object, signatures and all, and answers Interests for it. Errors are reported. */
#ifndef NDNXDP_APPS_KEEP_H
#define NDNXDP_APPS_KEEP_H

#include <stdio.h>

#include "user/apps/producer.h"

struct keeper {
	struct producer producer;
	FILE *packets; /* A file without a name, so that any size will do. */
	off_t *ends;   /* Of each packet in it. */
	size_t room;
};

/* From now on the uplink answers what has been added, and refuses the rest. The name must last. */
int keeper_open(struct keeper *keeper, struct uplink *uplink, struct span object);

/* Takes the segments in order, or the one packet of an object that has none. */
int keeper_add(struct keeper *keeper, const struct data *data);

/* Goes on answering, and returns 0 on a signal to end. */
int keeper_run(struct keeper *keeper, struct uplink *uplink, bool quiet);

/* Also takes a zeroed keeper. */
void keeper_close(struct keeper *keeper);

#endif
