/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Topologies for the planner's tests. Include it after cmocka.h. A load that fails ends the test.
 */
#ifndef NDNXDP_SELFTESTS_SUPPORT_TOPOLOGIES_H
#define NDNXDP_SELFTESTS_SUPPORT_TOPOLOGIES_H

#include "user/plan/topology.h"

#define assert_near(actual, expected, tolerance)                                         \
	do {                                                                             \
		double actual_ = (actual), expected_ = (expected);                       \
		if (!(fabs(actual_ - expected_) <= (tolerance)))                         \
			fail_msg("%s is %.12g, not %.12g", #actual, actual_, expected_); \
	} while (0)

struct topology *topology_from_spec(const char *spec, const struct topology_options *options);
struct topology *topology_from_text(const char *text, const struct topology_options *options);

/* Zachary's karate club, with nodes 0 to 33. */
struct topology *topology_karate(void);

/* A generated topology, with a cost from 1 to @max on each link. */
struct topology *topology_with_weights(const char *spec, unsigned int max);

#endif
