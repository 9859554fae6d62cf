// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/scheme.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "user/util/log.h"

#define CHANCE_ONE 4294967296.0
#define WINDOW_DEFAULT 32
#define WINDOW_MAX 1000
#define COPIES_DEFAULT 16
#define NO_CACHE ":no-cache"

static const char *const names[] = {
	[NDN_SCHEME_LCE] = "lce",
	[NDN_SCHEME_NONE] = "none",
	[NDN_SCHEME_BETW] = "betw",
	[NDN_SCHEME_EGO] = "ego",
	[NDN_SCHEME_RANDOM] = "random",
	[NDN_SCHEME_PROB] = "prob",
	[NDN_SCHEME_LCD] = "lcd",
	[NDN_SCHEME_FREQUENCY] = "frequency",
	[NDN_SCHEME_MODULARITY] = "modularity",
	[NDN_SCHEME_NICE] = "nice",
	[NDN_SCHEME_CENC] = "cenc",
};

/* Each of these returns NULL, or what it expected. */

static const char *centrality_parameter(const char *text, struct ndn_policy *policy)
{
	uint64_t k;
	double above;

	if (!strncmp(text, "top=", 4) && !parse_u64(text + 4, 1, NDN_TOP_K_MAX, &k)) {
		policy->top_k = k;
		return NULL;
	}
	if (strncmp(text, "above=", 6) != 0 || parse_double(text + 6, 0, 1e12, &above))
		return "top=K with K from 1 to 8, or above=CENTRALITY";
	policy->flags |= NDN_POLICY_THRESHOLD;
	policy->threshold = llround(above * NDN_CENTRALITY_SCALE);
	return NULL;
}

static const char *cooperation_parameters(char *text, struct ndn_policy *policy)
{
	const uint32_t victims = NDN_POLICY_LRU | NDN_POLICY_FIFO;
	bool nice = policy->scheme == NDN_SCHEME_NICE;
	uint64_t copies;

	for (const char *word; (word = strsep(&text, ":"));) {
		if (!strcmp(word, "lru") && !(policy->flags & victims))
			policy->flags |= NDN_POLICY_LRU;
		else if (!nice && !strcmp(word, "fifo") && !(policy->flags & victims))
			policy->flags |= NDN_POLICY_FIFO;
		else if (!nice && !strcmp(word, "wl"))
			policy->flags |= NDN_POLICY_WL;
		else if (nice && !strncmp(word, "copies=", 7) &&
			 !parse_u64(word + 7, 1, SCHEME_COPIES_MAX, &copies))
			policy->copies = copies;
		else
			return nice ? "lru, and copies=K with K from 1 to 64"
				    : "lru or fifo, and wl";
	}
	return NULL;
}

static const char *parameter_parse(char *text, struct ndn_policy *policy)
{
	uint64_t window;
	double chance;

	if (policy->scheme == NDN_SCHEME_PROB) {
		if (!text || parse_double(text, 0, 1, &chance))
			return "a chance from 0 to 1, as in prob:0.3";
		policy->chance = llround(chance * CHANCE_ONE);
		return NULL;
	}
	if (!text)
		return NULL;
	if (policy->scheme == NDN_SCHEME_BETW || policy->scheme == NDN_SCHEME_EGO)
		return centrality_parameter(text, policy);
	if (scheme_cooperates(policy))
		return cooperation_parameters(text, policy);
	if (policy->scheme != NDN_SCHEME_FREQUENCY)
		return "no parameter but no-cache";
	if (parse_u64(text, 1, WINDOW_MAX, &window))
		return "a window from 1 to 1000 requests for each slot";
	policy->window = window;
	return NULL;
}

int scheme_parse(const char *text, struct ndn_policy *policy)
{
	struct ndn_policy parsed = {
		.centrality = policy->centrality,
		.centrality_max = policy->centrality_max,
		.module = policy->module,
		.window = WINDOW_DEFAULT,
		.copies = COPIES_DEFAULT,
	};
	char copy[SCHEME_TEXT_MAX], *parameter = copy, *suffix;
	const char *expected;

	if (snprintf(copy, sizeof(copy), "%s", text) >= (int)sizeof(copy))
		return fail(-EINVAL, "scheme \"%s\" is too long; use " SCHEME_NAMES, text);
	suffix = strrchr(copy, ':');
	if (suffix && !strcmp(suffix, NO_CACHE)) {
		parsed.flags = NDN_POLICY_NO_RESCUED;
		*suffix = '\0';
	}
	strsep(&parameter, ":");
	while (parsed.scheme < ARRAY_SIZE(names) && strcmp(copy, names[parsed.scheme]) != 0)
		parsed.scheme++;
	if (parsed.scheme == ARRAY_SIZE(names))
		return fail(-EINVAL, "unknown scheme \"%s\"; use " SCHEME_NAMES, text);
	expected = parameter_parse(parameter, &parsed);
	if (expected)
		return fail(-EINVAL, "bad scheme \"%s\"; %s takes %s", text, copy, expected);
	*policy = parsed;
	return 0;
}

const char *scheme_format(const struct ndn_policy *policy, char text[SCHEME_TEXT_MAX])
{
	char parameter[26] = "";

	if (policy->scheme == NDN_SCHEME_PROB)
		snprintf(parameter, sizeof(parameter), ":%g", (double)policy->chance / CHANCE_ONE);
	else if (policy->flags & NDN_POLICY_THRESHOLD)
		snprintf(parameter, sizeof(parameter), ":above=%.10g",
			 (double)policy->threshold / NDN_CENTRALITY_SCALE);
	else if (policy->top_k > 1)
		snprintf(parameter, sizeof(parameter), ":top=%u", policy->top_k);
	else if (policy->scheme == NDN_SCHEME_FREQUENCY && policy->window != WINDOW_DEFAULT)
		snprintf(parameter, sizeof(parameter), ":%u", policy->window);
	else if (policy->scheme == NDN_SCHEME_NICE && policy->copies != COPIES_DEFAULT)
		snprintf(parameter, sizeof(parameter), ":copies=%u", policy->copies);
	else if (policy->flags & NDN_POLICY_WL)
		snprintf(parameter, sizeof(parameter), ":wl");
	if (policy->flags & (NDN_POLICY_LRU | NDN_POLICY_FIFO))
		snprintf(parameter + strlen(parameter), sizeof(parameter) - strlen(parameter),
			 ":%s", policy->flags & NDN_POLICY_LRU ? "lru" : "fifo");
	snprintf(text, SCHEME_TEXT_MAX, "%.10s%s%s",
		 policy->scheme < ARRAY_SIZE(names) ? names[policy->scheme] : "unknown", parameter,
		 policy->flags & NDN_POLICY_NO_RESCUED ? NO_CACHE : "");
	return text;
}

/* Ego betweenness can be learnt from the neighbours, and a module can be set by hand. */
bool scheme_needs_topology(const struct ndn_policy *policy)
{
	return policy->scheme == NDN_SCHEME_BETW || scheme_cooperates(policy);
}

bool scheme_cooperates(const struct ndn_policy *policy)
{
	return policy->scheme == NDN_SCHEME_NICE || policy->scheme == NDN_SCHEME_CENC;
}
