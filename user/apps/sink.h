/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where fetched bytes go. A regular file appears under its name only once it is whole. */
#ifndef NDNXDP_APPS_SINK_H
#define NDNXDP_APPS_SINK_H

#include <limits.h>
#include <stdio.h>

#include "user/ndn/tlv.h"

struct sink {
	FILE *file;
	const char *label;
	char target[PATH_MAX];
	char draft[PATH_MAX]; /* Empty if the bytes go straight to their place. */
};

/* A path of NULL or "-" is standard output. These report their errors. */
int sink_open(struct sink *sink, const char *path);
int sink_write(struct sink *sink, struct span bytes);

/* Keeps the file if "err" is 0, and otherwise leaves things as they were. Returns the outcome. */
int sink_close(struct sink *sink, int err);

#endif
