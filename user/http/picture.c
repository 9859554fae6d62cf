// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/http/picture.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "user/plan/svg.h"

static int child_draw(const struct agent *agent, int fd)
{
	struct plan plan = { .topology = agent->placement.topology };
	const char *method = agent->config->communities;
	struct community_request request = { 0 };
	FILE *out;

	/* It must not keep the agent's sockets and tap alive, nor pass signals to its loop. */
	if (prctl(PR_SET_PDEATHSIG, SIGKILL) || dup2(fd, STDOUT_FILENO) < 0)
		return -errno;
	closefrom(STDERR_FILENO + 1);
	signal(SIGTERM, SIG_DFL);
	signal(SIGINT, SIG_DFL);
	signal(SIGHUP, SIG_IGN);
	out = fdopen(STDOUT_FILENO, "w");
	if (!out || (method && communities_parse(method, &request)))
		return -EINVAL;
	return plan_add_communities(&plan, &request) ?: plan_write_svg(out, &plan, agent->placement.node) ?: fclose(out);
}

/* Returns whether the child succeeded. */
static bool child_reap(struct picture *picture)
{
	int status = -1;

	agent_unwatch(picture->pipe);
	if (picture->child > 0)
		waitpid(picture->child, &status, 0);
	picture->pipe = NULL;
	picture->child = 0;
	return !status;
}

static void on_output(int fd, UNUSED short what, void *context)
{
	struct picture *picture = context;

	if (evbuffer_read(picture->svg, fd, -1) <= 0)
		picture->state = child_reap(picture) ? PICTURE_READY : PICTURE_FAILED;
}

void picture_want(struct picture *picture, struct agent *agent)
{
	int ends[2];

	if (picture->state != PICTURE_NONE)
		return;
	picture->state = PICTURE_FAILED;
	picture->svg = evbuffer_new();
	if (!picture->svg || pipe2(ends, O_CLOEXEC))
		return;
	picture->pipe = agent_watch(agent, ends[0], on_output, picture);
	picture->child = picture->pipe ? fork() : -1;
	if (!picture->child)
		_exit(child_draw(agent, ends[1]) ? EXIT_FAILURE : EXIT_SUCCESS);
	close(ends[1]);
	picture->state = picture->child > 0 ? PICTURE_DRAWING : PICTURE_FAILED;
}

void picture_forget(struct picture *picture)
{
	if (picture->child > 0)
		kill(picture->child, SIGKILL);
	child_reap(picture);
	if (picture->svg)
		evbuffer_free(picture->svg);
	*picture = (struct picture){ 0 };
}
