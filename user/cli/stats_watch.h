/* SPDX-License-Identifier: GPL-2.0-or-later */
/* "stats --watch": the counters as rates. */
#ifndef NDNXDP_CLI_STATS_WATCH_H
#define NDNXDP_CLI_STATS_WATCH_H

#include "user/cli/cli.h"

/* Opens a router, reads its counters and closes it. Returns NULL after reporting an error. */
json_t *stats_sample(const char *state);

/* A count of 0 goes on until a signal ends it. */
int stats_watch(const struct cli_args *args, double interval_s, uint64_t count);

#endif
