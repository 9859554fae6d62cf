// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Lanczos's method. It builds a tridiagonal matrix T whose largest eigenvalue approaches the wanted
 * one. The basis is not kept: a second, identical run sums the eigenvector from it.
 */
#include "user/plan/eigen.h"

#include <math.h>
#include <string.h>

#include "user/plan/common.h"

#define TOLERANCE 1e-12 /* Of the residual, as a share of the scale. */
#define BISECTIONS 50
#define INVERSE_ITERATIONS 3

struct lanczos {
	const struct eigen_problem *problem;
	double *previous, *current, *next; /* Basis vectors. */
	uint32_t steps;
	double *alpha, *beta; /* T's diagonal, and the entries beside it. */
	double *pivots;	      /* Of the factors of shift - T. */
	double *weights;      /* T's eigenvector. */
};

static double dot(const double *x, const double *y, uint32_t size)
{
	double sum = 0;

	for (uint32_t i = 0; i < size; i++)
		sum += x[i] * y[i];
	return sum;
}

static double normalise(double *x, uint32_t size)
{
	double norm = sqrt(dot(x, x, size)), factor = norm ? 1 / norm : 0;

	for (uint32_t i = 0; i < size; i++)
		x[i] *= factor;
	return norm;
}

static void lanczos_start(struct lanczos *l)
{
	unsigned short random[3] = { 0x330e, 0xabcd, 0x1234 };

	for (uint32_t i = 0; i < l->problem->size; i++) {
		l->previous[i] = 0;
		l->current[i] = erand48(random) - 0.5;
	}
	normalise(l->current, l->problem->size);
	l->steps = 0;
}

static void lanczos_step(struct lanczos *l)
{
	double alpha, beta = l->steps ? l->beta[l->steps - 1] : 0, *next = l->next;
	uint32_t size = l->problem->size;

	l->problem->multiply(l->problem->context, l->current, next);
	alpha = dot(next, l->current, size);
	for (uint32_t i = 0; i < size; i++)
		next[i] -= alpha * l->current[i] + beta * l->previous[i];
	l->alpha[l->steps] = alpha;
	l->beta[l->steps++] = normalise(next, size);
	l->next = l->previous;
	l->previous = l->current;
	l->current = next;
}

/* Factors shift - T. The pivots are all positive just when the shift is above T's eigenvalues. */
static bool factor(struct lanczos *l, double shift)
{
	for (uint32_t i = 0; i < l->steps; i++) {
		l->pivots[i] = shift - l->alpha[i];
		if (i)
			l->pivots[i] -= l->beta[i - 1] * l->beta[i - 1] / l->pivots[i - 1];
		if (l->pivots[i] <= 0)
			return false;
	}
	return true;
}

/* Finds T's largest eigenvalue by bisection, and its eigenvector by inverse iteration. */
static double tridiagonal_largest(struct lanczos *l)
{
	double high = 2 * l->problem->scale, low = -high, *w = l->weights;

	for (int i = 0; i < BISECTIONS; i++) {
		double middle = (low + high) / 2;

		*(factor(l, middle) ? &high : &low) = middle;
	}
	factor(l, high);
	for (uint32_t i = 0; i < l->steps; i++)
		w[i] = 1;
	for (int round = 0; round < INVERSE_ITERATIONS; round++) {
		for (uint32_t i = 1; i < l->steps; i++)
			w[i] += w[i - 1] * l->beta[i - 1] / l->pivots[i - 1];
		for (uint32_t i = l->steps; i--;)
			w[i] = (w[i] + (i + 1 < l->steps ? l->beta[i] * w[i + 1] : 0)) /
			       l->pivots[i];
		normalise(w, l->steps);
	}
	return high;
}

static double lanczos_converge(struct lanczos *l, uint32_t steps_max)
{
	double tolerance = TOLERANCE * l->problem->scale;

	lanczos_start(l);
	for (;;) {
		/* A test costs as much as many steps, so tests grow rarer. */
		uint32_t test_at = l->steps + 1 + l->steps / 16;
		double value;

		do
			lanczos_step(l);
		while (l->steps < test_at && l->steps < steps_max &&
		       l->beta[l->steps - 1] > tolerance);
		value = tridiagonal_largest(l);
		if (l->beta[l->steps - 1] * l->weights[l->steps - 1] <= tolerance ||
		    l->steps == steps_max)
			return value;
	}
}

static void lanczos_sum(struct lanczos *l, double *vector)
{
	uint32_t steps = l->steps;

	memset(vector, 0, l->problem->size * sizeof(*vector));
	for (lanczos_start(l); l->steps < steps; lanczos_step(l))
		for (uint32_t i = 0; i < l->problem->size; i++)
			vector[i] += l->weights[l->steps] * l->current[i];
}

int eigen_largest(const struct eigen_problem *problem, double *value, double *vector)
{
	/* Exact arithmetic would need at most one step for each row. */
	size_t size = problem->size, steps_max = 2 * size + 50;
	struct lanczos l = { .problem = problem };
	double *memory;

	if (!NEW_ARRAY(memory, 3 * size + 4 * steps_max))
		return plan_no_memory();
	l.previous = memory;
	l.current = l.previous + size;
	l.next = l.current + size;
	l.alpha = l.next + size;
	l.beta = l.alpha + steps_max;
	l.pivots = l.beta + steps_max;
	l.weights = l.pivots + steps_max;
	*value = lanczos_converge(&l, steps_max);
	lanczos_sum(&l, vector);
	free(memory);
	return 0;
}
