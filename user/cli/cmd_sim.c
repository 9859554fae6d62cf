// SPDX-License-Identifier: GPL-2.0-or-later
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "user/cli/sim_options.h"
#include "user/datapath/rescue.h"
#include "user/datapath/scheme.h"
#include "user/plan/common.h"
#include "user/sim/report.h"

static struct sim_options given;
static struct cli_list failed_nodes, failed_links;
static const char *trace_path;
static bool per_node;

static const struct cli_option options[] = {
	{ "preset", "NAME", "a paper's setting, which the other options override; see above",
	  .text = &given.setup.preset },
	{ "topology", "TOPOLOGY", "a file or a generator, as for plan",
	  .text = &given.setup.topology },
	{ "scheme", "SCHEME", SCHEME_NAMES, .text = &given.setup.scheme },
	{ "scheme-after", "SCHEME", "another one, from the end of the warm-up on",
	  .text = &given.setup.scheme_after },
	{ "rescue", "RESCUE", RESCUE_NAMES, .text = &given.setup.rescue },
	{ "fail", "NODE", "fails at the end of the warm-up; may be repeated",
	  .list = &failed_nodes },
	{ "fail-link", "NODE,NODE", "the same for a link", .list = &failed_links },
	{ "fail-nodes", "SHARE", "of the nodes, at random, that fail then",
	  .real = &given.setup.fail_nodes, .max = 1 },
	{ "fail-links", "SHARE", "the same for links", .real = &given.setup.fail_links, .max = 1 },
	{ "fail-origins", "SHARE", "the same for origins, whose routers go on",
	  .real = &given.setup.fail_origins, .max = 1 },
	{ "stay", NULL, "no user leaves during the warm-up", .flag = &given.setup.stay },
	{ "nodes", NULL, "also show each router's counts in the first run", .flag = &per_node },
	{ "write-trace", "FILE", "save the first run's requests, for --trace or \"lab replay\"",
	  .text = &trace_path },
	{ "hash-seed", "N", "give every router this seed, as \"lab up --hash-seed\" does",
	  .number = &given.setup.hash_seed, .min = 1, .max = 1e18 },
	CLI_SIM_OPTIONS(given),
	{ 0 },
};

static void __attribute__((constructor)) options_reset(void)
{
	sim_options_reset(&given, options);
}

static int setup_choose(struct sim_setup *setup)
{
	if (sim_setup_preset(setup, given.setup.preset))
		return CLI_MISUSE;
	/* The papers change the scheme and withdraw routes for their searches, not for plain NDN.
	 */
	if (given.setup.rescue && !strcmp(given.setup.rescue, "none"))
		setup->scheme_after = setup->routes = NULL;
	if (given.setup.scheme)
		setup->scheme_after = NULL;
	setup->topology_options.connected = !given.setup.topology;
	sim_options_apply(&given, options, setup);
	setup->failed_nodes = (struct sim_names){ failed_nodes.items, failed_nodes.count };
	setup->failed_links = (struct sim_names){ failed_links.items, failed_links.count };
	return 0;
}

static json_t *summary_json(const struct sim_batch *batch, const struct sim_setup *setup,
			    const struct sim_summary *summary)
{
	json_t *json = sim_setup_json(batch, setup);

	if (json_object_update_new(json, json_pack("{ssssss?ss}", "preset", setup->preset, "scheme",
						   setup->scheme, "scheme_after",
						   setup->scheme_after, "rescue", setup->rescue))) {
		json_decref(json);
		return NULL;
	}
	json = sim_summary_json(json, summary);
	if (batch->nodes)
		json_object_set_new(json, "nodes",
				    sim_nodes_json(batch->scene->topology, batch->nodes));
	return json;
}

static void summary_print(const struct sim_batch *batch, const struct sim_setup *setup,
			  const struct sim_summary *summary)
{
	printf("%s\nScheme %s", SETUP_TEXT(batch, setup), setup->scheme);
	if (setup->scheme_after)
		printf(" and then %s", setup->scheme_after);
	printf(", rescue %s.\n\n", setup->rescue);
	for (int metric = 0; metric < SIM_METRIC_COUNT; metric++)
		if (!isnan(summary->mean[metric]))
			printf("%-18s %-*s %s\n", sim_metrics[metric].key,
			       batch->runs > 1 ? 20 : 10, SUMMARY_TEXT(summary, metric, "+-"),
			       sim_metrics[metric].meaning);
	if (batch->nodes)
		sim_nodes_print(stdout, batch->scene->topology, batch->nodes);
}

static int simulate(struct sim_batch *batch, const struct sim_setup *setup, bool json)
{
	struct sim_summary summary;
	int err = sim_scene_prepare(batch->scene, setup);

	err = err ?: sim_output_open(trace_path, &given, &batch->trace_out);
	if (err)
		return err;
	if (batch->trace_out) {
		sim_output_begin(batch->trace_out);
		sim_trace_write_header(batch->trace_out);
	}
	err = sim_batch_run(batch, setup, 1, &summary);
	err = sim_output_close(batch->trace_out, trace_path) ?: err;
	if (!err && json)
		return cli_print_json(summary_json(batch, setup, &summary));
	if (!err)
		summary_print(batch, setup, &summary);
	return err;
}

static int do_sim(const struct cli_args *args)
{
	struct sim_scene scene;
	struct sim_batch batch = { .seed = given.seed, .runs = given.runs ?: 1, .scene = &scene };
	struct sim_setup setup;
	int err = setup_choose(&setup);

	if (err)
		return err;
	/* A trace or a named link belongs to one graph. */
	batch.redraw = topology_is_generator(setup.topology) && !given.trace && !failed_links.count;
	err = sim_options_load(&given, &setup, &scene);
	if (!err && per_node && !NEW_ARRAY(batch.nodes, scene.topology->node_count))
		err = sim_no_memory();
	err = err ?: simulate(&batch, &setup, args->json);
	free(batch.nodes);
	sim_scene_release(&scene);
	return err;
}

static const struct cli_command sim_command = {
	.name = "sim",
	.summary = "Simulate a network of these routers",
	.details =
		"Every node runs the router's own pipeline, on real packets and a virtual clock.\n"
		"\n"
		"PRESET         TOPOLOGY       ITEMS   ZIPF  CACHE  REQUESTS  SCHEME      RESCUE   FAILS\n"
		"less-for-more  tree:2,4       1000    1.0   100    1000000   betw        none     nothing\n"
		"modularity     er:100,0.0921  100000  0.7   1000   144000    modularity  flood:2  25% of nodes\n"
		"sit            ba:161,2       10000   0.7   56     720000    lce         sit:2    the origin\n"
		"nice           geo:100,0.16   10000   1.0   100    150000    nice        none     nothing\n"
		"cenc           tree:2,5       10000   0.8   100    256000    cenc        none     nothing\n"
		"\n"
		"The first is the default. Besides the routers' schemes there are NICE's baselines: pooled,\n"
		"place:degree, place:closeness, place:betweenness, place:eigenvector and nice:whole-store.",
	.group = CLI_PLANNING,
	.json = true,
	.options = options,
	.run = do_sim,
};
CLI_COMMAND(sim_command);
