/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Starts a lab's routers. */
#ifndef NDNXDP_LAB_ROUTERS_H
#define NDNXDP_LAB_ROUTERS_H

#include "user/lab/folder.h"
#include "user/lab/lab.h"

/*
 * Returns 0 once they all forward, or -EINTR if "signal_fd" becomes readable first. A router that
 * fails is reported. The caller ends those that were started.
 */
int lab_routers_start(const struct lab *lab, const struct topology *topology, const char *source,
		      const struct lab_spec *spec, int signal_fd);

#endif
