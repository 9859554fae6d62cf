/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A router's counters and table use, as the JSON that "stats" prints. */
#ifndef NDNXDP_DATAPATH_STATS_H
#define NDNXDP_DATAPATH_STATS_H

#include <jansson.h>

#include "user/datapath/kernel.h"

/* The public name of a counter, or NULL for a reason that has none. */
const char *counter_name(enum ndn_reason reason);

/* Returns NULL after reporting an error. */
json_t *stats_collect(const struct kernel *kernel);

/* A face's name as a JSON string. */
json_t *stats_face_name(const struct tables *tables, uint32_t slot);

#endif
