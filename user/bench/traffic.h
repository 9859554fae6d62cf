/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The generator away from the testbed: on an interface that the user names, or into a file. */
#ifndef NDNXDP_BENCH_TRAFFIC_H
#define NDNXDP_BENCH_TRAFFIC_H

#include <jansson.h>

#include "user/bench/generator.h"

struct traffic {
	struct pattern pattern;
	uint32_t names; /* 0: no name comes twice. */
	double zipf;	/* 0: the names take turns. */
	uint64_t count;
	double seconds;
	double timeout_s; /* After this long without a reply, those still missing count as lost. */
	uint32_t window;
	bool latency;
};

/* Functions that return an error have reported it. */

/*
 * Plays a role on an interface until the count or the time is spent or a signal comes, and leaves
 * the interface as it was. Fills in the link's own address and MTU.
 */
int traffic_play(struct traffic *traffic, enum generator_role role, const char *interface,
		 json_t **summary);

/* Writes Interests, or the Data for those same Interests, as a capture at this many a second. */
int traffic_write_pcap(const struct traffic *traffic, bool data, double rate, const char *path);

#endif
