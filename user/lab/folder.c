// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/lab/folder.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <unistd.h>

#include "user/agent/state.h"
#include "user/util/log.h"

#define FOLDER "lab"
#define MARK "ndnxdp-lab"

const char *lab_file(const struct lab *lab, const char *kind, const char *id, char path[PATH_MAX])
{
	return state_path(STATE_PATH(lab->path, kind), id, path);
}

struct lab_id lab_node_id(const struct topology *topology, uint32_t node)
{
	const char *name = topology->nodes[node].name;
	bool plain = isalnum((unsigned char)name[0]);
	struct lab_id id;

	for (const char *c = name; *c; c++)
		plain &= isalnum((unsigned char)*c) || *c == '-' || *c == '_';
	/* No plain name starts with an underscore, so the two kinds cannot collide. */
	if (!plain || (size_t)snprintf(id.text, sizeof(id.text), "%s", name) >= sizeof(id.text))
		snprintf(id.text, sizeof(id.text), "_%u", node);
	return id;
}

int lab_own_program(char path[PATH_MAX])
{
	if (!realpath("/proc/self/exe", path))
		return fail(-EIO, "cannot find this program's file through /proc: %s",
			    strerror(errno));
	return 0;
}

static int require_root(void)
{
	return geteuid() ? fail(-EPERM, "a lab needs root for its namespaces; run this with sudo")
			 : 0;
}

static bool is_lab(const char *path)
{
	return !access(STATE_PATH(path, MARK), F_OK);
}

/* Under "lab exec" the state folder is a node's, and stands for the lab that the node is in. */
static bool is_within_lab(struct lab *lab, const char *state)
{
	return realpath(STATE_PATH(state, "../.."), lab->path) && is_lab(lab->path);
}

static int lock_folder(struct lab *lab, int kind)
{
	lab->lock = open(lab->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (lab->lock < 0)
		return -errno;
	if (!flock(lab->lock, kind | LOCK_NB))
		return 0;
	log_info("waiting for another lab command to finish");
	return flock(lab->lock, kind) ? -errno : 0;
}

int lab_open(struct lab *lab, const char *state, int lock_kind)
{
	int err = require_root();

	lab->lock = -1;
	if (err)
		return err;
	if (realpath(STATE_PATH(state, FOLDER), lab->path) ||
	    (errno == ENOENT && is_within_lab(lab, state)))
		err = lock_folder(lab, lock_kind);
	else
		err = errno == ENOTDIR ? -ENOENT : -errno;
	if (!err && !is_lab(lab->path)) {
		/* A start that was killed before it could mark its folder left that empty. */
		if (lock_kind == LOCK_EX)
			rmdir(lab->path);
		err = -ENOENT;
	}
	if (err)
		lab_close(lab);
	if (err && err != -ENOENT)
		return fail(err, "cannot open the lab in %s: %s", state, strerror(-err));
	return err;
}

void lab_close(struct lab *lab)
{
	if (lab->lock >= 0)
		close(lab->lock);
	lab->lock = -1;
}

static int refuse_existing(const char *path)
{
	if (!is_lab(path))
		return fail(-EEXIST, "%s exists and is no lab; choose another folder with --state",
			    path);
	return fail(
		-EEXIST,
		"%s holds a lab already; end it with \"ndnxdp lab down\", or choose another --state",
		path);
}

static int furnish(struct lab *lab, int folders_made)
{
	static const char *const subfolders[] = { LAB_NETNS, LAB_NODES, LAB_LOGS, LAB_FAILED };
	FILE *mark = fopen(STATE_PATH(lab->path, MARK), "wxe");

	if (!mark)
		return -errno;
	fprintf(mark, "%d\n", folders_made);
	if (fclose(mark))
		return -errno;
	for (size_t i = 0; i < ARRAY_SIZE(subfolders); i++)
		if (mkdir(STATE_PATH(lab->path, subfolders[i]), 0755))
			return -errno;
	return 0;
}

int lab_create(struct lab *lab, const char *state)
{
	const char *path = STATE_PATH(state, FOLDER);
	int made, err = require_root();

	lab->lock = -1;
	if (err)
		return err;
	if (is_within_lab(lab, state))
		return refuse_existing(lab->path);
	made = folders_make(path);
	if (made <= 0)
		return made ?: refuse_existing(path);
	err = realpath(path, lab->path) ? lock_folder(lab, LOCK_EX) : -errno;
	if (!err) {
		err = furnish(lab, made);
		if (err)
			lab_remove(lab);
	}
	if (!err)
		return 0;
	lab_close(lab);
	folders_remove(path, made);
	return fail(err, "cannot make a lab in %s: %s", state, strerror(-err));
}

static int remove_children(const char *folder, const char *spared);

/* Mounts go first, so this never reaches into another file system. */
static int remove_tree(const char *path)
{
	int err;

	while (!umount2(path, MNT_DETACH | UMOUNT_NOFOLLOW))
		continue;
	if (errno == ENOENT || (errno == EINVAL && !unlink(path)))
		return 0;
	if (errno == EISDIR) {
		err = remove_children(path, "");
		if (err || !rmdir(path))
			return err;
	}
	return fail(-EIO, "cannot remove %s: %s", path, strerror(errno));
}

static int remove_children(const char *folder, const char *spared)
{
	DIR *entries = opendir(folder);
	const struct dirent *entry;
	int err = 0;

	if (!entries)
		return fail(-EIO, "cannot read %s: %s", folder, strerror(errno));
	while (!err && (entry = readdir(entries)))
		if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0 &&
		    strcmp(entry->d_name, spared) != 0)
			err = remove_tree(STATE_PATH(folder, entry->d_name));
	closedir(entries);
	return err;
}

static unsigned int read_folders_made(const struct lab *lab)
{
	FILE *mark = fopen(STATE_PATH(lab->path, MARK), "re");
	uint64_t count = 1;
	char line[16];

	if (mark && fgets(line, sizeof(line), mark))
		parse_u64(strtok(line, "\n") ?: "", 1, PATH_MAX, &count);
	if (mark)
		fclose(mark);
	return count;
}

int lab_remove(struct lab *lab)
{
	unsigned int made = read_folders_made(lab);
	int err = remove_tree(STATE_PATH(lab->path, LAB_MANIFEST)) ?: remove_children(lab->path, MARK)
		  ?: remove_tree(STATE_PATH(lab->path, MARK));

	if (!err)
		folders_remove(lab->path, made);
	return err;
}
