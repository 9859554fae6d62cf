// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds the forwarder's socket. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "user/agent/state.h"
#include "user/apps/uplink.h"
#include "user/net/unix.h"
#include "user/util/log.h"

#define UNIX_SCHEME "unix://"

static void paths_add(struct uplink_paths *paths, const char *path)
{
	snprintf(paths->path[paths->count++], PATH_MAX, "%s", path);
}

int uplink_locate(struct uplink_paths *paths, const char *socket, const char *state,
		  bool state_given)
{
	const char *transport = getenv("NDN_CLIENT_TRANSPORT");

	paths->count = 0;
	if (!socket && !state_given && transport && *transport) {
		if (strncmp(transport, UNIX_SCHEME, strlen(UNIX_SCHEME)) != 0)
			return fail(-EINVAL,
				    "NDN_CLIENT_TRANSPORT is \"%s\"; expected unix:///PATH",
				    transport);
		socket = transport + strlen(UNIX_SCHEME);
	}
	if (socket) {
		paths_add(paths, *socket ? socket : UPLINK_NFD_SOCKET);
		return 0;
	}
	paths_add(paths, STATE_PATH(state, STATE_APP_SOCKET));
	if (!state_given)
		paths_add(paths, UPLINK_NFD_SOCKET);
	return 0;
}

int uplink_open(struct uplink **uplink, const char *socket, const char *state, bool state_given)
{
	struct uplink_paths paths;
	int err = uplink_locate(&paths, socket, state, state_given);

	if (err)
		return err;
	for (unsigned int i = 0; i < paths.count; i++) {
		int fd = unix_connect(paths.path[i]);

		if (fd >= 0)
			return uplink_adopt(uplink, fd);
		if (fd != -ENOENT && fd != -ECONNREFUSED)
			return fail(fd, "cannot connect to %s: %s%s", paths.path[i], strerror(-fd),
				    fd == -EACCES ? "; run this with sudo" : "");
	}
	return fail(
		-ECONNREFUSED,
		"no forwarder listens on %s%s%s; start one with \"ndnxdp run\", or name its socket with --socket",
		paths.path[0], paths.count > 1 ? " or " : "", paths.count > 1 ? paths.path[1] : "");
}
