// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>
#include <sys/stat.h>

#include "user/cli/topology_options.h"
#include "user/plan/common.h"
#include "user/plan/nice.h"
#include "user/plan/report.h"
#include "user/plan/svg.h"
#include "user/util/text.h"

static struct topology_options topology_options;
static const char *method, *holder_names, *origin_names, *svg_path;

/* A name may hold commas itself, so the longest run of pieces that is a name wins. */
static int take_name(const struct topology *topology, const char **list)
{
	char name[2 * TOPOLOGY_NAME_MAX];
	const char *start = *list, *end = start;
	int found = -ENOENT;

	do {
		int node;

		end = strchrnul(end, ',');
		snprintf(name, sizeof(name), "%.*s", (int)(end - start), start);
		node = topology_find(topology, text_trim(name));
		if (node >= 0) {
			found = node;
			*list = *end ? end + 1 : end;
		}
	} while (*end++ && end - start < (int)sizeof(name));
	return found;
}

static int mark_nodes(const struct topology *topology, const char *option, const char *list,
		      uint32_t *marks)
{
	if (!list || (!strcmp(list, "none") && topology_find(topology, list) < 0))
		return 0;
	while (*list) {
		int node = take_name(topology, &list);

		if (node < 0)
			return fail(
				node,
				"--%s: no node is called \"%.*s\"; the plan without it lists them",
				option, (int)strcspn(list, ","), list);
		marks[node] = true;
	}
	return 0;
}

/* Fills nodes[] with the holders and origins, and returns how many there are. */
static int list_holders(const struct topology *topology, uint32_t *nodes)
{
	int err = mark_nodes(topology, "holders", holder_names, nodes)
			  ?: mark_nodes(topology, "origin", origin_names, nodes);
	int count = 0;

	for (uint32_t v = 0; v < topology->node_count; v++)
		if (nodes[v] || (!origin_names && topology->nodes[v].prefix_count))
			nodes[count++] = v;
	return err ?: count;
}

static int add_nice(struct plan_report *report, uint32_t *nodes, double *values)
{
	const struct topology *topology = report->plan->topology;
	int err, count = list_holders(topology, nodes);
	struct nice_item item = { { PLAN_NO_NODE, count, nodes }, 1 };
	struct nice *nice = NULL;

	if (count <= 0)
		return count;
	err = nice_create(topology, NULL, &nice) ?: nice_values(nice, &item.holders, values);
	err = err ?: nice_closeness(nice, &item, 1, &report->nice_closeness);
	report->nice = values;
	nice_free(nice);
	return err;
}

static bool is_same_file(const char *a, const char *b)
{
	struct stat x, y;

	return !stat(a, &x) && !stat(b, &y) && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

static int save_svg(struct plan *plan)
{
	/* First, so that a failure leaves an earlier picture as it is. */
	int err = plan_add_layout(plan);
	FILE *file = err ? NULL : fopen(svg_path, "we");
	bool written = false;

	if (file) {
		err = plan_write_svg(file, plan, PLAN_NO_NODE);
		written = !ferror(file);
		written &= !fclose(file);
	}
	if (err || written)
		return err;
	return fail(-EIO, "cannot write %s: %s", svg_path, strerror(errno));
}

static int show(struct plan *plan, const struct community_request *request, bool json)
{
	struct plan_report report = { .plan = plan };
	uint32_t *holders = NEW_ARRAY(holders, plan->topology->node_count);
	double *values = NEW_ARRAY(values, plan->topology->node_count);
	int err = holders && values ? add_nice(&report, holders, values) : plan_no_memory();

	err = err ?: plan_add_communities(plan, request) ?: plan_add_betweenness(plan) ?: plan_add_ego(plan);
	if (!err && svg_path)
		err = save_svg(plan);
	if (!err && json)
		err = cli_print_json(plan_report_json(&report));
	else if (!err)
		plan_report_print(stdout, &report);
	free(holders);
	free(values);
	return err;
}

static int do_plan(const struct cli_args *args)
{
	struct community_request request = { 0 };
	struct topology *topology;
	struct plan plan;
	int err;

	if (method && communities_parse(method, &request))
		return CLI_MISUSE;
	if (svg_path && is_same_file(svg_path, args->argv[0]))
		return fail(CLI_MISUSE, "--svg would overwrite the topology; name another file");
	err = topology_load(args->argv[0], &topology_options, &topology);
	if (err)
		return err;
	plan = (struct plan){ .topology = topology };
	err = show(&plan, &request, args->json);
	plan_release(&plan);
	topology_free(topology);
	return err;
}

static const struct cli_option options[] = {
	{ "communities", "METHOD", "how to find communities; see above", .text = &method },
	{ "holders", "NODE,...", "show NICE for an item in these caches and at its origin",
	  .text = &holder_names },
	{ "origin", "NODE,...", "the origin of that item (default: the nodes with a prefix)",
	  .text = &origin_names },
	{ "svg", "FILE", "also draw the network", .text = &svg_path },
	CLI_TOPOLOGY_OPTIONS(topology_options),
	{ 0 },
};

static const struct cli_command plan_command = {
	.name = "plan",
	.usage = "TOPOLOGY",
	.summary = "Show the centrality and community of each node",
	.details =
		"TOPOLOGY is a file (Mini-NDN, GraphML, GML, Rocketfuel, or a plain or CSV list of links)\n"
		"or string:N, tree:K,DEPTH, ba:N,M, er:N,P or geo:N,RADIUS.\n"
		"METHOD is eigenvector[:COUNT] (the default), girvan-newman[:COUNT], spectral[:COUNT],\n"
		"leiden or mcl.",
	.group = CLI_PLANNING,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.options = options,
	.run = do_plan,
};
CLI_COMMAND(plan_command);
