// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/app_server.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "user/agent/face_app.h"
#include "user/agent/state.h"
#include "user/net/unix.h"
#include "user/util/log.h"

/* Anyone may connect, as with NFD. What a client may change depends on its credentials. */
#define SOCKET_MODE 0666

struct app_server {
	struct event *listener;
	char path[PATH_MAX];
};

static void on_connection(int listener, UNUSED short what, void *agent)
{
	int fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

	if (fd >= 0)
		app_accept(agent, fd);
}

static const char *folder_of(const char *path, char folder[PATH_MAX])
{
	snprintf(folder, PATH_MAX, "%s", path);
	return dirname(folder);
}

void app_sockets_remove(const char *state, struct router *router)
{
	const char *own = STATE_PATH(state, STATE_APP_SOCKET);
	char target[PATH_MAX] = "";

	if (readlink(own, target, sizeof(target) - 1) > 0 && !strcmp(target, router->socket))
		unlink(own);
	unix_remove_dead(own);
	if (router->socket[0]) {
		unix_remove_dead(router->socket);
		folders_remove(folder_of(router->socket, target), router->socket_folders);
	}
	router->socket[0] = '\0';
	router->socket_folders = 0;
}

/* The journal and the link must make sense from any working folder. */
static int path_resolve(const char *path, char resolved[PATH_MAX])
{
	const char *slash = strrchr(path, '/');
	char copy[PATH_MAX], folder[PATH_MAX];

	if (!realpath(folder_of(path, copy), folder))
		return -errno;
	if (snprintf(resolved, PATH_MAX, "%s/%s", folder, slash ? slash + 1 : path) >= PATH_MAX)
		return -ENAMETOOLONG;
	return 0;
}

/* Listens outside the state folder. Returns the descriptor or an unreported error. */
static int listen_elsewhere(struct agent *agent, const char *path, const char *own)
{
	struct router *router = &agent->router;
	int fd = unix_listen(path, SOCKET_MODE);

	if (fd < 0)
		return fd;
	snprintf(router->socket, sizeof(router->socket), "%s", path);
	journal_router(&agent->journal);
	journal_flush(&agent->journal);
	if (!symlink(path, own))
		return fd;
	close(fd);
	snprintf(agent->apps->path, PATH_MAX, "%s", own);
	return -EEXIST;
}

static int listen_at(struct agent *agent, const char *wanted)
{
	char *path = agent->apps->path, own[PATH_MAX];
	int err = path_resolve(STATE_PATH(agent->config->state, STATE_APP_SOCKET), own);

	snprintf(path, PATH_MAX, "%s", wanted ?: own);
	if (!err && wanted)
		err = path_resolve(wanted, path);
	if (err)
		return err;
	return strcmp(path, own) ? listen_elsewhere(agent, path, own)
				 : unix_listen(own, SOCKET_MODE);
}

static int listen_by_default(struct agent *agent)
{
	char folder[PATH_MAX];
	int fd;

	if (!agent->config->try_nfd_socket)
		return listen_at(agent, NULL);
	agent->router.socket_folders = !mkdir(folder_of(NFD_SOCKET, folder), 0755);
	fd = listen_at(agent, NFD_SOCKET);
	if (fd >= 0)
		return fd;
	log_info("leaving " NFD_SOCKET " alone: %s", strerror(-fd));
	return listen_at(agent, NULL);
}

static int listen_failed(const char *path, int err)
{
	if (err == -EADDRINUSE)
		return fail(err,
			    "another program listens on %s; stop it, or choose another --socket",
			    path);
	if (err == -EEXIST)
		return fail(err, "%s is in the way of the applications' socket; move it away",
			    path);
	return fail(err, "cannot listen on %s: %s; choose another --socket", path, strerror(-err));
}

int app_server_open(struct agent *agent)
{
	const struct agent_config *config = agent->config;
	int fd;

	agent->apps = calloc(1, sizeof(*agent->apps));
	if (!agent->apps)
		return agent_no_memory();
	app_sockets_remove(config->state, &agent->router);
	fd = config->socket ? listen_at(agent, config->socket) : listen_by_default(agent);
	if (fd < 0)
		return listen_failed(agent->apps->path, fd);
	agent->apps->listener = agent_watch(agent, fd, on_connection, agent);
	return agent->apps->listener ? 0 : -ENOMEM;
}

void app_server_close(struct agent *agent)
{
	if (!agent->apps)
		return;
	for (struct face *face = agent->router.faces, *next; face; face = next) {
		next = face_next(face);
		if (face->config.uri.type == FACE_APP)
			face_destroy(agent, face);
	}
	agent_unwatch(agent->apps->listener);
	app_sockets_remove(agent->config->state, &agent->router);
	journal_router(&agent->journal);
	free(agent->apps);
	agent->apps = NULL;
}

const char *app_server_path(const struct agent *agent)
{
	return agent->apps->path;
}
