/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Carries a controller's digests as NDN data under /ndnxdp/node/NAME/coop. Interests and Data are
 * signed with the shared key. News is asked for under a random name, so an old answer matches no
 * question, and the news names the versions of all else.
 */
#ifndef NDNXDP_AGENT_COOP_EXCHANGE_H
#define NDNXDP_AGENT_COOP_EXCHANGE_H

#include "user/agent/agent.h"
#include "user/coop/coop.h"

struct exchange_counts {
	uint64_t accepted, forged, replayed, malformed, foreign, unanswered;
	uint64_t requests_forged;
	uint64_t bytes_fetched, bytes_served;
};

/* Starts as zeros. */
struct exchange {
	struct agent *agent;
	struct coop *coop; /* NULL while it is stopped. */
	struct name_buf prefix;
	struct transfer *transfers;
	bool warned;
	struct exchange_counts counts;
};

/* Errors are reported. */
int exchange_start(struct exchange *exchange, struct agent *agent, struct coop *coop);
void exchange_stop(struct exchange *exchange);

void exchange_fetch(struct exchange *exchange, uint32_t node, enum digest_kind kind,
		    uint64_t version);

#endif
