// SPDX-License-Identifier: GPL-2.0-or-later
/* Pins the data path, so that it outlives the agent, and opens it again. */
#include <bpf/bpf.h>
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <linux/magic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "user/datapath/kernel.h"
#include "user/util/log.h"

#define MAP_PREFIX "ndn_"
#define SETTINGS_PIN MAP_PREFIX "settings"
#define NEXT_PIN "next"

static const char *pin_path(char path[PATH_MAX], const char *state, const char *name)
{
	snprintf(path, PATH_MAX, "%s/" KERNEL_PIN_FOLDER "/%s", state, name);
	return path;
}

static int pin_open(const char *state, const char *name)
{
	char path[PATH_MAX];

	return bpf_obj_get(pin_path(path, state, name));
}

static bool is_map_pin(const struct dirent *entry)
{
	return !strncmp(entry->d_name, MAP_PREFIX, strlen(MAP_PREFIX));
}

static void pins_remove(const char *state)
{
	char path[PATH_MAX];
	struct dirent *entry;
	DIR *folder;

	unlink(pin_path(path, state, SETTINGS_PIN));
	unlink(pin_path(path, state, KERNEL_XDP_PIN));
	unlink(pin_path(path, state, KERNEL_TC_PIN));
	folder = opendir(pin_path(path, state, ""));
	if (!folder)
		return;
	while ((entry = readdir(folder)))
		if (is_map_pin(entry))
			unlinkat(dirfd(folder), entry->d_name, 0);
	closedir(folder);
}

static bool is_bpffs(const char *path)
{
	struct statfs fs;

	return !statfs(path, &fs) && fs.f_type == BPF_FS_MAGIC;
}

/* "ip netns exec" hides /sys/fs/bpf, so every router has a bpffs of its own. */
static int folder_mount(const char *state)
{
	char path[PATH_MAX];
	int err;

	if (is_bpffs(pin_path(path, state, "")))
		return 0;
	if ((!mkdir(path, 0700) || errno == EEXIST) &&
	    !mount("bpf", path, "bpf", MS_NOSUID | MS_NODEV | MS_NOEXEC, "mode=0700"))
		return 0;
	err = -errno;
	rmdir(path);
	return fail(err, "cannot mount a bpffs on %s: %s; run as root, or choose another --state",
		    path, strerror(-err));
}

static int pin(int fd, const char *state, const char *name)
{
	char path[PATH_MAX];
	int err = bpf_obj_pin(fd, pin_path(path, state, name));

	return err ? fail(err, "cannot pin %s: %s", path, strerror(-err)) : 0;
}

static int pin_replace(int fd, const char *state, const char *name)
{
	char from[PATH_MAX], to[PATH_MAX];
	int err;

	unlink(pin_path(from, state, NEXT_PIN));
	err = pin(fd, state, NEXT_PIN);
	if (!err && rename(from, pin_path(to, state, name)))
		err = fail(-errno, "cannot replace %s: %s", to, strerror(errno));
	unlink(from);
	return err;
}

int kernel_pin_programs(const struct kernel *kernel, const char *state)
{
	return pin_replace(kernel->xdp_fd, state, KERNEL_XDP_PIN)
		       ?: pin_replace(kernel->tc_fd, state, KERNEL_TC_PIN);
}

/* The settings come last, so a set of pins that has them is complete. */
int kernel_pin(const struct kernel *kernel, const char *state)
{
	int err = folder_mount(state);

	if (err)
		return err;
	pins_remove(state);
	err = pin(kernel->xdp_fd, state, KERNEL_XDP_PIN)
		      ?: pin(kernel->tc_fd, state, KERNEL_TC_PIN);
	for (unsigned int i = 0; !err && i < kernel->map_count; i++)
		if (strcmp(kernel->maps[i].name, SETTINGS_PIN) != 0)
			err = pin(kernel->maps[i].fd, state, kernel->maps[i].name);
	return err ?: pin(kernel_map_fd(kernel, SETTINGS_PIN), state, SETTINGS_PIN);
}

void kernel_unpin(const char *state)
{
	char path[PATH_MAX];

	if (is_bpffs(pin_path(path, state, ""))) {
		pins_remove(state);
		umount2(path, MNT_DETACH);
	}
	rmdir(path);
}

enum kernel_pins kernel_pins(const char *state)
{
	enum kernel_pins result = KERNEL_PINS_OTHER_LAYOUT;
	int fd = pin_open(state, SETTINGS_PIN);
	struct bpf_map_info info = { 0 };
	__u32 len = sizeof(info), key = 0;
	struct ndn_settings settings;

	if (fd < 0)
		return KERNEL_PINS_NONE;
	if (!bpf_obj_get_info_by_fd(fd, &info, &len) && info.value_size == sizeof(settings) &&
	    !bpf_map_lookup_elem(fd, &key, &settings) &&
	    settings.layout_version == NDN_LAYOUT_VERSION)
		result = KERNEL_PINS_USABLE;
	close(fd);
	return result;
}

static int pins_open(struct kernel *kernel, const char *state)
{
	char path[PATH_MAX];
	struct dirent *entry;
	DIR *folder;
	int err = 0;

	kernel->xdp_fd = pin_open(state, KERNEL_XDP_PIN);
	kernel->tc_fd = pin_open(state, KERNEL_TC_PIN);
	if (kernel->xdp_fd < 0 || kernel->tc_fd < 0)
		return -errno;
	folder = opendir(pin_path(path, state, ""));
	if (!folder)
		return -errno;
	while (!err && (entry = readdir(folder)))
		if (is_map_pin(entry))
			err = kernel_add_map(kernel, entry->d_name, pin_open(state, entry->d_name));
	closedir(folder);
	return err ?: kernel_map_tables(kernel);
}

int kernel_open(struct kernel *kernel, const char *state)
{
	enum kernel_pins pins = kernel_pins(state);
	int err;

	*kernel = (struct kernel){ .xdp_fd = -1, .tc_fd = -1 };
	if (pins == KERNEL_PINS_NONE && (errno == EACCES || errno == EPERM))
		return fail(-EPERM,
			    "no permission to read the router in %s; run this as root, with sudo",
			    state);
	if (pins == KERNEL_PINS_NONE)
		return fail(
			-ENOENT,
			"no router in %s; start one with \"ndnxdp run\", or name another with --state",
			state);
	if (pins == KERNEL_PINS_OTHER_LAYOUT)
		return fail(-EPROTO,
			    "the router in %s is another version's; upgrade it with \"ndnxdp run\"",
			    state);
	err = pins_open(kernel, state);
	if (!err)
		return 0;
	kernel_close(kernel);
	return fail(err, "cannot open the router in %s: %s; remove it with \"ndnxdp stop\"", state,
		    strerror(-err));
}
