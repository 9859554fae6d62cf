/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The data path in the kernel: its programs and maps, and their pins. */
#ifndef NDNXDP_DATAPATH_KERNEL_H
#define NDNXDP_DATAPATH_KERNEL_H

#include "user/datapath/tables.h"

/* A router's pins are in this folder of its state folder, which is a bpffs mount. */
#define KERNEL_PIN_FOLDER "bpf"
#define KERNEL_XDP_PIN                                                            \
	"ndnxdp_xdp" /* "ip link" may want folders named xdp and tc in any bpffs. \
		      */
#define KERNEL_TC_PIN "ndnxdp_tc"

/* The programs' names as the kernel reports them, whoever loaded the object. */
#define KERNEL_XDP_NAME "ndnxdp_xdp"
#define KERNEL_TC_NAME "ndnxdp_tc"
#define KERNEL_SETTINGS_NAME ".data.settings"

#define KERNEL_MAPS_MAX 48

struct kernel_map {
	char name[32];
	int fd;
};

struct kernel {
	struct tables tables;
	int xdp_fd, tc_fd;
	struct kernel_map maps[KERNEL_MAPS_MAX];
	unsigned int map_count;
};

/* Functions that return an error have reported it. */

/* Fails on too old a kernel or a missing privilege. Changes nothing. */
int kernel_check(void);

/* Loads the programs on new, empty tables. For the seed, see tables_init(). */
int kernel_load(struct kernel *kernel, const struct table_sizes *sizes, uint64_t seed);

/* Loads this build's programs on an open data path's maps. Pins and attachments stay as they are.
 */
int kernel_renew(struct kernel *kernel);

/* Returns the descriptor of a new program for the cpumap. */
int kernel_load_steered(const struct kernel *kernel);

/* Replaces the two programs' pins, each in one step. */
int kernel_pin_programs(const struct kernel *kernel, const char *state);

/* Pins the programs and maps under a state folder, in place of any that are there. */
int kernel_pin(const struct kernel *kernel, const char *state);
void kernel_unpin(const char *state);

/* Whether a state folder holds pins, and whether this build understands their layout. */
enum kernel_pins {
	KERNEL_PINS_NONE,
	KERNEL_PINS_OTHER_LAYOUT,
	KERNEL_PINS_USABLE,
};
enum kernel_pins kernel_pins(const char *state);

/* Opens a pinned data path. It needs no agent. */
int kernel_open(struct kernel *kernel, const char *state);

/* Pins and attachments stay. */
void kernel_close(struct kernel *kernel);

/* Counters, summed over all CPUs. */
int kernel_counters(const struct kernel *kernel, struct ndn_counters *sum);
int kernel_face_counters(const struct kernel *kernel, uint16_t slot, struct ndn_face_counters *sum);
int kernel_face_counters_reset(const struct kernel *kernel, uint16_t slot);

/* libbpf's own messages appear only with NDNXDP_DEBUG set. */
void kernel_quieten_libbpf(void);

/* The descriptor of the map with this name, or -1. */
int kernel_map_fd(const struct kernel *kernel, const char *name);

/* Steps that loading and opening share. They report nothing; the first takes over the fd. */
int kernel_add_map(struct kernel *kernel, const char *name, int fd);
int kernel_map_tables(struct kernel *kernel);

#endif
