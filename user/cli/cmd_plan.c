// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "user/cli/topology_options.h"
#include "user/plan/plan.h"

static struct topology_options topology_options;

static int print_json(const struct plan *plan)
{
	const struct topology *topology = plan->topology;
	json_t *nodes = json_array();

	for (uint32_t v = 0; v < topology->node_count; v++)
		json_array_append_new(nodes,
				      json_pack("{ss sf sf}", "name", topology->nodes[v].name,
						"betweenness", plan->betweenness.value[v],
						"ego_betweenness", plan->ego.value[v]));
	return cli_print_json(json_pack("{si so}", "links", topology->link_count, "nodes", nodes));
}

static int print_table(const struct plan *plan)
{
	printf("%-16s %14s %14s\n", "NODE", "BETWEENNESS", "EGO");
	for (uint32_t v = 0; v < plan->topology->node_count; v++)
		printf("%-16s %14.2f %14.2f\n", plan->topology->nodes[v].name,
		       plan->betweenness.value[v], plan->ego.value[v]);
	return 0;
}

static int do_plan(const struct cli_args *args)
{
	struct topology *topology;
	struct plan plan;
	int err = topology_load(args->argv[0], &topology_options, &topology);

	if (err)
		return err;
	plan = (struct plan){ .topology = topology };
	err = plan_add_betweenness(&plan) ?: plan_add_ego(&plan);
	if (!err)
		err = args->json ? print_json(&plan) : print_table(&plan);
	plan_release(&plan);
	topology_free(topology);
	return err;
}

static const struct cli_option options[] = {
	CLI_TOPOLOGY_OPTIONS(topology_options),
	{ 0 },
};

static const struct cli_command plan_command = {
	.name = "plan",
	.usage = "TOPOLOGY",
	.summary = "Show each node's centrality",
	.group = CLI_PLANNING,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.options = options,
	.run = do_plan,
};
CLI_COMMAND(plan_command);
