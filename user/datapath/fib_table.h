/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writes the FIB. One writer at a time; the data path may be reading. */
#ifndef NDNXDP_DATAPATH_FIB_TABLE_H
#define NDNXDP_DATAPATH_FIB_TABLE_H

#include "user/datapath/tables.h"

struct fib_table;

/* Takes over whatever entries the tables hold. "live" says that the kernel reads them. */
struct fib_table *fib_table_open(struct tables *tables, bool live);
void fib_table_close(struct fib_table *fib);

/*
 * A prefix is the value of a Name element. Setting an unchanged route writes nothing.
 * Returns -ENOSPC for a full table and -EINVAL for a malformed or too long prefix, unreported.
 */
int fib_table_set(struct fib_table *fib, const uint8_t *prefix, uint32_t len,
		  const struct ndn_route *route);
void fib_table_delete(struct fib_table *fib, const uint8_t *prefix, uint32_t len);

/* The route of exactly this prefix, or NULL. */
const struct ndn_route *fib_table_get(const struct tables *tables, const uint8_t *prefix,
				      uint32_t len);

/* Deletes the entries that fib_table_open() found and that have not been set since. */
void fib_table_sweep(struct fib_table *fib);

#endif
