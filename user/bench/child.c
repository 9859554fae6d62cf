// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/bench/child.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "user/bench/pause.h"
#include "user/util/log.h"
#include "user/util/signals.h"

#define WAIT_LIMIT_S 120
#define LOG_PREFIX "ndnxdp: "

static _Noreturn void child_become(const struct testbed *bed, const char *const *argv, int cpu,
				   int log)
{
	cpu_set_t cpus;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	setsid();
	signals_release();
	dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
	dup2(log, STDOUT_FILENO);
	dup2(log, STDERR_FILENO);
	if (cpu != CHILD_ANY_CPU) {
		CPU_ZERO(&cpus);
		CPU_SET(cpu, &cpus);
		sched_setaffinity(0, sizeof(cpus), &cpus);
	}
	if (!setns(bed->netns, CLONE_NEWNET) && !setenv("BENCH_FOLDER", bed->folder, 1) &&
	    !setenv("NDNXDP_STATE", bed->folder, 1))
		execvp(argv[0], (char *const *)argv);
	log_error("cannot run %s: %s", argv[0], strerror(errno));
	_exit(EXIT_FAILURE);
}

int child_start(struct child *child, const struct testbed *bed, const char *const *argv, int cpu)
{
	int log;

	snprintf(child->log, sizeof(child->log), "%s/log.XXXXXX", bed->folder);
	log = mkostemp(child->log, O_CLOEXEC);
	signal(SIGCHLD, SIG_DFL);
	child->pid = log < 0 ? -1 : fork();
	if (!child->pid)
		child_become(bed, argv, cpu, log);
	if (child->pid < 0)
		log_error("cannot start %s: %s", argv[0], strerror(errno));
	if (log >= 0)
		close(log);
	return child->pid < 0 ? -EAGAIN : 0;
}

void child_end(struct child *child)
{
	if (child->pid <= 0)
		return;
	/* It may not have made its process group yet. */
	kill(child->pid, SIGKILL);
	kill(-child->pid, SIGKILL);
	waitpid(child->pid, NULL, 0);
	child->pid = 0;
}

/* Reads the log up to a line that starts with a text, or else to its last line. */
static bool log_find(const struct child *child, const char *text, char line[LOG_LINE_MAX])
{
	FILE *log = fopen(child->log, "re");
	bool found = false;

	snprintf(line, LOG_LINE_MAX, "it printed nothing");
	while (log && !found && fgets(line, LOG_LINE_MAX, log))
		found = text && !strncmp(line, text, strlen(text));
	line[strcspn(line, "\n")] = '\0';
	if (log)
		fclose(log);
	return found;
}

static int child_failed(const struct child *child, const char *what)
{
	char line[LOG_LINE_MAX];

	log_find(child, NULL, line);
	return fail(
		-EIO, "%s: %s", what,
		line + (strncmp(line, LOG_PREFIX, strlen(LOG_PREFIX)) ? 0 : strlen(LOG_PREFIX)));
}

/* Leaves it to be reaped, so that its id stays ours until child_end(). */
static bool child_has_ended(const struct child *child, bool *success)
{
	siginfo_t info = { 0 };

	waitid(P_PID, child->pid, &info, WEXITED | WNOHANG | WNOWAIT);
	*success = info.si_code == CLD_EXITED && !info.si_status;
	return info.si_pid;
}

int child_check(struct child *child)
{
	bool success;

	if (child->pid > 0 && child_has_ended(child, &success))
		return child_failed(child, "the forwarder has ended");
	return 0;
}

static int child_wait_a_little(const struct child *child, uint64_t start_ns)
{
	if (monotonic_ns() - start_ns > WAIT_LIMIT_S * 1000000000ULL)
		return child_failed(child, "gave up waiting for a program");
	return pause_ms(2);
}

int child_await(struct child *child, const char *text)
{
	uint64_t start_ns = monotonic_ns();
	char line[LOG_LINE_MAX];
	int err = 0;

	while (!err && !log_find(child, text, line))
		err = child_check(child) ?: child_wait_a_little(child, start_ns);
	return err;
}

int child_run(const struct testbed *bed, const char *const *argv)
{
	uint64_t start_ns = monotonic_ns();
	struct child child;
	bool success = false;
	int err = child_start(&child, bed, argv, CHILD_ANY_CPU);

	while (!err && !child_has_ended(&child, &success))
		err = child_wait_a_little(&child, start_ns);
	if (!err && !success)
		err = child_failed(&child, argv[1]);
	child_end(&child);
	return err;
}

int child_file(const struct testbed *bed, const char *name, const char *text)
{
	FILE *file = fopen(TESTBED_FILE(bed, name), "we");

	if (file)
		fputs(text, file);
	if (!file || fclose(file))
		return fail(-EIO, "cannot write %s: %s", TESTBED_FILE(bed, name), strerror(errno));
	return 0;
}
