/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads the FIB. */
#ifndef NDNXDP_MAPS_FIB_H
#define NDNXDP_MAPS_FIB_H

#include "bpf/work.h"

/* Copies the route of the name's longest prefix to w->route. With none, it has no next hops. */
int fib_lookup(struct work *w);

#endif
