/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The leading eigenvector of a large symmetric matrix. igraph's solver, ARPACK, gives up on sparse
 * networks of some thousands of nodes, and its answers vary with the BLAS that is installed.
 */
#ifndef NDNXDP_PLAN_EIGEN_H
#define NDNXDP_PLAN_EIGEN_H

#include <stdint.h>

struct eigen_problem {
	uint32_t size;
	double scale; /* A bound on the magnitude of the eigenvalues. */
	void (*multiply)(const void *context, const double *in, double *out);
	const void *context;
};

/*
 * Finds the largest eigenvalue, and fills vector[size] with its eigenvector, of any length. Where
 * several share that eigenvalue, the same problem always gives the same one.
 */
int eigen_largest(const struct eigen_problem *problem, double *value, double *vector);

#endif
