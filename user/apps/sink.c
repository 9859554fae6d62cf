// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/apps/sink.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "user/util/log.h"

static int sink_failed(const struct sink *sink)
{
	return fail(-EIO, "cannot write %s: %s", sink->label, strerror(errno));
}

static bool is_stdout(const struct stat *status)
{
	struct stat own;

	return !fstat(STDOUT_FILENO, &own) && own.st_dev == status->st_dev &&
	       own.st_ino == status->st_ino;
}

static mode_t new_file_mode(void)
{
	mode_t mask = umask(0);

	umask(mask);
	return 0666 & ~mask;
}

/* The draft lies beside the target, so that renaming it is atomic. "old" may be NULL. */
static int open_draft(struct sink *sink, const char *path, const struct stat *old)
{
	const char *slash;
	int fd;

	if (!old)
		snprintf(sink->target, sizeof(sink->target), "%s", path);
	else if (access(path, W_OK) || !realpath(path, sink->target))
		return sink_failed(sink);
	slash = strrchr(sink->target, '/');
	snprintf(sink->draft, sizeof(sink->draft), "%.*s.ndnxdp-get.XXXXXX",
		 slash ? (int)(slash + 1 - sink->target) : 0, sink->target);
	fd = mkostemp(sink->draft, O_CLOEXEC);
	if (fd < 0)
		return sink_failed(sink);
	if (old && fchown(fd, old->st_uid, old->st_gid) && errno != EPERM)
		log_info("%s will have a new owner: %s", path, strerror(errno));
	fchmod(fd, old ? old->st_mode & 0777 : new_file_mode());
	sink->file = fdopen(fd, "w");
	if (sink->file)
		return 0;
	close(fd);
	unlink(sink->draft);
	return sink_failed(sink);
}

int sink_open(struct sink *sink, const char *path)
{
	struct stat status;

	*sink = (struct sink){ .file = stdout, .label = "the output" };
	if (!path || !strcmp(path, "-"))
		return 0;
	sink->label = path;
	if (stat(path, &status))
		return errno == ENOENT ? open_draft(sink, path, NULL) : sink_failed(sink);
	if (is_stdout(&status))
		return 0;
	if (S_ISREG(status.st_mode))
		return open_draft(sink, path, &status);
	sink->file = fopen(path, "we");
	return sink->file ? 0 : sink_failed(sink);
}

int sink_write(struct sink *sink, struct span bytes)
{
	return !bytes.len || fwrite(bytes.data, bytes.len, 1, sink->file) ? 0 : sink_failed(sink);
}

int sink_close(struct sink *sink, int err)
{
	bool drafted = sink->draft[0];

	if (!err && (fflush(sink->file) || (drafted && fsync(fileno(sink->file)))))
		err = sink_failed(sink);
	if (sink->file != stdout && fclose(sink->file) && !err)
		err = sink_failed(sink);
	if (drafted && !err && rename(sink->draft, sink->target))
		err = sink_failed(sink);
	if (drafted && err)
		unlink(sink->draft);
	return err;
}
