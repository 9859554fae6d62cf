/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Many runs, as many at a time as the cores and the memory allow. */
#ifndef NDNXDP_SIM_BATCH_H
#define NDNXDP_SIM_BATCH_H

#include "user/sim/sim.h"

struct sim_batch {
	/* Every setup runs with the same seeds, from this one up, and so meets the same requests.
	 */
	uint64_t seed;
	unsigned int runs;
	struct sim_scene *scene;
	bool redraw; /* Runs after the first draw a graph of their own from the generator. */

	/* For the first run of the first setup; see struct sim_job. */
	FILE *trace_out;
	struct sim_node_counts *nodes;
};

/* Gives a summary for each setup, and shows progress on a terminal. Errors have been reported. */
int sim_batch_run(const struct sim_batch *batch, const struct sim_setup *setups, size_t count,
		  struct sim_summary *summaries);

#endif
