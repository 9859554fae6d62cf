/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Waiting that a signal can end, so that a run cleans up after itself. */
#ifndef NDNXDP_BENCH_PAUSE_H
#define NDNXDP_BENCH_PAUSE_H

#include <stdbool.h>

/* From here on SIGINT, SIGTERM and SIGHUP only end pauses. Reports an error. */
int pause_init(void);

/* Returns 0, or an unreported -EINTR from the first such signal on. */
int pause_ms(int ms);

#endif
