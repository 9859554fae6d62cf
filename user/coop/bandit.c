// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/coop/bandit.h"

#include <math.h>

#define EXPLORATION 0.5

/* Halving A and b this often lets a model that has run for months still follow its users. */
#define MEMORY_TRIALS 65536

void bandit_init(struct bandit *bandit)
{
	*bandit = (struct bandit){ 0 };
	for (int i = 0; i < NDN_FEATURE_COUNT; i++)
		bandit->inverse[i][i] = 1;
}

/* A += f f', by Sherman and Morrison's formula for the inverse. */
static void bandit_observe(struct bandit *bandit, const double *f)
{
	double u[NDN_FEATURE_COUNT] = { 0 }, scale = 1;

	for (int i = 0; i < NDN_FEATURE_COUNT; i++) {
		for (int j = 0; j < NDN_FEATURE_COUNT; j++)
			u[i] += bandit->inverse[i][j] * f[j];
		scale += u[i] * f[i];
	}
	for (int i = 0; i < NDN_FEATURE_COUNT; i++)
		for (int j = 0; j < NDN_FEATURE_COUNT; j++)
			bandit->inverse[i][j] -= u[i] * u[j] / scale;
}

/* The ridge is topped up, or a feature that never occurs would grow ever more uncertain. */
static void bandit_forget(struct bandit *bandit)
{
	for (int i = 0; i < NDN_FEATURE_COUNT; i++) {
		bandit->b[i] /= 2;
		for (int j = 0; j < NDN_FEATURE_COUNT; j++)
			bandit->inverse[i][j] *= 2;
	}
	for (int i = 0; i < NDN_FEATURE_COUNT; i++) {
		double axis[NDN_FEATURE_COUNT] = { 0 };

		axis[i] = M_SQRT1_2;
		bandit_observe(bandit, axis);
	}
}

void bandit_learn(struct bandit *bandit, const double features[NDN_FEATURE_COUNT], double reward)
{
	bandit_observe(bandit, features);
	for (int i = 0; i < NDN_FEATURE_COUNT; i++)
		bandit->b[i] += reward * features[i];
	if (++bandit->trials % MEMORY_TRIALS == 0)
		bandit_forget(bandit);
}

void bandit_weights(const struct bandit *bandit, double weights[NDN_FEATURE_COUNT])
{
	for (int i = 0; i < NDN_FEATURE_COUNT; i++) {
		weights[i] = EXPLORATION * sqrt(bandit->inverse[i][i]);
		for (int j = 0; j < NDN_FEATURE_COUNT; j++)
			weights[i] += bandit->inverse[i][j] * bandit->b[j];
	}
}
