/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A file of static routes: "PREFIX FACE [COST]" on each line, and comments after '#'. */
#ifndef NDNXDP_RIB_ROUTE_FILE_H
#define NDNXDP_RIB_ROUTE_FILE_H

#include "user/ndn/name.h"
#include "user/util/text.h"

struct route_line {
	struct span prefix;
	const char *face; /* As it was written. */
	uint32_t cost;
	unsigned int line;
};

struct route_file {
	struct text text;
	struct route_line *routes; /* In the canonical order of prefixes, and then of lines. */
	size_t count;
	uint8_t *names;
};

/* Reads decoded text, which it takes over. Errors are reported. Release the file either way. */
int route_file_parse(struct route_file *file, const struct text *text);
void route_file_release(struct route_file *file);

#endif
