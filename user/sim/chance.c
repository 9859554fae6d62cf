// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/chance.h"

#include "user/plan/common.h"

/* Scales the weights to a mean of 1, and lists the light ones first. Returns how many they are. */
static uint32_t weights_sort(double *weights, uint32_t count, uint32_t *order)
{
	uint32_t light = 0, heavy = count;
	double sum = 0;

	for (uint32_t i = 0; i < count; i++)
		sum += weights[i];
	for (uint32_t i = 0; i < count; i++) {
		weights[i] *= count / sum;
		order[weights[i] < 1 ? light++ : --heavy] = i;
	}
	return light;
}

int lottery_init(struct lottery *lottery, double *weights, uint32_t count)
{
	uint32_t *order, heavy;

	lottery->count = count;
	if (!NEW_ARRAY(lottery->tickets, count) || !NEW_ARRAY(order, count))
		return -ENOMEM;
	for (uint32_t i = 0; i < count; i++)
		lottery->tickets[i].other = i;
	/* Each light choice is topped up from the first heavy one, which may turn light in turn. */
	heavy = weights_sort(weights, count, order);
	for (uint32_t light = 0; light < heavy && heavy < count; light++) {
		uint32_t taker = order[light], giver = order[heavy];

		lottery->tickets[taker] =
			(struct lottery_ticket){ (uint32_t)(weights[taker] * 0x1p32), giver };
		weights[giver] = fmax(weights[giver] - (1 - weights[taker]), 0);
		heavy += weights[giver] < 1;
	}
	free(order);
	return 0;
}

void lottery_release(struct lottery *lottery)
{
	free(lottery->tickets);
	lottery->tickets = NULL;
}
