// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/scheme.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "user/util/log.h"

static const char *const names[] = {
	[NDN_SCHEME_LCE] = "lce",
	[NDN_SCHEME_NONE] = "none",
	[NDN_SCHEME_BETW] = "betw",
};

int scheme_parse(const char *text, struct ndn_policy *policy)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(names); i++) {
		if (!strcmp(text, names[i])) {
			policy->scheme = i;
			return 0;
		}
	}
	return fail(-EINVAL, "unknown scheme \"%s\"; use lce, betw or none", text);
}

const char *scheme_format(const struct ndn_policy *policy, char text[SCHEME_TEXT_MAX])
{
	snprintf(text, SCHEME_TEXT_MAX, "%s",
		 policy->scheme < ARRAY_SIZE(names) ? names[policy->scheme] : "unknown");
	return text;
}

bool scheme_needs_topology(const struct ndn_policy *policy)
{
	return policy->scheme == NDN_SCHEME_BETW;
}
