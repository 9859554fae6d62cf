/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a stand's router takes, in MB of a million bytes. */
#ifndef NDNXDP_BENCH_MEMORY_H
#define NDNXDP_BENCH_MEMORY_H

#include "user/bench/stand.h"

/* Its maps and programs, as the kernel accounts for them. */
double memory_kernel_mb(const struct stand *stand);

/* The agent's share of the pages that it has resident, apart from those maps. */
double memory_agent_mb(const struct stand *stand);

static inline double memory_mb(const struct stand *stand)
{
	return memory_kernel_mb(stand) + memory_agent_mb(stand);
}

#endif
