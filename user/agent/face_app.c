// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/face_app.h"

#include <errno.h>
#include <grp.h>
#include <unistd.h>

#include "user/agent/part.h"
#include "user/agent/stream.h"
#include "user/net/unix.h"
#include "user/util/log.h"

#define NO_GROUP ((gid_t)-1)

struct apps {
	gid_t admin_group, next_admin_group;
	uint64_t refused;
};

static const struct agent_part apps_part;

bool peer_is_privileged(const struct ucred *peer)
{
	return !peer->uid || peer->uid == geteuid();
}

/* Applications never take the last slots, and no ordinary user takes all that remain. */
bool app_has_room(struct agent *agent, uid_t user, bool privileged)
{
	struct apps *apps = part_state(agent, &apps_part);
	unsigned int slots = agent->placement.sizes.faces, all = 0, own = 0;

	for (const struct face *face = agent->router.faces; face; face = face_next(face)) {
		if (!face_is_local(face) || face->config.persistency != FACE_ON_DEMAND)
			continue;
		all++;
		own += face->peer.uid == user;
	}
	if (privileged ? all < slots * 3 / 4 : all < slots * 5 / 8 && own < slots / 4)
		return true;
	if (!(apps->refused & (apps->refused + 1)))
		log_info(
			"refused a connection: %u applications are connected, %u of them its user's",
			all, own);
	apps->refused++;
	return false;
}

static bool may_manage(const struct agent *agent, int fd, const struct ucred *peer)
{
	gid_t group = ((const struct apps *)part_state(agent, &apps_part))->admin_group;

	return peer_is_privileged(peer) ||
	       (group != NO_GROUP && (peer->gid == group || unix_peer_in_group(fd, group)));
}

void app_accept(struct agent *agent, int fd)
{
	struct face_config config = { .uri = { .type = FACE_APP, .fd = fd },
				      .persistency = FACE_ON_DEMAND };
	struct face *face = NULL;
	struct ucred peer;
	bool known = !unix_peer(fd, &peer), privileged = known && may_manage(agent, fd, &peer);

	if (known && app_has_room(agent, peer.uid, privileged))
		face = face_new(agent, &config);
	if (!face) {
		close(fd);
		return;
	}
	face->peer = peer;
	face->privileged = privileged;
	face_open(agent, face);
}

static int app_open(struct agent *agent, struct face *face)
{
	return stream_open(agent, face, face->config.uri.fd, face_destroy);
}

static void app_describe(UNUSED const struct agent *agent, UNUSED const struct face *face,
			 struct face_spec *spec)
{
	spec->kind = NDN_FACE_HOSTED;
	spec->flags |= NDN_FACE_UP | NDN_FACE_LOCAL;
}

const struct face_ops app_ops = {
	.open = app_open,
	.close = stream_close,
	.describe = app_describe,
	.send = stream_send,
};

static int apps_prepare(UNUSED struct agent *agent, void *state, const struct agent_config *config,
			UNUSED const struct placement *placement)
{
	const struct group *group = config->admin_group ? getgrnam(config->admin_group) : NULL;

	if (config->admin_group && !group)
		return fail(
			-ENOENT,
			"there is no group \"%s\"; make it with groupadd, or choose another --admin-group",
			config->admin_group);
	((struct apps *)state)->next_admin_group = group ? group->gr_gid : NO_GROUP;
	return 0;
}

/* Connections keep the rights that they began with. */
static void apps_reload(UNUSED struct agent *agent, void *state)
{
	struct apps *apps = state;

	apps->admin_group = apps->next_admin_group;
}

static int apps_open(struct agent *agent, void *state)
{
	int err = apps_prepare(agent, state, agent->config, NULL);

	apps_reload(agent, state);
	return err;
}

static const struct part_counter counters[] = {
	{ "connections_refused", "Applications turned away because too many were connected",
	  offsetof(struct apps, refused), false },
	{ 0 },
};

static const struct agent_part apps_part = {
	.state_size = sizeof(struct apps),
	.open = apps_open,
	.prepare = apps_prepare,
	.reload = apps_reload,
	.counters = counters,
};
AGENT_PART(apps_part);
