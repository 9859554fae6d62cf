// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/setup.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/param.h>

#include "user/datapath/rescue.h"
#include "user/datapath/scheme.h"
#include "user/util/log.h"

#define DELAY_MAX_MS 10000
#define DURATION_MAX_S 1e9 /* The clock counts nanoseconds in 64 bits. */

#define PRESET_NAMES "less-for-more, modularity, sit, nice or cenc"
#define PRESET(name) \
	.preset = (name), .shift_share = 1, .leave = 0.005, .groups = 4, .spread = 2, .noise = 0.5

/* The settings of the papers that docs/schemes.md and docs/resilience.md cite. */
static const struct sim_setup presets[] = {
	{
		PRESET("less-for-more"),
		.topology = "tree:2,4",
		.scheme = "betw",
		.rescue = "none",
		.cache = 100,
		.items = 1000,
		.zipf = 1,
		.requests = 1000000,
		.rate = 5000,
		.warmup = 0.1,
	},
	{
		PRESET("modularity"),
		.topology = "er:100,0.0921",
		.delay = "0",
		.scheme = "modularity",
		.rescue = "flood:2",
		.cache = 1000,
		.items = 100000,
		.zipf = 0.7,
		.requests = 144000,
		.rate = 10,
		.warmup = 0.5,
		.fail_nodes = 0.25,
		.routes = "withdrawn",
	},
	{
		PRESET("sit"),
		.topology = "ba:161,2",
		.delay = "0",
		.origins = "one",
		.scheme = "lce",
		.scheme_after = "prob:0.5",
		.rescue = "sit:2",
		.cache = 56,
		.items = 10000,
		.zipf = 0.7,
		.requests = 720000,
		.rate = 100,
		.warmup = 0.5,
		.keep = 1,
		.fail_origins = 1,
		.routes = "withdrawn",
	},
	{
		PRESET("nice"),
		.topology = "geo:100,0.16",
		.roles = "0.3,0.3",
		.delay = "0",
		.scheme = "nice",
		.knowledge = "exact",
		.rescue = "none",
		.cache = 100,
		.items = 10000,
		.zipf = 1,
		.requests = 150000,
		.rate = 5000,
		.warmup = 2.0 / 3,
	},
	{
		PRESET("cenc"),
		.topology = "tree:2,5",
		.roles = "leaves",
		.delay = "0",
		.scheme = "cenc",
		.rescue = "none",
		.cache = 100,
		.workload = "communities",
		.items = 10000,
		.zipf = 0.8,
		.plateau = 5,
		.requests = 256000,
		.rate = 6400,
		.warmup = 0.5,
	},
};

static const char *const baseline_names[BASELINE_COUNT] = {
	[BASELINE_DEGREE] = "place:degree",
	[BASELINE_CLOSENESS] = "place:closeness",
	[BASELINE_BETWEENNESS] = "place:betweenness",
	[BASELINE_EIGENVECTOR] = "place:eigenvector",
	[BASELINE_POOLED] = "pooled",
	[BASELINE_WHOLE_STORE] = "nice:whole-store",
};

int sim_setup_preset(struct sim_setup *setup, const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(presets); i++) {
		if (!name || !strcmp(name, presets[i].preset)) {
			*setup = presets[i];
			return 0;
		}
	}
	return fail(-EINVAL, "unknown preset \"%s\"; use " PRESET_NAMES, name);
}

static int switch_parse(const char *option, const char *text, const char *off, const char *on,
			bool *value)
{
	*value = text && !strcmp(text, on);
	if (!text || *value || !strcmp(text, off))
		return 0;
	return fail(-EINVAL, "--%s is \"%s\"; expected %s or %s", option, text, off, on);
}

static int delay_parse(const char *text, uint64_t *delay_ns)
{
	double ms;

	*delay_ns = SIM_DELAYS_OF_TOPOLOGY;
	if (!text || !strcmp(text, "topology"))
		return 0;
	if (parse_double(text, 0, DELAY_MAX_MS, &ms))
		return fail(-EINVAL,
			    "--delay is \"%s\"; expected 0 to %d milliseconds, or topology", text,
			    DELAY_MAX_MS);
	*delay_ns = llround(ms * 1e6);
	return 0;
}

static int workload_parse(const struct sim_setup *setup, enum sim_workload *workload)
{
	static const char *const names[] = { "zipf", "communities", "walk" };

	while (setup->workload && strcmp(setup->workload, names[*workload]) != 0)
		if (++*workload == ARRAY_SIZE(names))
			return fail(-EINVAL,
				    "--workload is \"%s\"; expected zipf, communities or walk",
				    setup->workload);
	if (*workload && setup->shift)
		return fail(-EINVAL, "--shift needs --workload zipf; a walk has --viral instead");
	return 0;
}

/* A baseline is NICE's routing with exact knowledge, over stores that the simulator fills. */
static int schemes_parse(const struct sim_setup *setup, struct sim_rules *rules)
{
	const char *scheme = setup->scheme;

	for (int baseline = BASELINE_NONE + 1; baseline < BASELINE_COUNT; baseline++)
		if (!strcmp(scheme, baseline_names[baseline]))
			rules->baseline = baseline;
	if (!rules->baseline && !strncmp(scheme, "place", 5))
		return fail(
			-EINVAL,
			"bad scheme \"%s\"; use place:degree, place:closeness, place:betweenness or place:eigenvector",
			scheme);
	if (rules->baseline && (setup->scheme_after || sim_setup_has_failures(setup)))
		return fail(
			-EINVAL,
			"the baseline %s takes no failures and no --scheme-after; use nice for those",
			scheme);
	if (rules->baseline) {
		scheme = rules->baseline == BASELINE_WHOLE_STORE ? "nice" : "nice:lru";
		rules->exact = true;
	}
	return scheme_parse(scheme, &rules->policy)
		       ?: scheme_parse(setup->scheme_after ?: scheme, &rules->policy_after);
}

bool sim_rules_cooperate(const struct sim_rules *rules)
{
	return scheme_cooperates(&rules->policy) || scheme_cooperates(&rules->policy_after);
}

int sim_setup_parse(const struct sim_setup *setup, struct sim_rules *rules)
{
	*rules = (struct sim_rules){ 0 };
	if (switch_parse("knowledge", setup->knowledge, "exchanged", "exact", &rules->exact) ||
	    schemes_parse(setup, rules) || workload_parse(setup, &rules->workload) ||
	    rescue_parse(setup->rescue, &rules->rescue) ||
	    (setup->communities && communities_parse(setup->communities, &rules->communities)) ||
	    delay_parse(setup->delay, &rules->delay_ns) ||
	    switch_parse("origins", setup->origins, "spread", "one", &rules->one_origin) ||
	    switch_parse("routes", setup->routes, "local", "withdrawn", &rules->withdraw))
		return -EINVAL;
	if ((double)setup->requests / setup->rate > DURATION_MAX_S)
		return fail(-EINVAL, "the requests would take over 30 years; raise --rate");
	rescue_set_flood_rate(&rules->rescue, RESCUE_DEFAULT_FLOOD_RATE);
	return 0;
}

bool sim_setup_has_failures(const struct sim_setup *setup)
{
	return setup->fail_nodes > 0 || setup->fail_links > 0 || setup->fail_origins > 0 ||
	       setup->failed_nodes.count || setup->failed_links.count;
}

uint64_t sim_setup_warmup(const struct sim_setup *setup)
{
	return MIN((uint64_t)llround(setup->warmup * (double)setup->requests), setup->requests - 1);
}

uint32_t sim_setup_cache(const struct sim_setup *setup, const struct topology_node *node)
{
	uint64_t slots = topology_cache_slots(node, setup->cache);

	return MIN(slots && setup->cache_forced ? setup->cache : slots, TABLES_CACHE_MAX);
}
