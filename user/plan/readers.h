/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The sources of a draft. A reader may take draft->text apart in place. */
#ifndef NDNXDP_PLAN_READERS_H
#define NDNXDP_PLAN_READERS_H

#include "user/plan/draft.h"

int read_minindn(struct draft *draft);
int read_graphml(struct draft *draft);
int read_gml(struct draft *draft);
int read_cch(struct draft *draft);
int read_intra(struct draft *draft);
int read_edges(struct draft *draft);

/* The generator's specification is draft->text->source. */
int generate(struct draft *draft);

#endif
