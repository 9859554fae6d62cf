/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Collects NDNLP fragments in bounded memory. A newcomer displaces the packet heard of least
 * lately. */
#ifndef NDNXDP_MAPS_REASSEMBLY_H
#define NDNXDP_MAPS_REASSEMBLY_H

#include "bpf/work.h"

/*
 * Takes the fragment that w->link describes. If it was the last one missing, returns NDN_OK with
 * the first fragment's link headers in w->link.fields and the whole packet as the body.
 */
int reassembly_add(struct work *w);

#endif
