/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The simulator: the router's own pipeline at every node of a topology, on a virtual clock. */
#ifndef NDNXDP_SIM_SIM_H
#define NDNXDP_SIM_SIM_H

#include <stdatomic.h>

#include "user/sim/metrics.h"
#include "user/sim/scene.h"

/* Over the whole run. */
struct sim_node_counts {
	uint64_t requests, hits, insertions, origin_requests;
};

/* What runs share with the thread that waits for them. */
struct sim_watch {
	_Atomic uint64_t requests_done;
	_Atomic int err; /* Once it is set, runs end early. */
};

struct sim_job {
	const struct sim_setup *setup;
	struct sim_scene *scene; /* Prepared for the setup. */
	uint64_t seed;
	FILE *trace_out;	       /* If not NULL, it gets the requests. */
	struct sim_node_counts *nodes; /* If not NULL, it is filled in. */
};

/* The same job always gives the same result. Errors have been reported. */
int sim_run(const struct sim_job *job, struct sim_watch *watch, struct sim_result *result);

/* At most this much is in use during one run, apart from PIT entries that wait on slow links. */
uint64_t sim_memory_bytes(const struct sim_scene *scene, const struct sim_setup *setup);
uint64_t sim_memory_limit_bytes(void);

#endif
