/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Small things that the planner's files share. */
#ifndef NDNXDP_PLAN_COMMON_H
#define NDNXDP_PLAN_COMMON_H

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>

#include "user/util/log.h"

/* For qsort(): -1, 0 or 1. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* A zeroed array for a pointer. NULL means no memory, even for no elements. */
#define NEW_ARRAY(pointer, count) ((pointer) = calloc((size_t)(count) + 1, sizeof(*(pointer))))

#define plan_no_memory() fail(-ENOMEM, "out of memory while planning")

#define plan_too_many_paths() \
	fail(-ERANGE, "too many equal paths to count; tell them apart with --weight")

/* Sums of the same terms in another order differ by far less than this share. */
#define TIE_TOLERANCE 1e-11

/* Disjoint sets, each known by its lowest member. They start as parent[v] = v. */
static inline uint32_t set_find(uint32_t *parent, uint32_t v)
{
	while (parent[v] != v)
		v = parent[v] = parent[parent[v]];
	return v;
}

static inline void set_join(uint32_t *parent, uint32_t a, uint32_t b)
{
	a = set_find(parent, a);
	b = set_find(parent, b);
	parent[a > b ? a : b] = a > b ? b : a;
}

static inline void sets_init(uint32_t *parent, uint32_t count)
{
	for (uint32_t v = 0; v < count; v++)
		parent[v] = v;
}

/* Turns parents into set numbers from 0, in place, and returns how many sets there are. */
static inline uint32_t sets_number(uint32_t *parent, uint32_t count)
{
	uint32_t sets = 0;

	/* A parent is lower than its child, so it already holds the set's number. */
	for (uint32_t v = 0; v < count; v++)
		parent[v] = parent[v] == v ? sets++ : parent[parent[v]];
	return sets;
}

#endif
