// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/report.h"

#include <inttypes.h>

static uint64_t slots_total(const struct topology *topology, const struct sim_setup *setup)
{
	uint64_t slots = 0;

	for (uint32_t v = 0; v < topology->node_count; v++)
		slots += sim_setup_cache(setup, &topology->nodes[v]);
	return slots;
}

const char *sim_setup_text(const struct sim_batch *batch, const struct sim_setup *setup,
			   char text[SETUP_TEXT_MAX])
{
	const struct topology *topology = batch->scene->topology;
	char demand[64] = "from a trace", runs[80];

	if (!setup->trace)
		snprintf(demand, sizeof(demand), "by %sZipf%s %g", setup->shift ? "shifting " : "",
			 setup->plateau > 0 ? "-Mandelbrot" : "", setup->zipf);
	if (batch->runs > 1)
		snprintf(runs, sizeof(runs),
			 "Means of %u runs from seed %" PRIu64 ", with 95%% intervals", batch->runs,
			 batch->seed);
	else
		snprintf(runs, sizeof(runs), "Seed %" PRIu64, batch->seed);
	snprintf(text, SETUP_TEXT_MAX,
		 "%.600s: %u nodes, %u links, %" PRIu64 " cache slots in all.\n"
		 "%" PRIu64 " requests for %" PRIu64 " items %s; the first %" PRIu64
		 " warm up.\n%s.",
		 setup->topology, topology->node_count, topology->link_count,
		 slots_total(topology, setup), setup->requests, setup->items, demand,
		 sim_setup_warmup(setup), runs);
	return text;
}

json_t *sim_setup_json(const struct sim_batch *batch, const struct sim_setup *setup)
{
	const struct topology *topology = batch->scene->topology;

	/* A path need not be UTF-8, and is then null. */
	return json_pack(
		"{so?sisisIsIso?sIsIsIsi}", "topology", json_string(setup->topology), "node_count",
		topology->node_count, "link_count", topology->link_count, "cache_slots",
		(json_int_t)slots_total(topology, setup), "items", (json_int_t)setup->items, "zipf",
		setup->trace ? NULL : json_real(setup->zipf), "requests",
		(json_int_t)setup->requests, "warmup_requests", (json_int_t)sim_setup_warmup(setup),
		"seed", (json_int_t)batch->seed, "runs", batch->runs);
}

json_t *sim_node_json(const char *name, const struct sim_node_counts *counts)
{
	return json_pack("{sssIsIsIsI}", "name", name, "requests", (json_int_t)counts->requests,
			 "hits", (json_int_t)counts->hits, "insertions",
			 (json_int_t)counts->insertions, "origin_requests",
			 (json_int_t)counts->origin_requests);
}

json_t *sim_nodes_json(const struct topology *topology, const struct sim_node_counts *nodes)
{
	json_t *rows = json_array();

	for (uint32_t v = 0; v < topology->node_count; v++)
		json_array_append_new(rows, sim_node_json(topology->nodes[v].name, &nodes[v]));
	return rows;
}

void sim_node_print_header(FILE *out)
{
	fprintf(out, "\n%10s %10s %10s %15s  %s\n", "REQUESTS", "HITS", "INSERTIONS",
		"ORIGIN-REQUESTS", "NODE");
}

void sim_node_print(FILE *out, const char *name, const struct sim_node_counts *counts)
{
	fprintf(out, "%10" PRIu64 " %10" PRIu64 " %10" PRIu64 " %15" PRIu64 "  %s\n",
		counts->requests, counts->hits, counts->insertions, counts->origin_requests, name);
}

void sim_nodes_print(FILE *out, const struct topology *topology,
		     const struct sim_node_counts *nodes)
{
	sim_node_print_header(out);
	for (uint32_t v = 0; v < topology->node_count; v++)
		sim_node_print(out, topology->nodes[v].name, &nodes[v]);
}
