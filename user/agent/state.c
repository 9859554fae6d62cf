// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/state.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "user/util/log.h"

const char *state_path(const char *state, const char *file, char path[PATH_MAX])
{
	/* An empty path fails everywhere, whereas one cut short might name another file. */
	if (snprintf(path, PATH_MAX, "%s/%s", state, file) >= PATH_MAX)
		path[0] = '\0';
	return path;
}

int folders_make(const char *path)
{
	char part[PATH_MAX], last_made[PATH_MAX] = "";
	size_t len = 0;
	int made = 0;

	do {
		len += strspn(path + len, "/");
		len += strcspn(path + len, "/");
		snprintf(part, sizeof(part), "%.*s", (int)len, path);
		if (!mkdir(part, 0755)) {
			memcpy(last_made, part, sizeof(part));
			made++;
		} else if (errno != EEXIST) {
			int err = -errno;

			folders_remove(last_made, made);
			return fail(err, "cannot make the folder %s: %s", path, strerror(-err));
		}
	} while (path[len]);
	return made;
}

void folders_remove(const char *path, unsigned int count)
{
	char folder[PATH_MAX], *slash;

	if (!realpath(path, folder))
		return;
	while (count-- && !rmdir(folder) && (slash = strrchr(folder, '/')))
		*slash = '\0';
}

int state_lock(const char *state)
{
	const char *path = STATE_PATH(state, STATE_LOCK);

	for (;;) {
		int fd = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600), err = 0;
		struct stat status = { 0 };

		if (fd < 0)
			return -errno;
		if (fcntl(fd, F_SETLK, &(struct flock){ .l_type = F_WRLCK }) || fstat(fd, &status))
			err = errno == EACCES ? -EAGAIN : -errno;
		else if (status.st_size)
			err = -EEXIST;
		/* The last holder may have removed the file between our opening and locking it. */
		else if (status.st_nlink)
			return fd;
		close(fd);
		if (err)
			return err;
	}
}

void state_unlock(const char *state, int lock)
{
	unlink(STATE_PATH(state, STATE_LOCK));
	close(lock);
}

bool state_locked(const char *state, pid_t *holder)
{
	int fd = open(STATE_PATH(state, STATE_LOCK), O_RDONLY | O_NOFOLLOW | O_CLOEXEC);
	struct flock lock = { .l_type = F_WRLCK };
	bool locked = fd >= 0 && !fcntl(fd, F_GETLK, &lock) && lock.l_type != F_UNLCK;

	if (fd >= 0)
		close(fd);
	*holder = locked ? lock.l_pid : 0;
	return locked;
}
