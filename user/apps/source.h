/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A file as the segments of an object. They are read and signed on demand, so any size will do. */
#ifndef NDNXDP_APPS_SOURCE_H
#define NDNXDP_APPS_SOURCE_H

#include <sys/stat.h>

#include "user/apps/producer.h"

/* Room for the link headers of NFD and of our routers, with the longest PitToken. */
#define SOURCE_LINK_HEADERS 108
/* What a 1500-byte link leaves for a Data after those, IPv6 and UDP. */
#define SOURCE_PACKET_DEFAULT (1500 - 40 - 8 - SOURCE_LINK_HEADERS)
#define SOURCE_PACKET_MAX (NDN_PACKET_MAX - SOURCE_LINK_HEADERS)

struct source_options {
	uint64_t segment_size; /* Bytes of content. 0 makes packets of SOURCE_PACKET_DEFAULT. */
	uint64_t freshness_ms;
};

struct source {
	struct producer producer;
	struct source_options options;
	struct name_buf object;
	const char *path;
	int fd;
	struct stat status; /* As it was opened. */
};

/*
 * A name that does not end in a version gets the time as one. The path "-" is standard input.
 * Returns 0 or an error that it has reported. The source must not move afterwards.
 */
int source_open(struct source *source, struct span name, const char *path,
		const struct source_options *options);
void source_close(struct source *source);

#endif
