/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The signals that ask a process to end, as a descriptor to poll. */
#ifndef NDNXDP_UTIL_SIGNALS_H
#define NDNXDP_UTIL_SIGNALS_H

/* Blocks SIGINT, SIGTERM and SIGHUP. Returns a signalfd, or an error that it has reported. */
int signals_catch(void);

/* Unblocks all signals, for a child that is about to run another program. */
void signals_release(void);

#endif
