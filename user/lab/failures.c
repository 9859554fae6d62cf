// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/lab/failures.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "user/agent/control.h"
#include "user/agent/state.h"
#include "user/lab/manifest.h"
#include "user/lab/network.h"
#include "user/util/log.h"

static const char *mark_path(const struct lab *lab, const char *id, const char *peer,
			     char path[PATH_MAX])
{
	char link[2 * sizeof(struct lab_id)];

	if (!peer)
		return lab_file(lab, LAB_FAILED, id, path);
	snprintf(link, sizeof(link), "%s.%s", strcmp(id, peer) < 0 ? id : peer,
		 strcmp(id, peer) < 0 ? peer : id);
	return lab_file(lab, LAB_FAILED, link, path);
}

bool lab_has_failed(const struct lab *lab, const char *id, const char *peer)
{
	char path[PATH_MAX];

	return !access(mark_path(lab, id, peer, path), F_OK);
}

static int mark_set(const struct lab *lab, const char *id, const char *peer, bool failed)
{
	char path[PATH_MAX];

	mark_path(lab, id, peer, path);
	if (failed ? !mknod(path, S_IFREG | 0644, 0) || errno == EEXIST
		   : !unlink(path) || errno == ENOENT)
		return 0;
	return fail(-EIO, "cannot change %s: %s", path, strerror(errno));
}

/* The router would notice by itself, but perhaps after the user's next command. */
static int end_settle(const struct lab *lab, const char *id, const char *peer, bool up)
{
	const char *state = LAB_FILE(lab, LAB_NODES, id);
	int err = lab_interface_await(lab, id, peer, up);
	pid_t agent;

	if (err || !state_locked(state, &agent))
		return err;
	return control_call(state, "resync", &(struct control_field){ 0 }, NULL);
}

static int link_update(const struct lab *lab, const char *a, const char *b)
{
	bool up = !lab_has_failed(lab, a, NULL) && !lab_has_failed(lab, b, NULL) &&
		  !lab_has_failed(lab, a, b);
	int err = lab_interface_set(lab, a, b, up) ?: lab_interface_set(lab, b, a, up);

	return err ?: end_settle(lab, a, b, up) ?: end_settle(lab, b, a, up);
}

int lab_failure_set(const struct lab *lab, const json_t *manifest, const char *id, const char *peer,
		    bool failed)
{
	int err = mark_set(lab, id, peer, failed);
	const char *next;

	if (peer)
		return err ?: link_update(lab, id, peer);
	for (size_t i = 0; !err && (next = lab_manifest_neighbour(manifest, id, i)); i++)
		err = link_update(lab, id, next);
	return err;
}
