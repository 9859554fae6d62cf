/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sends a trace's requests through a running lab, one at a time, and plays its origins. */
#ifndef NDNXDP_SIM_REPLAY_H
#define NDNXDP_SIM_REPLAY_H

#include "user/sim/sim.h"

struct replay_spec {
	const char *state;
	const char *path, *encoding;
	double rate; /* Requests a second at most. 0: no limit. */
	uint64_t lifetime_ms, retries;
};

struct replay_node {
	const char *name;
	struct sim_node_counts counts;
	bool gone; /* Its router could not be reached in the end, so some counts are missing. */
};

struct replay_result {
	json_t *lab; /* It owns the names. */
	struct replay_node *nodes;
	uint32_t node_count;
	uint64_t requests, lost, retransmissions;
	uint64_t skipped; /* Their own router was gone. */
};

/* Reports its errors. The caller releases the result even then. */
int replay_run(const struct replay_spec *spec, struct replay_result *result);
void replay_result_release(struct replay_result *result);

#endif
