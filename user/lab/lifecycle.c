// SPDX-License-Identifier: GPL-2.0-or-later
/* Brings a lab up and down. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include "user/agent/state.h"
#include "user/lab/lab.h"
#include "user/lab/manifest.h"
#include "user/lab/network.h"
#include "user/lab/processes.h"
#include "user/lab/routers.h"
#include "user/util/signals.h"
#include "user/util/text.h"

/* A topology, and where each router can read it again. */
struct blueprint {
	struct topology *topology;
	char source[PATH_MAX];
	char *piped; /* The bytes of a file that can be read only once. */
	size_t piped_len;
};

static int blueprint_load(struct blueprint *blueprint, const struct lab_spec *spec)
{
	const char *name = spec->config->topology;
	struct stat status;

	if (topology_is_generator(name) || stat(name, &status))
		snprintf(blueprint->source, sizeof(blueprint->source), "%s", name);
	else if (!S_ISREG(status.st_mode) || !realpath(name, blueprint->source))
		return text_read_file(name, TOPOLOGY_FILE_MAX, &blueprint->piped,
				      &blueprint->piped_len)
			       ?: topology_parse(name, blueprint->piped, blueprint->piped_len,
						 &spec->config->topology_options,
						 &blueprint->topology);
	return topology_load(name, &spec->config->topology_options, &blueprint->topology);
}

static int blueprint_save(struct blueprint *blueprint, const struct lab *lab)
{
	FILE *copy;
	bool written;

	if (!blueprint->piped)
		return 0;
	copy = fopen(state_path(lab->path, LAB_TOPOLOGY, blueprint->source), "we");
	written = copy && fwrite(blueprint->piped, blueprint->piped_len, 1, copy);
	if (!copy || fclose(copy) || !written)
		return fail(-EIO, "cannot write %s: %s", blueprint->source, strerror(errno));
	return 0;
}

static int key_make(const struct lab *lab)
{
	const char *path = STATE_PATH(lab->path, LAB_KEY);
	int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600), err = 0;
	uint64_t key[2];

	if (fd < 0 || getrandom(key, sizeof(key), 0) != sizeof(key) ||
	    dprintf(fd, "%016" PRIx64 "%016" PRIx64 "\n", key[0], key[1]) < 0)
		err = fail(-EIO, "cannot write %s: %s", path, strerror(errno));
	if (fd >= 0)
		close(fd);
	return err;
}

/* Unmounting frees the namespaces with their links, and the pinned data paths. */
static int dismantle(struct lab *lab)
{
	return lab_processes_end(lab) ?: lab_remove(lab);
}

static int build(const char *state, struct blueprint *blueprint, const struct lab_spec *spec,
		 int signal_fd)
{
	const struct topology *topology = blueprint->topology;
	struct lab lab;
	int err = lab_create(&lab, state);

	if (err)
		return err;
	err = blueprint_save(blueprint, &lab) ?: key_make(&lab) ?: lab_network_build(&lab, topology);
	if (!err)
		err = lab_routers_start(&lab, topology, blueprint->source, spec, signal_fd);
	if (!err)
		err = lab_manifest_write(&lab, topology, blueprint->source);
	if (err && !dismantle(&lab) && err == -EINTR)
		log_error("interrupted; the lab has been removed");
	lab_close(&lab);
	return err;
}

static int build_guarded(const char *state, struct blueprint *blueprint,
			 const struct lab_spec *spec)
{
	int signal_fd, err;

	if (blueprint->topology->node_count > LAB_NODES_MAX)
		return fail(
			-E2BIG,
			"the topology has %u nodes, and a lab takes at most %d; choose a smaller one",
			blueprint->topology->node_count, LAB_NODES_MAX);
	signal_fd = signals_catch();
	if (signal_fd < 0)
		return signal_fd;
	err = build(state, blueprint, spec, signal_fd);
	close(signal_fd);
	return err;
}

int lab_up(const char *state, const struct lab_spec *spec)
{
	struct blueprint blueprint = { 0 };
	int err = blueprint_load(&blueprint, spec) ?: build_guarded(state, &blueprint, spec);

	if (blueprint.topology)
		topology_free(blueprint.topology);
	free(blueprint.piped);
	return err;
}

int lab_down(const char *state)
{
	struct lab lab;
	int err = lab_open(&lab, state, LOCK_EX);

	if (err == -ENOENT) {
		log_info("there is no lab in %s", state);
		return 0;
	}
	if (err)
		return err;
	/* If this runs in a shell inside the lab, that shell's end must not end it. */
	signal(SIGHUP, SIG_IGN);
	err = dismantle(&lab);
	lab_close(&lab);
	return err;
}
