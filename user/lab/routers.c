// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/lab/routers.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "user/agent/state.h"
#include "user/cli/cli.h"
#include "user/lab/network.h"
#include "user/util/log.h"
#include "user/util/progress.h"
#include "user/util/signals.h"

#define LOG_PREFIX "ndnxdp: "
#define READY_LINE LOG_PREFIX "ready"
#define START_LIMIT_S 120
#define LOOK_INTERVAL_MS 10
#define FIXED_WORDS 10 /* Of a router's command line, with the final NULL. */

struct starting {
	pid_t pid;
	uint32_t node;
	uint64_t deadline_ns;
};

struct launch {
	const struct lab *lab;
	const struct topology *topology;
	const char *source;
	const struct lab_spec *spec;
	char program[PATH_MAX];
	uint32_t started, ready;
	struct starting starting[CPU_SETSIZE]; /* The first started - ready are in use. */
};

/* The functions up to router_spawn() run in the child, which exits on failure and frees nothing. */

static _Noreturn void child_failed(const char *what)
{
	log_error("cannot %s: %s", what, strerror(errno));
	_exit(EXIT_FAILURE);
}

static PRINTF_LIKE(1) char *word(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		child_failed("build the command line");
	va_end(args);
	return text;
}

/* Many routers share the machine, so their tables are smaller unless the user has spoken. */
static char **defaults_put(const struct launch *launch, const struct topology_node *node,
			   char **next)
{
	const struct agent_config *config = launch->spec->config;

	if (config->cache == CONFIG_UNSET && node->cache == TOPOLOGY_CACHE_DEFAULT)
		*next++ = word("--cache=4096");
	if (!config->sit && config->sit_prefixes.count)
		*next++ = word("--sit=4096");
	if (!config->key_file)
		*next++ = word("--key-file=%s", STATE_PATH(launch->lab->path, LAB_KEY));
	return next;
}

static char **router_command(const struct launch *launch, uint32_t index, const char *state)
{
	const struct topology *topology = launch->topology;
	const struct topology_node *node = &topology->nodes[index];
	size_t options = 0;
	char **argv, **next;

	while (launch->spec->run_options[options])
		options++;
	next = argv = calloc(FIXED_WORDS + options + node->degree, sizeof(*argv));
	if (!argv)
		child_failed("build the command line");
	*next++ = word("%s", launch->program);
	*next++ = word("run");
	*next++ = word("--state=%s", state);
	*next++ = word("--socket=%s", STATE_PATH(state, STATE_APP_SOCKET));
	*next++ = word("--topology=%s", launch->source);
	*next++ = word("--node=%s", node->name);
	next = defaults_put(launch, node, next);
	next = mempcpy(next, launch->spec->run_options, options * sizeof(*argv));
	for (uint32_t i = 0; i < node->degree; i++) {
		uint32_t neighbour = node->neighbours[i].node;

		*next++ = word("%s=%s", lab_interface_to(topology, neighbour).name,
			       topology->nodes[neighbour].name);
	}
	return argv;
}

/* The router outlives us, so it must hold neither our terminal nor a pipe that our caller reads. */
static void detach(const char *log_path)
{
	int log = open(log_path, O_WRONLY | O_CREAT | O_APPEND, 0644),
	    null = open("/dev/null", O_RDONLY);

	if (log < 0 || null < 0 || dup2(log, STDOUT_FILENO) < 0 || dup2(log, STDERR_FILENO) < 0 ||
	    dup2(null, STDIN_FILENO) < 0)
		child_failed("open the router's log");
	/* Not closed yet: the lab's lock keeps "lab down" waiting until it can find us. */
	close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_CLOEXEC);
	setsid();
	signals_release();
}

static _Noreturn void router_become(const struct launch *launch, uint32_t node)
{
	struct lab_id id = lab_node_id(launch->topology, node);

	detach(LAB_FILE(launch->lab, LAB_LOGS, id.text));
	if (lab_network_enter(launch->lab, id.text))
		_exit(EXIT_FAILURE);
	execv(launch->program,
	      router_command(launch, node, LAB_FILE(launch->lab, LAB_NODES, id.text)));
	child_failed("run this program again");
}

static int router_spawn(struct launch *launch)
{
	pid_t pid = fork();

	if (pid < 0)
		return fail(-EAGAIN, "cannot start a router: %s", strerror(errno));
	if (!pid)
		router_become(launch, launch->started);
	launch->starting[launch->started - launch->ready] =
		(struct starting){ pid, launch->started,
				   monotonic_ns() + START_LIMIT_S * 1000000000ULL };
	launch->started++;
	return 0;
}

/*
 * Says whether a router has announced that it forwards. If not, "said" is the last two lines that
 * it printed, which hold the cause of a failure: the log itself goes with the lab.
 */
static bool log_says_ready(const struct launch *launch, uint32_t node, char *said, size_t size)
{
	const char *path =
		LAB_FILE(launch->lab, LAB_LOGS, lab_node_id(launch->topology, node).text);
	char line[2 * LOG_LINE_MAX], previous[LOG_LINE_MAX] = "";
	FILE *log = fopen(path, "re");
	bool ready = false;

	snprintf(said, size, "it printed nothing");
	if (!log)
		return false;
	while (!ready && fgets(line, sizeof(line), log)) {
		const char *text =
			line +
			(strncmp(line, LOG_PREFIX, strlen(LOG_PREFIX)) ? 0 : strlen(LOG_PREFIX));
		int len = strcspn(text, "\n");

		ready = !strncmp(line, READY_LINE, strlen(READY_LINE));
		if (snprintf(said, size, "%s%.*s", previous, len, text) < 0)
			break;
		snprintf(previous, sizeof(previous), "%.*s; ", len, text);
	}
	fclose(log);
	return ready;
}

/* Returns -EAGAIN while the router is on its way. */
static int router_check(const struct launch *launch, const struct starting *router)
{
	const char *name = launch->topology->nodes[router->node].name;
	char said[LOG_LINE_MAX];
	int status;
	bool ended = waitpid(router->pid, &status, WNOHANG) == router->pid;

	if (log_says_ready(launch, router->node, said, sizeof(said)) && !ended)
		return 0;
	if (!ended && monotonic_ns() < router->deadline_ns)
		return -EAGAIN;
	if (!ended)
		return fail(-ETIMEDOUT, "router %s was not ready after %d s: %s", name,
			    START_LIMIT_S, said);
	if (WIFSIGNALED(status))
		return fail(-EIO, "router %s died while starting: %s", name,
			    strsignal(WTERMSIG(status)));
	if (WEXITSTATUS(status) == CLI_MISUSE)
		return fail(CLI_MISUSE, "%s", said);
	return fail(-EIO, "router %s did not start: %s", name, said);
}

static int collect_ready(struct launch *launch)
{
	for (uint32_t i = launch->started - launch->ready; i--;) {
		int err = router_check(launch, &launch->starting[i]);

		if (err && err != -EAGAIN)
			return err;
		if (!err)
			launch->starting[i] = launch->starting[launch->started - ++launch->ready];
	}
	return 0;
}

static uint32_t core_count(void)
{
	cpu_set_t cores;

	return sched_getaffinity(0, sizeof(cores), &cores) ? 1 : CPU_COUNT(&cores);
}

int lab_routers_start(const struct lab *lab, const struct topology *topology, const char *source,
		      const struct lab_spec *spec, int signal_fd)
{
	struct launch launch = { lab, topology, source, spec, .started = 0 };
	uint32_t total = topology->node_count, cores = core_count();
	int err = lab_own_program(launch.program);
	struct progress progress;

	/* If our caller ignores SIGCHLD, a router's failure would pass unseen. */
	signal(SIGCHLD, SIG_DFL);
	progress_start(&progress);
	while (!err && launch.ready < total) {
		progress_show(&progress, launch.ready, total, "%u of %u routers", launch.ready,
			      total);
		/* A start is mostly the verifier's CPU time, so more at once would gain nothing. */
		if (launch.started < total && launch.started - launch.ready < cores)
			err = router_spawn(&launch);
		else if (poll(&(struct pollfd){ signal_fd, POLLIN, 0 }, 1, LOOK_INTERVAL_MS) > 0)
			err = -EINTR;
		else
			err = collect_ready(&launch);
	}
	progress_clear(&progress);
	return err;
}
