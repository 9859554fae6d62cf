// SPDX-License-Identifier: GPL-2.0-or-later
/* The words for strategies and origins. */
#include <errno.h>
#include <string.h>

#include "user/rib/rib.h"
#include "user/util/log.h"

static const char *const strategy_names[] = {
	[RIB_STRATEGY_INHERITED] = "",
	[RIB_STRATEGY_BEST_ROUTE] = "best-route",
	[RIB_STRATEGY_MULTICAST] = "multicast",
};

static const char *const origin_names[] = {
	[RIB_ORIGIN_APP] = "app",	[RIB_ORIGIN_CLIENT] = "client",
	[RIB_ORIGIN_NLSR] = "nlsr",	[RIB_ORIGIN_TOPOLOGY] = "topology",
	[RIB_ORIGIN_STATIC] = "static", [RIB_ORIGIN_ANNOUNCEMENT] = "prefixann",
	[RIB_ORIGIN_FIB] = "fib",	[RIB_ORIGIN_CONFIG] = "config",
	[RIB_ORIGIN_AGENT] = "agent",
};

int rib_strategy_parse(const char *text, enum rib_strategy *strategy)
{
	for (unsigned int i = RIB_STRATEGY_BEST_ROUTE; i < ARRAY_SIZE(strategy_names); i++) {
		if (!strcmp(text, strategy_names[i])) {
			*strategy = i;
			return 0;
		}
	}
	return fail(-EINVAL, "unknown strategy \"%s\"; use best-route or multicast", text);
}

const char *rib_strategy_name(enum rib_strategy strategy)
{
	return strategy_names[strategy];
}

const char *rib_origin_name(uint16_t origin)
{
	return origin < ARRAY_SIZE(origin_names) ? origin_names[origin] : NULL;
}
