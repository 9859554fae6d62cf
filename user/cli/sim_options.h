/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The options that "sim" and "compare" share. They override a preset. */
#ifndef NDNXDP_CLI_SIM_OPTIONS_H
#define NDNXDP_CLI_SIM_OPTIONS_H

#include <stdio.h>

#include "user/cli/topology_options.h"
#include "user/datapath/tables.h"
#include "user/sim/batch.h"

#define SIM_NOT_GIVEN UINT64_MAX

/* In the setup, a number that was not given is SIM_NOT_GIVEN, and a real is NAN. */
struct sim_options {
	struct sim_setup setup;
	const char *trace;
	uint64_t seed, runs;
};

/* clang-format off */
#define CLI_SIM_OPTIONS(to) \
	{ "cache", "PACKETS", "size of each cache", \
	  .number = &(to).setup.cache, .max = TABLES_CACHE_MAX }, \
	{ "communities", "METHOD", "how modularity finds its modules, as for plan", \
	  .text = &(to).setup.communities }, \
	{ "sit", "ITEMS", "size of each SIT (default: twice the items, up to 65536)", \
	  .number = &(to).setup.sit, .min = 1, .max = 2 * SIM_ITEMS_MAX }, \
	{ "delay", "MS", "of every link, one way; or \"topology\" for the file's own", \
	  .text = &(to).setup.delay }, \
	{ "origins", "spread|one", "each item at a random origin, or all at the same", \
	  .text = &(to).setup.origins }, \
	{ "roles", "ROLES", "of a bare graph's nodes: all, leaves, or shares CACHES,USERS", \
	  .text = &(to).setup.roles }, \
	{ "knowledge", "exchanged|exact", "what nice knows of popularity and holders", \
	  .text = &(to).setup.knowledge }, \
	{ "exchange", "SECONDS", "between rounds of digests (default: 1, or 1/50 of the run)", \
	  .real = &(to).setup.exchange, .min = 0.05, .max = 1e9 }, \
	{ "workload", "KIND", "zipf, communities, or walk (with --trace: over that log)", \
	  .text = &(to).setup.workload }, \
	{ "groups", "N", "communities to plant (default 4)", \
	  .number = &(to).setup.groups, .min = 1, .max = 1000 }, \
	{ "spread", "SIGMA", "how far their tastes differ (default 2)", \
	  .real = &(to).setup.spread, .max = 100 }, \
	{ "noise", "SIGMA", "how far an edge differs from its community (default 0.5)", \
	  .real = &(to).setup.noise, .max = 100 }, \
	{ "viral", "SHARE", "of a walk's items that lead to each epoch's viral one", \
	  .real = &(to).setup.viral, .max = 1 }, \
	{ "items", "N", "size of the catalogue", \
	  .number = &(to).setup.items, .min = 1, .max = SIM_ITEMS_MAX }, \
	{ "zipf", "Z", "rank k is asked for in proportion to (k + Q)^-Z", \
	  .real = &(to).setup.zipf, .max = 10 }, \
	{ "plateau", "Q", "Mandelbrot's Q (default 0)", .real = &(to).setup.plateau, .max = 1e9 }, \
	{ "shift", "REQUESTS", "items change ranks this often (default 0: never)", \
	  .number = &(to).setup.shift, .max = 1e12 }, \
	{ "shift-share", "SHARE", "of the ranks that then get another item (default 1)", \
	  .real = &(to).setup.shift_share, .max = 1 }, \
	{ "trace", "FILE", "take the requests from a CSV file of time,node,name", \
	  .text = &(to).trace }, \
	{ "requests", "N", "in each run, warm-up included", \
	  .number = &(to).setup.requests, .min = 1, .max = 1e12 }, \
	{ "rate", "PER-SECOND", "of requests, over the whole network", \
	  .real = &(to).setup.rate, .min = 1e-6, .max = 1e7 }, \
	{ "warmup", "SHARE", "of the requests that come before measuring and failures", \
	  .real = &(to).setup.warmup, .max = 1 }, \
	{ "keep", "SHARE", "of the users that keep their item and answer for it", \
	  .real = &(to).setup.keep, .max = 1 }, \
	{ "leave", "PER-SECOND", "rate at which each of them leaves (default 0.005)", \
	  .real = &(to).setup.leave, .max = 1e6 }, \
	{ "routes", "local|withdrawn", "who learns of a failure: its neighbours, or everybody", \
	  .text = &(to).setup.routes }, \
	{ "seed", "N", "of the first run (default 1)", .number = &(to).seed }, \
	{ "runs", "N", "repeat with further seeds, for means and 95% intervals", \
	  .number = &(to).runs, .min = 1, .max = 10000 }, \
	CLI_TOPOLOGY_OPTIONS((to).setup.topology_options)
/* clang-format on */

/* Marks what the rows can set as not given. It must run before they are parsed. */
void sim_options_reset(struct sim_options *given, const struct cli_option *rows);

/* Copies what was given into a preset. */
void sim_options_apply(const struct sim_options *given, const struct cli_option *rows,
		       struct sim_setup *setup);

/* Loads the topology and any trace. It reports errors; the caller releases the scene even then. */
int sim_options_load(const struct sim_options *given, struct sim_setup *setup,
		     struct sim_scene *scene);

/*
 * An option's output file, unless it is one of the inputs. It is opened at once, so that a bad
 * path costs no run, and keeps its old content until sim_output_begin(). Errors are reported.
 */
int sim_output_open(const char *path, const struct sim_options *given, FILE **file);
void sim_output_begin(FILE *file);
int sim_output_close(FILE *file, const char *path);

#endif
