/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The router's own regions: a ForwardingHint that leads to one has arrived. */
#ifndef NDNXDP_DATAPATH_REGIONS_H
#define NDNXDP_DATAPATH_REGIONS_H

#include "user/datapath/tables.h"
#include "user/ndn/name.h"

/* Replaces them by these names, written as URIs. An error is reported, and changes nothing. */
int regions_set(struct tables *tables, const char *const *uris, unsigned int count);

/* Says whether regions_set() would take them. */
int regions_check(const char *const *uris, unsigned int count);

#endif
