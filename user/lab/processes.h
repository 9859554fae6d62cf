/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A lab's processes are those inside its network namespaces. No pid is ever stored or trusted. */
#ifndef NDNXDP_LAB_PROCESSES_H
#define NDNXDP_LAB_PROCESSES_H

#include "user/lab/folder.h"

/* Asks them to end, kills those that do not, and waits. Spares the caller. Reports a failure. */
int lab_processes_end(const struct lab *lab);

#endif
