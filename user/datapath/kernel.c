// SPDX-License-Identifier: GPL-2.0-or-later
/* An open data path: its maps and its counters. */
#include "user/datapath/kernel.h"

#include <bpf/bpf.h>
#include <bpf/libbpf.h>
#include <errno.h>
#include <linux/capability.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "user/util/log.h"

#define KERNEL_OLDEST_MAJOR 6
#define KERNEL_OLDEST_MINOR 1

static bool has_capability(const struct __user_cap_data_struct *sets, int capability)
{
	return sets[CAP_TO_INDEX(capability)].effective & CAP_TO_MASK(capability);
}

int kernel_check(void)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3];
	unsigned long major, minor;
	struct utsname system;
	char *rest;

	uname(&system);
	major = strtoul(system.release, &rest, 10);
	minor = *rest ? strtoul(rest + 1, NULL, 10) : 0;
	if (major < KERNEL_OLDEST_MAJOR ||
	    (major == KERNEL_OLDEST_MAJOR && minor < KERNEL_OLDEST_MINOR))
		return fail(-ENOSYS, "Linux %s is too old; boot %d.%d or later", system.release,
			    KERNEL_OLDEST_MAJOR, KERNEL_OLDEST_MINOR);
	if (syscall(SYS_capget, &header, sets) || !has_capability(sets, CAP_NET_ADMIN) ||
	    !(has_capability(sets, CAP_SYS_ADMIN) ||
	      (has_capability(sets, CAP_BPF) && has_capability(sets, CAP_PERFMON))))
		return fail(
			-EPERM,
			"this needs CAP_NET_ADMIN, CAP_BPF and CAP_PERFMON; run it as root, with sudo");
	return 0;
}

static int libbpf_print(enum libbpf_print_level level, const char *format, va_list args)
{
	return level == LIBBPF_WARN && getenv("NDNXDP_DEBUG") ? vfprintf(stderr, format, args) : 0;
}

void kernel_quieten_libbpf(void)
{
	libbpf_set_print(libbpf_print);
}

int kernel_map_fd(const struct kernel *kernel, const char *name)
{
	for (unsigned int i = 0; i < kernel->map_count; i++)
		if (!strcmp(kernel->maps[i].name, name))
			return kernel->maps[i].fd;
	return -1;
}

int kernel_add_map(struct kernel *kernel, const char *name, int fd)
{
	struct kernel_map *map = &kernel->maps[kernel->map_count];

	if (fd < 0)
		return -errno;
	if (kernel->map_count == KERNEL_MAPS_MAX || strlen(name) >= sizeof(map->name)) {
		close(fd);
		return -E2BIG;
	}
	snprintf(map->name, sizeof(map->name), "%s", name);
	map->fd = fd;
	kernel->map_count++;
	return 0;
}

static void *table_map(const struct kernel *kernel, const char *name, size_t size, uint32_t *count)
{
	int fd = kernel_map_fd(kernel, name);
	struct bpf_map_info info = { 0 };
	__u32 len = sizeof(info);
	void *memory;

	if (bpf_obj_get_info_by_fd(fd, &info, &len) || info.value_size != size)
		return NULL;
	memory = mmap(NULL, size * info.max_entries, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	*count = info.max_entries;
	return memory == MAP_FAILED ? NULL : memory;
}

int kernel_map_tables(struct kernel *kernel)
{
	struct tables *tables = &kernel->tables;
	bool complete = true;

#define TABLE_MAP(name, type)                                                                \
	tables->name = table_map(kernel, "ndn_" #name, sizeof(type), &tables->name##_count); \
	complete &= tables->name != NULL;
	NDN_TABLES(TABLE_MAP)
	return complete ? 0 : -EINVAL;
}

void kernel_close(struct kernel *kernel)
{
	struct tables *tables = &kernel->tables;

#define TABLE_UNMAP(name, type) \
	if (tables->name)       \
		munmap(tables->name, sizeof(type) * tables->name##_count);
	NDN_TABLES(TABLE_UNMAP)
	for (unsigned int i = 0; i < kernel->map_count; i++)
		close(kernel->maps[i].fd);
	if (kernel->xdp_fd > 0)
		close(kernel->xdp_fd);
	if (kernel->tc_fd > 0)
		close(kernel->tc_fd);
	*kernel = (struct kernel){ .xdp_fd = -1, .tc_fd = -1 };
}

/* Sums a per-CPU value that consists of 64-bit counters, or with no "sum" zeroes it. */
static int percpu_access(const struct kernel *kernel, const char *map, __u32 key, void *sum,
			 size_t size)
{
	int cpus = libbpf_num_possible_cpus(), fd = kernel_map_fd(kernel, map), err;
	size_t words = size / sizeof(__u64);
	__u64 *all = cpus > 0 ? calloc(cpus, size) : NULL;

	if (!all)
		return fail(-ENOMEM, "out of memory for counters");
	err = sum ? bpf_map_lookup_elem(fd, &key, all)
		  : bpf_map_update_elem(fd, &key, all, BPF_ANY);
	for (size_t i = words; i < cpus * words; i++)
		all[i % words] += all[i];
	if (sum)
		memcpy(sum, all, size);
	free(all);
	return err ? fail(err, "cannot access the counters: %s", strerror(-err)) : 0;
}

int kernel_counters(const struct kernel *kernel, struct ndn_counters *sum)
{
	return percpu_access(kernel, "ndn_counters", 0, sum, sizeof(*sum));
}

int kernel_face_counters(const struct kernel *kernel, uint16_t slot, struct ndn_face_counters *sum)
{
	return percpu_access(kernel, "ndn_traffic", slot, sum, sizeof(*sum));
}

int kernel_face_counters_reset(const struct kernel *kernel, uint16_t slot)
{
	return percpu_access(kernel, "ndn_traffic", slot, NULL, sizeof(struct ndn_face_counters));
}
