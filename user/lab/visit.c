// SPDX-License-Identifier: GPL-2.0-or-later
/* Uses a lab that is up. */
#include <errno.h>
#include <libgen.h>
#include <paths.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "user/agent/state.h"
#include "user/lab/failures.h"
#include "user/lab/lab.h"
#include "user/lab/manifest.h"
#include "user/lab/network.h"
#include "user/util/log.h"

#define EXIT_CANNOT_RUN 126
#define EXIT_NOT_FOUND 127

static int visit(struct lab *lab, const char *state, int lock_kind, json_t **manifest)
{
	int err = lab_open(lab, state, lock_kind);

	if (err == -ENOENT)
		return fail(err, "there is no lab in %s; start one with \"ndnxdp lab up TOPOLOGY\"",
			    state);
	if (err)
		return err;
	err = lab_manifest_read(lab, manifest);
	if (err)
		lab_close(lab);
	return err;
}

int lab_describe(const char *state, json_t **description)
{
	struct lab lab;
	int err = visit(&lab, state, LOCK_SH, description);

	if (err)
		return err;
	lab_manifest_add_state(&lab, *description);
	lab_close(&lab);
	return 0;
}

static int set_joined(const char *variable, const char *first, const char *glue, const char *last)
{
	char *value;
	int err;

	if (asprintf(&value, "%s%s%s", first, glue, last) < 0)
		return -ENOMEM;
	err = setenv(variable, value, true);
	free(value);
	return err;
}

static int set_environment(const char *state)
{
	char program[PATH_MAX];
	int err = lab_own_program(program);

	if (!err && (setenv("NDNXDP_STATE", state, true) ||
		     set_joined("NDN_CLIENT_TRANSPORT", "unix", "://",
				STATE_PATH(state, STATE_APP_SOCKET)) ||
		     set_joined("PATH", dirname(program), ":", getenv("PATH") ?: _PATH_STDPATH)))
		return fail(-ENOMEM, "out of memory");
	return err;
}

static int become(const struct lab *lab, const char *id, char *const *command)
{
	int err = lab_network_enter(lab, id) ?: set_environment(LAB_FILE(lab, LAB_NODES, id));

	if (err)
		return err;
	/* The lock goes with the exec, when "lab down" can find this process by its namespace. */
	execvp(command[0], command);
	return fail(errno == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN, "cannot run %s: %s",
		    command[0], strerror(errno));
}

static int node_find(const json_t *manifest, const char *name, const char **id)
{
	*id = lab_manifest_find(manifest, name);
	return *id ? 0 : fail(-ENOENT, "the lab has no node \"%s\"; see \"ndnxdp lab list\"", name);
}

int lab_exec(const char *state, const char *node, char *const *command)
{
	json_t *manifest;
	struct lab lab;
	const char *id;
	int err = visit(&lab, state, LOCK_SH, &manifest);

	if (err)
		return err;
	err = node_find(manifest, node, &id) ?: become(&lab, id, command);
	json_decref(manifest);
	lab_close(&lab);
	return err;
}

static int neighbour_find(const json_t *manifest, const char *id, const char *name,
			  const char **peer)
{
	const char *next;

	if (node_find(manifest, name, peer))
		return -ENOENT;
	for (size_t i = 0; (next = lab_manifest_neighbour(manifest, id, i)); i++)
		if (!strcmp(next, *peer))
			return 0;
	return fail(-ENOENT, "no link joins those two nodes; see \"ndnxdp lab list\"");
}

int lab_set_failed(const char *state, const char *node, const char *neighbour, bool failed)
{
	const char *id, *peer = NULL;
	json_t *manifest;
	struct lab lab;
	int err = visit(&lab, state, LOCK_EX, &manifest);

	if (err)
		return err;
	err = node_find(manifest, node, &id);
	if (!err && neighbour)
		err = neighbour_find(manifest, id, neighbour, &peer);
	err = err ?: lab_failure_set(&lab, manifest, id, peer, failed);
	json_decref(manifest);
	lab_close(&lab);
	return err;
}
