/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Starts a lab's routers. */
#ifndef NDNXDP_LAB_ROUTERS_H
#define NDNXDP_LAB_ROUTERS_H

#include "user/lab/folder.h"

/*
 * Returns 0 once they all forward, or -EINTR if "signal_fd" becomes readable first. A router that
 * fails is reported. The caller ends those that were started.
 */
int lab_routers_start(const struct lab *lab, const struct topology *topology, const char *source,
		      char *const *run_options, int signal_fd);

#endif
