// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/net/netns.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#define OWN_NETNS "/proc/thread-self/ns/net"
#define ALL_NETNS "{/run/netns/*,/proc/1/root/run/netns/*,/proc/[0-9]*/ns/net}"

static int boot_read(char boot[NETNS_BOOT_LEN + 1])
{
	FILE *file = fopen("/proc/sys/kernel/random/boot_id", "re");
	int err;

	if (!file)
		return -errno;
	err = fgets(boot, NETNS_BOOT_LEN + 1, file) ? 0 : -EIO;
	fclose(file);
	return err;
}

int netns_current(struct netns_id *id)
{
	socklen_t len = sizeof(id->cookie);
	struct stat status;
	int fd, err;

	if (stat(OWN_NETNS, &status))
		return -errno;
	id->inode = status.st_ino;
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return -errno;
	err = getsockopt(fd, SOL_SOCKET, SO_NETNS_COOKIE, &id->cookie, &len) ? -errno : 0;
	close(fd);
	return err ?: boot_read(id->boot);
}

bool netns_equal(const struct netns_id *a, const struct netns_id *b)
{
	return a->cookie == b->cookie && !strcmp(a->boot, b->boot);
}

static bool netns_is_current(const struct netns_id *id)
{
	struct netns_id current;

	return !netns_current(&current) && netns_equal(&current, id);
}

static bool netns_try(const char *path, const struct netns_id *id, int home)
{
	struct stat status;
	bool found;
	int fd;

	if (stat(path, &status) || status.st_ino != id->inode)
		return false;
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return false;
	found = !setns(fd, CLONE_NEWNET) && netns_is_current(id);
	if (!found)
		setns(home, CLONE_NEWNET);
	close(fd);
	return found;
}

static int netns_visit(const struct netns_id *id, bool stay)
{
	int home = open(OWN_NETNS, O_RDONLY | O_CLOEXEC), err = 0;
	bool found = netns_is_current(id);
	glob_t paths;

	if (home < 0)
		return -errno;
	if (!found && !glob(ALL_NETNS, GLOB_BRACE | GLOB_NOSORT, NULL, &paths)) {
		for (size_t i = 0; !found && i < paths.gl_pathc; i++)
			found = netns_try(paths.gl_pathv[i], id, home);
		globfree(&paths);
		if (found && !stay && setns(home, CLONE_NEWNET))
			err = -errno;
	}
	close(home);
	return found ? err : -ENOENT;
}

int netns_enter(const struct netns_id *id)
{
	return netns_visit(id, true);
}

bool netns_exists(const struct netns_id *id)
{
	return netns_visit(id, false) != -ENOENT;
}
