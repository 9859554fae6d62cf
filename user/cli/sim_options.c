// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/cli/sim_options.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "user/util/log.h"

/* Where a row's target lies in a setup, if it is a field that presets give. Else NULL. */
static void *field_of(const struct sim_options *given, const void *target, struct sim_setup *setup)
{
	size_t at = (uintptr_t)target - (uintptr_t)&given->setup;

	if (at >= sizeof(*setup) || target == &given->setup.topology_options.seed)
		return NULL;
	return (char *)setup + at;
}

void sim_options_reset(struct sim_options *given, const struct cli_option *rows)
{
	given->seed = 1;
	for (const struct cli_option *row = rows; row->name; row++) {
		if (field_of(given, row->number, &given->setup))
			*row->number = SIM_NOT_GIVEN;
		if (field_of(given, row->real, &given->setup))
			*row->real = NAN;
	}
}

void sim_options_apply(const struct sim_options *given, const struct cli_option *rows,
		       struct sim_setup *setup)
{
	for (const struct cli_option *row = rows; row->name; row++) {
		uint64_t *number = field_of(given, row->number, setup);
		const char **text = field_of(given, row->text, setup);
		double *real = field_of(given, row->real, setup);
		bool *flag = field_of(given, row->flag, setup);

		if (number && *row->number != SIM_NOT_GIVEN)
			*number = *row->number;
		if (real && !isnan(*row->real))
			*real = *row->real;
		if (text && *row->text)
			*text = *row->text;
		if (flag && *row->flag)
			*flag = true;
	}
	setup->topology_options.seed = given->setup.topology_options.seed;
	setup->cache_forced = given->setup.cache != SIM_NOT_GIVEN;
}

int sim_options_load(const struct sim_options *given, struct sim_setup *setup,
		     struct sim_scene *scene)
{
	const struct sim_setup *own = &given->setup;
	struct sim_rules rules;
	int err;

	*scene = (struct sim_scene){ 0 };
	if (sim_setup_parse(setup, &rules))
		return CLI_MISUSE;
	if (given->trace && (own->items != SIM_NOT_GIVEN || own->shift != SIM_NOT_GIVEN ||
			     !isnan(own->zipf) || !isnan(own->plateau)))
		return fail(
			CLI_MISUSE,
			"a trace says what is asked for; leave out --items, --zipf, --plateau and --shift");
	if (given->trace && own->workload && rules.workload != WORKLOAD_WALK)
		return fail(
			CLI_MISUSE,
			"a trace is replayed, or walked with --workload walk; leave out --workload %s",
			own->workload);
	/* A preset's roles are for its generator. A file says who does what. */
	if (!own->roles && !topology_is_generator(setup->topology))
		setup->roles = NULL;
	err = sim_scene_load(scene, setup);
	if (err || !given->trace)
		return err;
	setup->requests = own->requests;
	return sim_scene_add_trace(scene, setup, given->trace);
}

int sim_output_open(const char *path, const struct sim_options *given, FILE **file)
{
	const char *inputs[] = { given->setup.topology, given->trace };
	struct stat in, out;

	*file = NULL;
	if (!path)
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(inputs); i++)
		if (inputs[i] && !stat(inputs[i], &in) && !stat(path, &out) &&
		    in.st_dev == out.st_dev && in.st_ino == out.st_ino)
			return fail(CLI_MISUSE, "%s is also an input; name another file to write",
				    path);
	*file = fopen(path, "ae");
	return *file ? 0 : fail(-EIO, "cannot write %s: %s", path, strerror(errno));
}

void sim_output_begin(FILE *file)
{
	/* A pipe or a device has nothing to cut. */
	if (ftruncate(fileno(file), 0) && errno != EINVAL)
		log_error("cannot empty the output file: %s", strerror(errno));
}

int sim_output_close(FILE *file, const char *path)
{
	bool failed = file && ferror(file);

	if (file && (fclose(file) || failed))
		return fail(-EIO, "cannot write %s: %s", path, strerror(errno));
	return 0;
}
