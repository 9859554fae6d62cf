/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Plays the agent of a cooperating router on the rig. */
#ifndef NDNXDP_SELFTESTS_SUPPORT_ADVICE_H
#define NDNXDP_SELFTESTS_SUPPORT_ADVICE_H

#include "selftests/support/rig.h"

/* Targets. The router itself is the first; the last has two equal paths. */
enum advice_target {
	TARGET_SELF = 1,
	TARGET_JUMBO,
	TARGET_WEST,
	TARGET_SPLIT, /* A quarter by WEST, the rest by JUMBO. */
	TARGET_COUNT
};

/* Holder sets. Each target is one, and N is the same in all of them but the last. */
#define HOLDERS_NONE TARGET_SELF
#define HOLDERS_HALF TARGET_COUNT

#define ADVICE_LEASE_MS 60000

/*
 * Sets up the targets and holder sets. For NICE, /east/held is at TARGET_JUMBO; for CENC, that is
 * the community cache for all of /east.
 */
void advice_start(void);

void advice_name(const char *uri, uint16_t holders, uint32_t value);
void advice_route(const char *uri, uint16_t holders, uint32_t value);

#endif
