/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Packet cases as rows: what arrives, its outcome, and exactly what leaves. */
#ifndef NDNXDP_SELFTESTS_SUPPORT_SCENARIO_H
#define NDNXDP_SELFTESTS_SUPPORT_SCENARIO_H

#include "selftests/support/rig.h"
#include "user/util/util.h"

#define STEP_OUTPUTS 4
#define SCENARIO_STEPS 12

struct step {
	enum rig_face face;
	const char *packet; /* See packet_text.h. "nonce=%u" is one that the router chose. */
	enum ndn_reason outcome;
	struct {
		enum rig_face face;
		const char *packet; /* NULL: the one that arrived. */
	} sent[STEP_OUTPUTS];
	uint32_t after_ms;
	bool in_xdp; /* XDP must not leave it to TC. */
};

struct scenario {
	const char *name;
	struct step steps[SCENARIO_STEPS];
	const char *scheme;
	uint64_t centrality;
	const char *rescue; /* With it, only WEST, EAST, ALICE and APP are up. */
};

/* Runs each scenario through XDP and again through TC alone, and then the other tests. */
int scenarios_run(const struct scenario *scenarios, size_t count, const struct CMUnitTest *others,
		  size_t other_count);

/* For those other tests: each starts on a reset rig with these sizes. */
#define SCENARIO_CACHE 100
#define SCENARIO_PIT 128

#endif
