// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/util/util.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <time.h>

uint64_t monotonic_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

int parse_u64(const char *text, uint64_t min, uint64_t max, uint64_t *value)
{
	unsigned long long number;
	char *end;

	if (!isdigit((unsigned char)*text))
		return -EINVAL;
	errno = 0;
	number = strtoull(text, &end, 10);
	if (errno || *end || number < min || number > max)
		return -EINVAL;
	*value = number;
	return 0;
}

int parse_double(const char *text, double min, double max, double *value)
{
	char *end;
	double number = strtod(text, &end);

	/* Written this way round, the range check also refuses NaN. */
	if (end == text || *end || !(number >= min && number <= max))
		return -EINVAL;
	*value = number;
	return 0;
}
