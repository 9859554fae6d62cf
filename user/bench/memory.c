// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/bench/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The number on a line that starts with this key, or else 0. */
static double field_value(const char *line, const char *key)
{
	return strncmp(line, key, strlen(key)) ? 0 : strtod(line + strlen(key), NULL);
}

static double locked_bytes(int fd)
{
	char line[256];
	double bytes = 0;
	FILE *file;

	snprintf(line, sizeof(line), "/proc/self/fdinfo/%d", fd);
	file = fopen(line, "re");
	while (file && fgets(line, sizeof(line), file))
		bytes += field_value(line, "memlock:");
	if (file)
		fclose(file);
	return bytes;
}

double memory_kernel_mb(const struct stand *stand)
{
	const struct kernel *kernel = &stand->kernel;
	double bytes = locked_bytes(kernel->xdp_fd) + locked_bytes(kernel->tc_fd);

	for (unsigned int i = 0; i < kernel->map_count; i++)
		bytes += locked_bytes(kernel->maps[i].fd);
	return bytes / 1e6;
}

double memory_agent_mb(const struct stand *stand)
{
	bool in_map = false;
	double kib = 0;
	char line[512];
	FILE *file;

	snprintf(line, sizeof(line), "/proc/%d/smaps", stand->child.pid);
	file = fopen(line, "re");
	while (file && fgets(line, sizeof(line), file)) {
		/* A mapping's first line starts with an address range, and the others with a key.
		 */
		if (line[strcspn(line, "-:")] == '-')
			in_map = strstr(line, "bpf-map");
		else if (!in_map)
			kib += field_value(line, "Pss:");
	}
	if (file)
		fclose(file);
	return kib * 1024 / 1e6;
}
