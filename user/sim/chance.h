/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Repeatable random numbers. */
#ifndef NDNXDP_SIM_CHANCE_H
#define NDNXDP_SIM_CHANCE_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "include/hash.h"

/* Each has a stream of its own, so that every scheme meets the same requests and failures. */
enum chance_stream {
	CHANCE_PLACEMENT = 1,
	CHANCE_DEMAND,
	CHANCE_FAILURES,
	CHANCE_USERS,
	CHANCE_ROUTERS,
	CHANCE_ROLES,
	CHANCE_TASTES,
	CHANCE_LINKS,
	CHANCE_VIRAL,
};

struct chance {
	uint64_t state;
};

static inline struct chance chance_start(uint64_t seed, enum chance_stream stream)
{
	return (struct chance){ hash_mix(hash_mix(seed) + stream) };
}

static inline uint64_t chance_bits(struct chance *chance)
{
	return hash_mix(chance->state += HASH_GOLDEN);
}

static inline uint32_t chance_below(struct chance *chance, uint32_t count)
{
	return hash_scale(chance_bits(chance), count);
}

/* From 0 up to, but never, 1. */
static inline double chance_unit(struct chance *chance)
{
	return (double)(int64_t)(chance_bits(chance) >> 11) * 0x1p-53;
}

/* Seconds until the next event of a Poisson process. */
static inline double chance_wait_s(struct chance *chance, double rate)
{
	return -log(1 - chance_unit(chance)) / rate;
}

/* Draws from weighted choices in constant time, by Walker's alias method. */
struct lottery {
	uint32_t count;
	struct lottery_ticket {
		uint32_t keep; /* The chance of this choice and not the other, in units of 2^-32. */
		uint32_t other;
	} * tickets;
};

/* Some weight must be positive. The weights are overwritten. Returns 0 or an unreported -ENOMEM. */
int lottery_init(struct lottery *lottery, double *weights, uint32_t count);
void lottery_release(struct lottery *lottery);

static inline uint32_t lottery_draw(const struct lottery *lottery, struct chance *chance)
{
	uint64_t bits = chance_bits(chance);
	uint32_t choice = hash_scale(bits, lottery->count);
	struct lottery_ticket ticket = lottery->tickets[choice];

	return (uint32_t)bits < ticket.keep ? choice : ticket.other;
}

#endif
