/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The network that runs take place in. Once it is prepared, threads may share it. */
#ifndef NDNXDP_SIM_SCENE_H
#define NDNXDP_SIM_SCENE_H

#include "user/plan/plan.h"
#include "user/sim/setup.h"
#include "user/sim/trace.h"

struct sim_scene {
	struct topology *topology;
	struct plan plan;
	struct origins origins;
	struct sim_trace trace;
};

/* These report their errors. The caller releases the scene even then. */
int sim_scene_load(struct sim_scene *scene, const struct sim_setup *setup);
void sim_scene_release(struct sim_scene *scene);

/* Reads a trace, and makes it the setup's demand. At most setup->requests of it are used. */
int sim_scene_add_trace(struct sim_scene *scene, struct sim_setup *setup, const char *path);

/* Checks that a setup can run here, and adds to the plan what its schemes need. */
int sim_scene_prepare(struct sim_scene *scene, const struct sim_setup *setup);

#endif
