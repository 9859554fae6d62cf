// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * With time in mean stays and a = request rate / leave rate, the mean time from k + 1 holders down
 * to k is t(k) = k! / a^(k+1) times the sum of a^j / j! over j > k. Eq. 6 adds these up.
 */
#include "user/sim/absorption.h"

#include <math.h>

#define DIRECT_LOAD_MAX 600 /* Up to here e^a is far from overflow. */

/* t(k) = (1 + a t(k+1)) / (k + 1). From far above a, that soon forgets how it was started. */
static double stays_direct(double a, uint64_t holders)
{
	double t = 0, sum = 0;

	for (uint64_t k = holders + (uint64_t)(3 * a) + 100; k--;) {
		t = (1 + a * t) / (double)(k + 1);
		if (k < holders)
			sum += t;
	}
	return sum;
}

/* Here the sum over j is e^a to the last bit, for every k that adds anything. */
static double log_stays_heavy(double a, uint64_t holders)
{
	double term = 1, sum = 0;

	for (uint64_t k = 1; k <= holders && term > 1e-20; k++) {
		sum += term;
		term *= (double)k / a;
	}
	return a + log(sum / a);
}

struct absorption absorption_of(double request_rate, double leave_rate, uint64_t holders)
{
	double a, log_s;

	if (!holders)
		return (struct absorption){ 1, 0, -INFINITY };
	/* Otherwise the series of Eq. 4 diverges at any rates, so absorption is certain. */
	if (leave_rate <= 0)
		return (struct absorption){ 0, INFINITY, INFINITY };
	a = request_rate / leave_rate;
	if (isinf(a))
		return (struct absorption){ 1, INFINITY, INFINITY };
	log_s = a > DIRECT_LOAD_MAX ? log_stays_heavy(a, holders) : log(stays_direct(a, holders));
	log_s -= log(leave_rate);
	return (struct absorption){ 1, exp(log_s), log_s / M_LN10 };
}
