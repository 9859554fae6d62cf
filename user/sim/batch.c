// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/batch.h"

#include <inttypes.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>

#include "user/plan/common.h"
#include "user/util/progress.h"

#define WORKERS_MAX 256
#define REDRAW_NS 100000000

/* Job j is run j % runs of setup j / runs. */
struct crew {
	const struct sim_batch *batch;
	const struct sim_setup *setups;
	struct sim_result *results;
	size_t job_count;
	uint64_t request_count;
	_Atomic size_t next, finished;
	struct sim_watch watch;
};

static int job_run_redrawn(struct sim_job job, unsigned int run, struct sim_watch *watch,
			   struct sim_result *result)
{
	struct sim_setup setup = *job.setup;
	struct sim_scene scene;
	int err;

	setup.topology_options.seed += run;
	job.scene = &scene;
	err = sim_scene_load(&scene, &setup) ?: sim_scene_prepare(&scene, &setup);
	err = err ?: sim_run(&job, watch, result);
	sim_scene_release(&scene);
	return err;
}

static int job_run(struct crew *crew, size_t number)
{
	const struct sim_batch *batch = crew->batch;
	unsigned int run = number % batch->runs;
	const struct sim_job job = {
		.setup = &crew->setups[number / batch->runs],
		.scene = batch->scene,
		.seed = batch->seed + run,
		.trace_out = number ? NULL : batch->trace_out,
		.nodes = number ? NULL : batch->nodes,
	};

	if (run && batch->redraw)
		return job_run_redrawn(job, run, &crew->watch, &crew->results[number]);
	return sim_run(&job, &crew->watch, &crew->results[number]);
}

static void *worker_run(void *context)
{
	struct crew *crew = context;
	size_t number;

	while (!crew->watch.err && (number = crew->next++) < crew->job_count) {
		int err = job_run(crew, number);

		if (err)
			crew->watch.err = err;
		crew->finished++;
	}
	return NULL;
}

static size_t worker_count(const struct crew *crew)
{
	uint64_t bytes = 1, fitting;
	cpu_set_t cpus;
	size_t cores = sched_getaffinity(0, sizeof(cpus), &cpus) ? 1 : CPU_COUNT(&cpus);

	for (size_t i = 0; i < crew->job_count / crew->batch->runs; i++)
		bytes = MAX(bytes, sim_memory_bytes(crew->batch->scene, &crew->setups[i]));
	fitting = MAX(sim_memory_limit_bytes() / 2 / bytes, 1);
	return MIN(MIN(cores, WORKERS_MAX), MIN(crew->job_count, fitting));
}

static void worker_await(struct crew *crew, pthread_t worker, struct progress *progress)
{
	struct timespec deadline;

	do {
		progress_show(progress, crew->watch.requests_done, crew->request_count,
			      "%zu of %zu runs", (size_t)crew->finished, crew->job_count);
		clock_gettime(CLOCK_REALTIME, &deadline);
		deadline.tv_sec += (deadline.tv_nsec + REDRAW_NS) / 1000000000;
		deadline.tv_nsec = (deadline.tv_nsec + REDRAW_NS) % 1000000000;
	} while (pthread_timedjoin_np(worker, NULL, &deadline) == ETIMEDOUT);
}

static int crew_run(struct crew *crew)
{
	size_t wanted = worker_count(crew), started = 0;
	pthread_t workers[WORKERS_MAX];
	struct progress progress;
	int err = 0;

	while (started < wanted &&
	       !(err = pthread_create(&workers[started], NULL, worker_run, crew)))
		started++;
	if (!started)
		return fail(-EAGAIN, "cannot start a thread: %s", strerror(err));
	progress_start(&progress);
	for (size_t i = 0; i < started; i++)
		worker_await(crew, workers[i], &progress);
	progress_clear(&progress);
	return crew->watch.err;
}

static void overflows_log(const struct crew *crew)
{
	uint64_t overflows = 0;

	for (size_t i = 0; i < crew->job_count; i++)
		overflows += crew->results[i].overflows;
	if (overflows)
		log_info(
			"%" PRIu64
			" Interests met a full PIT or the limit on floods; lower --rate or --delay to avoid that",
			overflows);
}

int sim_batch_run(const struct sim_batch *batch, const struct sim_setup *setups, size_t count,
		  struct sim_summary *summaries)
{
	struct crew crew = { .batch = batch, .setups = setups, .job_count = count * batch->runs };
	int err = 0;

	for (size_t i = 0; !err && i < count; i++) {
		err = sim_scene_prepare(batch->scene, &setups[i]);
		crew.request_count += setups[i].requests * batch->runs;
	}
	if (!err && !NEW_ARRAY(crew.results, crew.job_count))
		err = sim_no_memory();
	err = err ?: crew_run(&crew);
	for (size_t i = 0; !err && i < count; i++)
		sim_summarise(&summaries[i], &crew.results[i * batch->runs], batch->runs);
	if (!err)
		overflows_log(&crew);
	free(crew.results);
	return err;
}
