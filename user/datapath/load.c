// SPDX-License-Identifier: GPL-2.0-or-later
/* Loads the data path's programs, on new maps or on those of a running router. */
#include <bpf/libbpf.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include "user/datapath/kernel.h"
#include "user/util/log.h"

/* It needs the tables' types. */
#include "ndnxdp.skel.h"

static struct ndnxdp_bpf *object_open(void)
{
	struct ndnxdp_bpf *object;

	kernel_quieten_libbpf();
	object = ndnxdp_bpf__open();
	if (!object)
		return NULL;
	/* Drivers attach only such a program to a jumbo link, and a cpumap's must be alike. */
	bpf_program__set_flags(object->progs.ndnxdp_xdp, BPF_F_XDP_HAS_FRAGS);
	bpf_program__set_flags(object->progs.ndnxdp_steered, BPF_F_XDP_HAS_FRAGS);
	return object;
}

static void object_dimension(struct ndnxdp_bpf *object, const struct tables *tables)
{
#define TABLE_RESIZE(name, type) \
	bpf_map__set_max_entries(object->maps.ndn_##name, tables->name##_count);
	NDN_INDEXED_TABLES(TABLE_RESIZE)
	bpf_map__set_max_entries(object->maps.ndn_cs_cells, tables->cs_cells_max);
	bpf_map__set_max_entries(object->maps.ndn_traffic, tables->faces_count);
	bpf_map__set_max_entries(object->maps.ndn_cpus, libbpf_num_possible_cpus());
}

/* Scratch space holds nothing between packets, and its size may differ between builds. */
static bool map_is_state(const struct ndnxdp_bpf *object, const struct bpf_map *map)
{
	return map != object->maps.rodata && map != object->maps.ndn_scratch &&
	       map != object->maps.ndn_trace_scratch && map != object->maps.ndn_guesses;
}

static const char *map_name(const struct ndnxdp_bpf *object, const struct bpf_map *map)
{
	return map == object->maps.data_settings ? "ndn_settings" : bpf_map__name(map);
}

static int fd_keep(int fd)
{
	return fcntl(fd, F_DUPFD_CLOEXEC, 0);
}

/* Keeps only descriptors, so that libbpf's copy of the object can go. */
static int object_take(struct kernel *kernel, const struct ndnxdp_bpf *object)
{
	struct bpf_map *map;

	kernel->xdp_fd = fd_keep(bpf_program__fd(object->progs.ndnxdp_xdp));
	kernel->tc_fd = fd_keep(bpf_program__fd(object->progs.ndnxdp_tc));
	if (kernel->xdp_fd < 0 || kernel->tc_fd < 0)
		return -errno;
	bpf_object__for_each_map(map, object->obj) {
		int err = map_is_state(object, map) ? kernel_add_map(kernel, map_name(object, map),
								     fd_keep(bpf_map__fd(map)))
						    : 0;

		if (err)
			return err;
	}
	return kernel_map_tables(kernel);
}

static int load_failed(int err, uint64_t bytes)
{
	if (bytes && err == -ENOMEM)
		return fail(err,
			    "no memory for %" PRIu64
			    " MB of tables; ask for a smaller --cache, --pit or --fib",
			    bytes / 1000000);
	return fail(
		err,
		"the kernel refused the data path: %s; run as root, or set NDNXDP_DEBUG=1 to see why",
		strerror(-err));
}

int kernel_load(struct kernel *kernel, const struct table_sizes *sizes, uint64_t seed)
{
	struct ndnxdp_bpf *object;
	struct sysinfo system;
	struct tables wanted;
	int err;

	*kernel = (struct kernel){ .xdp_fd = -1, .tc_fd = -1 };
	tables_dimension(&wanted, sizes);
	/* The kernel would try, and wake the OOM killer. */
	if (!sysinfo(&system) && tables_bytes(&wanted) > system.totalram / 10 * 9 * system.mem_unit)
		return load_failed(-ENOMEM, tables_bytes(&wanted));
	object = object_open();
	if (!object)
		return load_failed(-errno, tables_bytes(&wanted));
	object_dimension(object, &wanted);
	err = ndnxdp_bpf__load(object) ?: object_take(kernel, object);
	ndnxdp_bpf__destroy(object);
	err = err ? load_failed(err, tables_bytes(&wanted))
		  : tables_init(&kernel->tables, sizes, seed);
	if (err)
		kernel_close(kernel);
	return err;
}

static int object_reuse(struct ndnxdp_bpf *object, const struct kernel *kernel)
{
	struct bpf_map *map;
	int err = 0;

	bpf_object__for_each_map(map, object->obj)
		if (!err && map_is_state(object, map))
			err = bpf_map__reuse_fd(map, kernel_map_fd(kernel, map_name(object, map)));
	return err;
}

/* Loads either the two entry points or the steered program. NULL is reported. */
static struct ndnxdp_bpf *object_load_on(const struct kernel *kernel, bool steered)
{
	struct ndnxdp_bpf *object = object_open();
	int err = object ? object_reuse(object, kernel) : -errno;

	if (object && !err) {
		bpf_program__set_autoload(object->progs.ndnxdp_xdp, !steered);
		bpf_program__set_autoload(object->progs.ndnxdp_tc, !steered);
		bpf_program__set_autoload(object->progs.ndnxdp_steered, steered);
		err = ndnxdp_bpf__load(object);
	}
	if (!err)
		return object;
	load_failed(err, 0);
	ndnxdp_bpf__destroy(object);
	return NULL;
}

int kernel_renew(struct kernel *kernel)
{
	struct ndnxdp_bpf *object = object_load_on(kernel, false);
	int err = 0;

	if (!object)
		return -EINVAL;
	if (dup3(bpf_program__fd(object->progs.ndnxdp_xdp), kernel->xdp_fd, O_CLOEXEC) < 0 ||
	    dup3(bpf_program__fd(object->progs.ndnxdp_tc), kernel->tc_fd, O_CLOEXEC) < 0)
		err = load_failed(-errno, 0);
	ndnxdp_bpf__destroy(object);
	return err;
}

int kernel_load_steered(const struct kernel *kernel)
{
	struct ndnxdp_bpf *object = object_load_on(kernel, true);
	int fd;

	if (!object)
		return -EINVAL;
	fd = fd_keep(bpf_program__fd(object->progs.ndnxdp_steered));
	if (fd < 0)
		fd = load_failed(-errno, 0);
	ndnxdp_bpf__destroy(object);
	return fd;
}
