// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/scene.h"

#include <string.h>
#include <sys/param.h>

#include "user/rib/route_plan.h"
#include "user/sim/engine.h"
#include "user/sim/roles.h"

int sim_scene_load(struct sim_scene *scene, const struct sim_setup *setup)
{
	int err;

	*scene = (struct sim_scene){ 0 };
	err = topology_load(setup->topology, &setup->topology_options, &scene->topology);
	scene->plan.topology = scene->topology;
	err = err ?: roles_assign(scene->topology, setup->roles, setup->topology_options.seed);
	return err ?: origins_of_topology(&scene->origins, scene->topology);
}

void sim_scene_release(struct sim_scene *scene)
{
	sim_trace_release(&scene->trace);
	origins_release(&scene->origins);
	plan_release(&scene->plan);
	if (scene->topology)
		topology_free(scene->topology);
	scene->topology = NULL;
}

static int node_find(const void *topology, const char *name)
{
	return topology_find(topology, name);
}

int sim_scene_add_trace(struct sim_scene *scene, struct sim_setup *setup, const char *path)
{
	const struct sim_trace_source source = {
		.path = path,
		.encoding = setup->topology_options.encoding,
		.origins = &scene->origins,
		.node_find = node_find,
		.nodes = scene->topology,
	};
	int err = sim_trace_read(&scene->trace, &source);

	setup->trace = &scene->trace;
	setup->items = scene->trace.item_count;
	/* A walk takes only the order of the log, and may go on for longer. */
	if (setup->workload && !strcmp(setup->workload, "walk"))
		scene->trace.timed = false;
	else
		setup->workload = NULL;
	if (!setup->workload || setup->requests == UINT64_MAX)
		setup->requests = MIN(setup->requests, scene->trace.request_count);
	return err;
}

static int nodes_check(const struct topology *topology, const struct sim_setup *setup)
{
	bool has_users = setup->trace;

	for (uint32_t v = 0; v < topology->node_count; v++) {
		const struct topology_node *node = &topology->nodes[v];

		if (node->degree > SIM_DEGREE_MAX)
			return fail(-E2BIG,
				    "%s has %u links, and a router has faces for %d; split it",
				    node->name, node->degree, SIM_DEGREE_MAX);
		has_users |= node->users != 0;
	}
	return has_users ? 0 : fail(-EINVAL, "no node has users; give one users=N, or use --trace");
}

int sim_scene_prepare(struct sim_scene *scene, const struct sim_setup *setup)
{
	uint64_t bytes;
	struct sim_rules rules;
	int err = sim_setup_parse(setup, &rules);

	err = err ?: nodes_check(scene->topology, setup) ?: failures_check(scene->topology, setup);
	bytes = err ? 0 : sim_memory_bytes(scene, setup);
	if (bytes > sim_memory_limit_bytes())
		err = fail(
			-ENOMEM,
			"the routers' tables may take %.1f GB, more than this machine has; lower --cache, --items or --sit",
			(double)bytes / 1e9);
	if (!err && rules.baseline == BASELINE_BETWEENNESS)
		err = plan_add_betweenness(&scene->plan);
	if (!err && setup->communities)
		err = plan_add_communities(&scene->plan, &rules.communities);
	err = err ?: route_plan_policy(&scene->plan, 0, &rules.policy);
	return err ?: route_plan_policy(&scene->plan, 0, &rules.policy_after);
}
