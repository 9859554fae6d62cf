/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Words and JSON about a batch. NULL JSON means no memory. */
#ifndef NDNXDP_SIM_REPORT_H
#define NDNXDP_SIM_REPORT_H

#include "user/sim/batch.h"

#define SETUP_TEXT_MAX 1024

/* The network and the demand, in a few lines. */
const char *sim_setup_text(const struct sim_batch *batch, const struct sim_setup *setup,
			   char text[SETUP_TEXT_MAX]);
#define SETUP_TEXT(batch, setup) sim_setup_text(batch, setup, (char[SETUP_TEXT_MAX]){ 0 })

json_t *sim_setup_json(const struct sim_batch *batch, const struct sim_setup *setup);

json_t *sim_nodes_json(const struct topology *topology, const struct sim_node_counts *nodes);
void sim_nodes_print(FILE *out, const struct topology *topology,
		     const struct sim_node_counts *nodes);

/* One row of those, which "lab replay" shows too. */
json_t *sim_node_json(const char *name, const struct sim_node_counts *counts);
void sim_node_print_header(FILE *out);
void sim_node_print(FILE *out, const char *name, const struct sim_node_counts *counts);

#endif
