/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Steering by name hash through a cpumap. Errors are reported. */
#ifndef NDNXDP_DATAPATH_CPU_STEER_H
#define NDNXDP_DATAPATH_CPU_STEER_H

#include "user/datapath/kernel.h"

/* Reads a list such as "2-5,8" and checks it against this machine. */
int cpu_steer_parse(const char *list, struct ndn_steering *steering);

/* Steers packets to these CPUs, with this build's program. NULL turns steering off. */
int kernel_steer(struct kernel *kernel, const char *list);

#endif
