/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A progress bar on stderr. It shows only on a terminal. */
#ifndef NDNXDP_UTIL_PROGRESS_H
#define NDNXDP_UTIL_PROGRESS_H

#include <stdbool.h>

#include "user/util/util.h"

struct progress {
	bool enabled, drawn;
	uint64_t next_ns;
};

void progress_start(struct progress *progress);

/* Redraws, at most ten times a second. A total of 0 is unknown. The text follows the bar. */
void progress_show(struct progress *progress, uint64_t done, uint64_t total, const char *format,
		   ...) PRINTF_LIKE(4);

/* Wipes the bar. An error that is reported while it shows overwrites it. */
void progress_clear(struct progress *progress);

#endif
