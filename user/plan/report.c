// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/report.h"

#include <math.h>

#include "user/util/utf8.h"

#define NAME_HEADING "NODE"
#define NAME_COLUMNS_MAX 40 /* A longer name shifts its own row, not all of them. */

static json_t *real_or_null(double value)
{
	return isfinite(value) ? json_real(value) : json_null();
}

static json_t *node_json(const struct plan_report *report, uint32_t v)
{
	const struct plan *plan = report->plan;
	const struct topology_node *node = &plan->topology->nodes[v];

	return json_pack("{ss si sf sf si so}", "name", node->name, "degree", node->degree,
			 "betweenness", plan->betweenness.value[v], "ego_betweenness",
			 plan->ego.value[v], "community", plan->communities.of_node[v], "nice",
			 real_or_null(report->nice ? report->nice[v] : NAN));
}

json_t *plan_report_json(const struct plan_report *report)
{
	const struct communities *communities = &report->plan->communities;
	const struct topology *topology = report->plan->topology;
	json_t *nodes = json_array();

	for (uint32_t v = 0; v < topology->node_count; v++)
		if (json_array_append_new(nodes, node_json(report, v))) {
			json_decref(nodes);
			return NULL;
		}
	return json_pack("{si si ss si sf so so}", "links", topology->link_count, "parts",
			 topology->part_count, "method",
			 communities_method_name(communities->method), "communities",
			 communities->count, "modularity", communities->modularity,
			 "nice_closeness",
			 real_or_null(report->nice ? report->nice_closeness : NAN), "nodes", nodes);
}

static const char *plural(uint32_t count)
{
	return count == 1 ? "" : "s";
}

static void print_summary(FILE *out, const struct plan_report *report)
{
	const struct communities *communities = &report->plan->communities;
	const struct topology *topology = report->plan->topology;

	fprintf(out, "%u node%s, %u link%s", topology->node_count, plural(topology->node_count),
		topology->link_count, plural(topology->link_count));
	if (topology->part_count > 1)
		fprintf(out, ", %u disconnected parts", topology->part_count);
	fprintf(out, "; paths %s\n", topology->weighted ? "add up weights" : "count hops");
	fprintf(out, "%u communit%s by %s, modularity %.4f\n", communities->count,
		communities->count == 1 ? "y" : "ies", communities_method_name(communities->method),
		communities->modularity);
	if (report->nice)
		fprintf(out, "NICE closeness %.4g\n", report->nice_closeness);
}

static void print_row(FILE *out, const struct plan_report *report, uint32_t v, int columns)
{
	const struct plan *plan = report->plan;
	const struct topology_node *node = &plan->topology->nodes[v];
	int padding = columns - (int)utf8_width(node->name);

	fprintf(out, "%s%*s %6u %13.2f %11.2f %10u", node->name, padding > 0 ? padding : 0, "",
		node->degree, plan->betweenness.value[v], plan->ego.value[v],
		plan->communities.of_node[v]);
	if (report->nice)
		fprintf(out, " %10.4f", report->nice[v]);
	fputc('\n', out);
}

void plan_report_print(FILE *out, const struct plan_report *report)
{
	const struct topology *topology = report->plan->topology;
	int columns = sizeof(NAME_HEADING) - 1;

	for (uint32_t v = 0; v < topology->node_count; v++) {
		int width = (int)utf8_width(topology->nodes[v].name);

		if (width > columns && width <= NAME_COLUMNS_MAX)
			columns = width;
	}
	print_summary(out, report);
	fprintf(out, "\n%-*s %6s %13s %11s %10s%s\n", columns, NAME_HEADING, "DEGREE",
		"BETWEENNESS", "EGO", "COMMUNITY", report->nice ? "       NICE" : "");
	for (uint32_t v = 0; v < topology->node_count; v++)
		print_row(out, report, v, columns);
}
