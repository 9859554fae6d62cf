/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Who holds the PIT's entries. Like the listings, this takes none of the data path's locks. */
#ifndef NDNXDP_DATAPATH_PIT_CENSUS_H
#define NDNXDP_DATAPATH_PIT_CENSUS_H

#include "user/datapath/tables.h"

/* Counts each face's unexpired in-records, by slot. */
void pit_census(const struct tables *tables, uint32_t held[NDN_FACES_MAX]);

/* Expires the entries that only faces which have gone wait for. */
void pit_expire_orphans(struct tables *tables);

#endif
