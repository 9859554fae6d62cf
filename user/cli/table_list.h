/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Lists one of the data path's tables, as text or as JSON. */
#ifndef NDNXDP_CLI_TABLE_LIST_H
#define NDNXDP_CLI_TABLE_LIST_H

#include "user/cli/cli.h"
#include "user/datapath/tables.h"

/* Prints the next entry, or with "row" puts it there instead. Returns whether there was one. */
typedef bool table_lister(const struct tables *tables, uint32_t *cursor, json_t **row);

int table_list(const struct cli_args *args, table_lister *next);

#endif
