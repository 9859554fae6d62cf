/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Programs that run in a testbed's namespace, and never outlive this process. */
#ifndef NDNXDP_BENCH_CHILD_H
#define NDNXDP_BENCH_CHILD_H

#include <sys/types.h>

#include "user/bench/testbed.h"

#define CHILD_ANY_CPU (-1)

struct child {
	pid_t pid;
	char log[TESTBED_PATH_MAX + 32];
};

/* Functions that return an error other than -EINTR have reported it. */

int child_start(struct child *child, const struct testbed *bed, const char *const *argv, int cpu);

/* Kills the child and what it has started. */
void child_end(struct child *child);

/* Fails, with its last words, if the child has ended. */
int child_check(struct child *child);

/* Waits for a line that starts with this text. */
int child_await(struct child *child, const char *text);

/* Runs a program to its end, which must be a success. */
int child_run(const struct testbed *bed, const char *const *argv);

/* Writes a file in the testbed's folder. */
int child_file(const struct testbed *bed, const char *name, const char *text);

#endif
