/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writes the agent's advice on names and routes. */
#ifndef NDNXDP_DATAPATH_ITEM_TABLE_H
#define NDNXDP_DATAPATH_ITEM_TABLE_H

#include "user/datapath/tables.h"

/* A full bucket gives up its lowest value. An advice of 0 takes the item's entry away. */
void item_table_write(const struct tables *tables, uint64_t hash, union ndn_item advice);

void item_table_clear(const struct tables *tables);

#endif
