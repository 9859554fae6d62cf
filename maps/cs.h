/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Content Store. Readers take no lock and write nothing but a set's order. */
#ifndef NDNXDP_MAPS_CS_H
#define NDNXDP_MAPS_CS_H

#include "bpf/work.h"

/* Looks for Data that answers the Interest. On a hit, a copy of it becomes the body. */
int cs_lookup(struct work *w);

/* Replaces a stored packet of the Data's name, or else stores it if admitted. Returns the slot. */
int cs_store(struct work *w, int admit);

/* Lets CanBePrefix Interests for the name's first len bytes find the slot. */
int cs_alias_add(struct work *w, __u32 len, __u32 slot);

#define CS_NOT_STORED (-1)

#endif
