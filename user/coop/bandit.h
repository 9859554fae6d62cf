/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * LinUCB, from "A Contextual-Bandit Approach to Personalized News Article Recommendation" by Li,
 * Chu, Langford and Schapire: a ridge regression of a reward on features from 0 to 1.
 */
#ifndef NDNXDP_COOP_BANDIT_H
#define NDNXDP_COOP_BANDIT_H

#include <stdint.h>

#include "include/coop.h"

struct bandit {
	double inverse[NDN_FEATURE_COUNT][NDN_FEATURE_COUNT]; /* Of A. */
	double b[NDN_FEATURE_COUNT];
	uint64_t trials;
};

void bandit_init(struct bandit *bandit);
void bandit_learn(struct bandit *bandit, const double features[NDN_FEATURE_COUNT], double reward);

/*
 * Weights whose sum over the features bounds the model's upper confidence bound from above. The
 * data path has no time for the exact one, a square root of a quadratic form.
 */
void bandit_weights(const struct bandit *bandit, double weights[NDN_FEATURE_COUNT]);

#endif
