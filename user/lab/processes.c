// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/lab/processes.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <signal.h>
#include <string.h>
#include <sys/pidfd.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "user/agent/state.h"
#include "user/lab/lab.h"
#include "user/util/log.h"

#define GRACE_MS 2000
#define KILL_LIMIT_MS 30000
#define LOOK_INTERVAL_MS 20

/* While a namespace is mounted, no other can have its inode number. */
struct namespaces {
	size_t count;
	ino_t inodes[LAB_NODES_MAX];
};

static void namespaces_read(const struct lab *lab, struct namespaces *namespaces)
{
	DIR *folder = opendir(STATE_PATH(lab->path, LAB_NETNS));
	const struct dirent *entry;

	namespaces->count = 0;
	while (folder && namespaces->count < LAB_NODES_MAX && (entry = readdir(folder))) {
		const char *path = LAB_FILE(lab, LAB_NETNS, entry->d_name);
		struct statfs kind;
		struct stat status;

		if (!lstat(path, &status) && S_ISREG(status.st_mode) && !statfs(path, &kind) &&
		    kind.f_type == NSFS_MAGIC)
			namespaces->inodes[namespaces->count++] = status.st_ino;
	}
	if (folder)
		closedir(folder);
}

static bool is_inside(const struct namespaces *namespaces, int process)
{
	struct stat status;

	if (fstatat(process, "ns/net", &status, 0))
		return false;
	for (size_t i = 0; i < namespaces->count; i++)
		if (namespaces->inodes[i] == status.st_ino)
			return true;
	return false;
}

/* Returns how many there were. Signal 0 only counts. */
static int signal_all(const struct namespaces *namespaces, int number)
{
	DIR *proc = opendir("/proc");
	const struct dirent *entry;
	int count = 0;
	uint64_t pid;

	if (!proc)
		return fail(-EIO, "cannot read /proc: %s", strerror(errno));
	while ((entry = readdir(proc))) {
		int process;

		if (parse_u64(entry->d_name, 1, INT_MAX, &pid) || (pid_t)pid == getpid())
			continue;
		/* Both test and signal go through this descriptor, so a reused pid is never hit. */
		process = openat(dirfd(proc), entry->d_name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
		if (process < 0)
			continue;
		if (is_inside(namespaces, process)) {
			pidfd_send_signal(process, number, NULL, 0);
			count++;
		}
		close(process);
	}
	closedir(proc);
	return count;
}

/* Returns how many are left. */
static int signal_until_gone(const struct namespaces *namespaces, int number, uint64_t limit_ms)
{
	uint64_t deadline_ns = monotonic_ns() + limit_ms * 1000000;
	int left;

	while ((left = signal_all(namespaces, number)) > 0 && monotonic_ns() < deadline_ns)
		usleep(LOOK_INTERVAL_MS * 1000);
	return left;
}

int lab_processes_end(const struct lab *lab)
{
	struct namespaces namespaces;
	int left;

	namespaces_read(lab, &namespaces);
	left = signal_all(&namespaces, SIGTERM);
	if (left > 0)
		left = signal_until_gone(&namespaces, 0, GRACE_MS);
	if (left > 0)
		left = signal_until_gone(&namespaces, SIGKILL, KILL_LIMIT_MS);
	if (left > 0)
		return fail(
			-EBUSY,
			"%d of the lab's processes outlive SIGKILL; run \"ndnxdp lab down\" again later",
			left);
	return left;
}
