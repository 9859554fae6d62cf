// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <sys/param.h>

#include "user/cli/sim_options.h"
#include "user/sim/compare.h"

/* Unless they are given, demand and runs are sized to the network. */
#define ITEMS_PER_SLOT 10 /* Of the largest cache. */
#define ITEMS_DEFAULT_MAX 1000000
#define REQUESTS_PER_SLOT 30 /* Of all caches. */
#define REQUESTS_MIN 100000
#define REQUESTS_MAX 1000000
#define FEW_NODES 500
#define RUNS_FOR_FEW_NODES 5
#define RATE 100 /* Few requests overlap, and users have time to leave. */

static struct sim_options given;
static const char *html_path;
static bool no_resilience;

static const struct cli_option options[] = {
	{ "html", "FILE", "also write a page with charts and a picture of the network",
	  .text = &html_path },
	{ "no-resilience", NULL, "leave out the runs with failures", .flag = &no_resilience },
	CLI_SIM_OPTIONS(given),
	{ 0 },
};

static void __attribute__((constructor)) options_reset(void)
{
	sim_options_reset(&given, options);
}

static void demand_size(struct sim_setup *setup, const struct topology *topology)
{
	uint64_t largest = 0, total = 0;

	for (uint32_t v = 0; v < topology->node_count; v++) {
		uint64_t slots = sim_setup_cache(setup, &topology->nodes[v]);

		largest = MAX(largest, slots);
		total += slots;
	}
	if (given.setup.items == SIM_NOT_GIVEN)
		setup->items = MIN(MAX(ITEMS_PER_SLOT * largest, setup->items), ITEMS_DEFAULT_MAX);
	if (given.setup.requests == SIM_NOT_GIVEN)
		setup->requests = MIN(MAX(REQUESTS_PER_SLOT * total, REQUESTS_MIN), REQUESTS_MAX);
}

/* Floods are costly, and much depends on which nodes fail. So these runs are shorter and more. */
static void failures_size(struct comparison *comparison)
{
	struct sim_setup *setup = &comparison->failure_setup;

	*setup = comparison->setup;
	if (given.setup.requests == SIM_NOT_GIVEN && !setup->trace)
		setup->requests /= 8;
	if (isnan(given.setup.keep))
		setup->keep = 1;
	comparison->failure_runs = comparison->batch->runs;
	if (!given.runs && comparison->failure_runs > 1)
		comparison->failure_runs *= 2;
}

static int compare(struct comparison *comparison, bool json)
{
	FILE *html;
	int err = sim_output_open(html_path, &given, &html) ?: compare_schemes(comparison);

	if (!err && !no_resilience)
		err = compare_resilience(comparison);
	if (!err && json)
		err = cli_print_json(compare_json(comparison));
	else if (!err)
		compare_print(stdout, comparison);
	if (!err && html)
		err = plan_add_layout(&comparison->batch->scene->plan);
	if (!err && html) {
		sim_output_begin(html);
		err = compare_write_html(html, comparison);
	}
	return sim_output_close(html, html_path) ?: err;
}

static int do_compare(const struct cli_args *args)
{
	struct sim_scene scene;
	struct sim_batch batch = { .seed = given.seed, .scene = &scene };
	struct comparison comparison = { .batch = &batch };
	struct sim_setup *setup = &comparison.setup;
	int err;

	sim_setup_preset(setup, NULL);
	setup->topology = given.setup.topology = args->argv[0];
	setup->warmup = 0.5;
	setup->rate = RATE;
	sim_options_apply(&given, options, setup);
	err = sim_options_load(&given, setup, &scene);
	if (!err) {
		if (!setup->trace)
			demand_size(setup, scene.topology);
		batch.runs = given.runs
				     ?: scene.topology->node_count <= FEW_NODES ? RUNS_FOR_FEW_NODES
										: 1;
		failures_size(&comparison);
		err = compare(&comparison, args->json);
	}
	sim_scene_release(&scene);
	return err;
}

static const struct cli_command compare_command = {
	.name = "compare",
	.usage = "TOPOLOGY",
	.summary = "Simulate every scheme on a topology, and recommend one",
	.details =
		"All schemes meet the same requests, and are ranked by hops. The best that needs no digests\n"
		"then meets failures of 10 to 50% of the nodes, with each kind of rescue. Unless told\n"
		"otherwise, caches hold 100 packets, there are ten times as many items, and demand is Zipf 1.",
	.group = CLI_PLANNING,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.options = options,
	.run = do_compare,
};
CLI_COMMAND(compare_command);
