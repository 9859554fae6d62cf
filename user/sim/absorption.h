/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How long an item lasts among its users once the origin is gone. Holders grow at the request
 * rate while there are any, and each leaves at its own rate. These are Eq. 4 and 6 of "Enhancing
 * Information Resilience in Disruptive Information-Centric Networks" by Sourlas, Ascigil, Psaras
 * and Pavlou.
 */
#ifndef NDNXDP_SIM_ABSORPTION_H
#define NDNXDP_SIM_ABSORPTION_H

#include <stdint.h>

struct absorption {
	double probability;	  /* That the last holder ever leaves. */
	double mean_time_s;	  /* INFINITY for never, and for more than a double holds. */
	double log10_mean_time_s; /* Finite in the second case too. */
};

/* Rates are per second. */
struct absorption absorption_of(double request_rate, double leave_rate, uint64_t holders);

#endif
