/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Requests in a CSV file. docs/simulator.md has the format. */
#ifndef NDNXDP_SIM_TRACE_H
#define NDNXDP_SIM_TRACE_H

#include <stdio.h>

#include "user/plan/origins.h"

#define SIM_TRACE_FILE_MAX (1 << 30) /* Bytes. */

struct sim_request {
	uint64_t time_ns; /* Since the start. */
	uint32_t node, item;
};

struct sim_trace_item {
	uint32_t origin; /* ORIGIN_NONE for a mere label, which has no name either. */
	struct span name;
};

struct sim_trace {
	struct sim_request *requests; /* In order of time. */
	uint32_t request_count;
	struct sim_trace_item *items;
	uint32_t item_count;
	bool timed;
};

/* What the words of a trace refer to. */
struct sim_trace_source {
	const char *path, *encoding;
	const struct origins *origins;
	bool names_only;				       /* A label is an error. */
	int (*node_find)(const void *nodes, const char *name); /* Negative if there is none. */
	const void *nodes;
};

/* Reports its errors. The caller releases the trace even then. */
int sim_trace_read(struct sim_trace *trace, const struct sim_trace_source *source);
void sim_trace_release(struct sim_trace *trace);

/* Write errors are left to ferror(). */
void sim_trace_write_header(FILE *out);
void sim_trace_write(FILE *out, uint64_t time_ns, const char *node, struct span name);

#endif
