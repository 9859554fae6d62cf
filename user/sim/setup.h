/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What to simulate. docs/simulator.md describes each field under its option's name. */
#ifndef NDNXDP_SIM_SETUP_H
#define NDNXDP_SIM_SETUP_H

#include "include/policy.h"
#include "include/rescue.h"
#include "user/plan/communities.h"

#define SIM_ITEMS_MAX 10000000
#define SIM_DELAYS_OF_TOPOLOGY UINT64_MAX

#define sim_no_memory() fail(-ENOMEM, "out of memory; simulate fewer nodes, items or cache slots")

struct sim_trace;

struct sim_names {
	const char *const *names;
	unsigned int count;
};

struct sim_setup {
	const char *preset;
	const char *topology;
	struct topology_options topology_options;
	const char *delay, *origins, *roles;

	const char *scheme, *scheme_after, *rescue, *communities;
	uint64_t cache;
	bool cache_forced; /* It also replaces the sizes that the topology gives. */
	uint64_t sit, hash_seed;
	const char *knowledge;
	double exchange;

	const struct sim_trace *trace; /* If not NULL, it stands for the demand below. */
	uint64_t items, shift;
	double zipf, plateau, shift_share;
	const char *workload;
	uint64_t groups;
	double spread, noise, viral;
	uint64_t requests;
	double rate, warmup;

	double keep, leave;
	bool stay;

	/* These happen at the end of the warm-up. */
	double fail_nodes, fail_links, fail_origins;
	struct sim_names failed_nodes, failed_links;
	const char *routes;
};

enum sim_workload {
	WORKLOAD_ZIPF,
	WORKLOAD_COMMUNITIES,
	WORKLOAD_WALK,
};

enum sim_baseline {
	BASELINE_NONE,
	BASELINE_DEGREE,
	BASELINE_CLOSENESS,
	BASELINE_BETWEENNESS,
	BASELINE_EIGENVECTOR,
	BASELINE_POOLED,
	BASELINE_WHOLE_STORE, /* NICE, with its minimum over the store rather than one set. */
	BASELINE_COUNT
};

/* A setup's texts, parsed. */
struct sim_rules {
	struct ndn_policy policy, policy_after;
	struct ndn_rescue rescue;
	struct community_request communities;
	uint64_t delay_ns;
	enum sim_workload workload;
	enum sim_baseline baseline;
	bool exact; /* NICE knows popularities and holders at once, and at no cost. */
	bool one_origin;
	bool withdraw; /* A broken route vanishes from every router at once. */
};

/* These report their errors. A NULL name is the default preset. */
int sim_setup_preset(struct sim_setup *setup, const char *name);
int sim_setup_parse(const struct sim_setup *setup, struct sim_rules *rules);

bool sim_rules_cooperate(const struct sim_rules *rules);
bool sim_setup_has_failures(const struct sim_setup *setup);
uint64_t sim_setup_warmup(const struct sim_setup *setup); /* In requests. */
uint32_t sim_setup_cache(const struct sim_setup *setup, const struct topology_node *node);

#endif
