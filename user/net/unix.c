// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/net/unix.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

/* Reaches a path that is too long for an address by way of its folder's descriptor. */
static int address_fill(struct sockaddr_un *address, const char *path, int *folder)
{
	const size_t room = sizeof(address->sun_path);
	const char *name = strrchr(path, '/');
	char parent[PATH_MAX];

	if ((size_t)snprintf(address->sun_path, room, "%s", path) < room)
		return 0;
	if (!name)
		return -ENAMETOOLONG;
	snprintf(parent, sizeof(parent), "%.*s", (int)(name - path), path);
	*folder = open(parent, O_PATH | O_DIRECTORY | O_CLOEXEC);
	if (*folder < 0)
		return -errno;
	if ((size_t)snprintf(address->sun_path, room, "/proc/self/fd/%d%s", *folder, name) >= room)
		return -ENAMETOOLONG;
	return 0;
}

static int unix_open(const char *path, bool listens)
{
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), folder = -1, err;
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const struct sockaddr *generic = (struct sockaddr *)&address;

	if (fd < 0)
		return -errno;
	err = address_fill(&address, path, &folder);
	if (!err && listens && (bind(fd, generic, sizeof(address)) || listen(fd, SOMAXCONN)))
		err = -errno;
	if (!err && !listens && connect(fd, generic, sizeof(address)))
		err = -errno;
	if (folder >= 0)
		close(folder);
	if (err)
		close(fd);
	return err ?: fd;
}

int unix_connect(const char *path)
{
	return unix_open(path, false);
}

static bool is_socket(const char *path)
{
	struct stat status;

	return !lstat(path, &status) && S_ISSOCK(status.st_mode);
}

void unix_remove_dead(const char *path)
{
	int fd = is_socket(path) ? unix_connect(path) : -ENOTSOCK;

	if (fd >= 0)
		close(fd);
	else if (fd == -ECONNREFUSED)
		unlink(path);
}

int unix_listen(const char *path, mode_t mode)
{
	mode_t old_mask;
	int fd;

	unix_remove_dead(path);
	old_mask = umask(~mode & 0777);
	fd = unix_open(path, true);
	umask(old_mask);
	return fd == -EADDRINUSE && !is_socket(path) ? -EEXIST : fd;
}

int unix_peer(int fd, struct ucred *peer)
{
	socklen_t len = sizeof(*peer);

	return getsockopt(fd, SOL_SOCKET, SO_PEERCRED, peer, &len) ? -errno : 0;
}

bool unix_peer_in_group(int fd, gid_t group)
{
	socklen_t len = 0;
	bool found = false;
	gid_t *groups;

	/* This fails, and tells how much room it needs. */
	getsockopt(fd, SOL_SOCKET, SO_PEERGROUPS, NULL, &len);
	groups = len ? malloc(len) : NULL;
	if (groups && !getsockopt(fd, SOL_SOCKET, SO_PEERGROUPS, groups, &len))
		for (size_t i = 0; i < len / sizeof(*groups); i++)
			found |= groups[i] == group;
	free(groups);
	return found;
}
