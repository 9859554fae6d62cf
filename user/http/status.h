/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A running router's state, as the page and Prometheus want it. */
#ifndef NDNXDP_HTTP_STATUS_H
#define NDNXDP_HTTP_STATUS_H

#include <jansson.h>
#include <stdio.h>

#include "user/agent/agent.h"

/*
 * The keys of "stats --json", with "faces" as "face list --json" has them, and version, node,
 * time_s, route_count and the first routes. Returns NULL after reporting an error.
 */
json_t *status_collect(const struct agent *agent);

/* Writes Prometheus's text format, version 0.0.4. */
void metrics_write(FILE *out, const struct agent *agent, const json_t *status);

#endif
