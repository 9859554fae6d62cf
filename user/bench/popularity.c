// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/bench/popularity.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "include/hash.h"
#include "user/util/log.h"

static uint64_t draw(uint64_t seed, uint64_t index)
{
	return hash_mix(hash_mix(seed) + (index + 1) * HASH_GOLDEN);
}

int popularity_zipf(__u64 *list, size_t count, uint32_t names, double exponent, uint64_t seed)
{
	double *up_to = calloc(names, sizeof(*up_to)), total = 0;

	if (!up_to)
		return fail(-ENOMEM, "out of memory for %u names; ask for fewer", names);
	for (uint32_t id = 0; id < names; id++)
		up_to[id] = total += pow(id + 1, -exponent);
	for (size_t i = 0; i < count; i++) {
		double point = (double)draw(seed, i) * 0x1p-64 * total;
		uint32_t low = 0, high = names - 1;

		while (low < high) {
			uint32_t middle = low + (high - low) / 2;

			if (up_to[middle] > point)
				high = middle;
			else
				low = middle + 1;
		}
		list[i] = low;
	}
	free(up_to);
	return 0;
}

void popularity_shuffle(__u64 *list, uint32_t count, uint64_t seed)
{
	for (; count > 1; count--) {
		uint32_t other = hash_scale(draw(seed, count), count);
		__u64 last = list[count - 1];

		list[count - 1] = list[other];
		list[other] = last;
	}
}
