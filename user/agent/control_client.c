// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "user/agent/control.h"
#include "user/agent/state.h"
#include "user/net/unix.h"
#include "user/util/log.h"

#define REPLY_TIMEOUT_S 60

static int connect_failed(const char *state, int err)
{
	if (err == -EACCES || err == -EPERM)
		return fail(err,
			    "no permission to change the router in %s; run this as root, with sudo",
			    state);
	if (err == -ENOENT || err == -ECONNREFUSED || err == -ENOTDIR)
		return fail(
			err,
			"no agent is running in %s; start one with \"ndnxdp run\", or name another with --state",
			state);
	return fail(err, "cannot reach the agent in %s: %s", state, strerror(-err));
}

static int exchange(FILE *stream, const char *verb, const struct control_field *fields,
		    struct control_reply *reply)
{
	fputs(verb, stream);
	for (; fields->key; fields++)
		record_put_text(stream, fields->key, fields->value);
	fputc('\n', stream);
	errno = 0;
	if (fflush(stream) || !fgets(reply->line, sizeof(reply->line), stream))
		return errno == EAGAIN ? -ETIMEDOUT : -ECONNRESET;
	reply->line[strcspn(reply->line, "\n")] = '\0';
	return record_parse(reply->line, &reply->record);
}

static FILE *stream_open(int fd)
{
	const struct timeval timeout = { .tv_sec = REPLY_TIMEOUT_S };
	FILE *stream = NULL;

	if (!fcntl(fd, F_SETFL, 0) &&
	    !setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof(timeout)))
		stream = fdopen(fd, "r+");
	if (!stream)
		close(fd);
	return stream;
}

int control_call(const char *state, const char *verb, const struct control_field *fields,
		 struct control_reply *reply)
{
	int fd = unix_connect(STATE_PATH(state, STATE_CONTROL)), err;
	FILE *stream = fd < 0 ? NULL : stream_open(fd);
	struct control_reply unused;

	if (!stream)
		return connect_failed(state, fd < 0 ? fd : -ENOMEM);
	reply = reply ?: &unused;
	signal(SIGPIPE, SIG_IGN);
	err = exchange(stream, verb, fields, reply);
	fclose(stream);
	if (err)
		return fail(err, "the agent in %s did not answer: %s; see its log", state,
			    strerror(-err));
	if (strcmp(reply->record.verb, "ok") != 0)
		return fail(-EINVAL, "%s", record_text(&reply->record, "text"));
	return 0;
}

json_t *control_counters(const char *state)
{
	struct control_reply reply;
	pid_t agent;

	if (!state_locked(state, &agent) ||
	    control_call(state, "counters", &(struct control_field){ 0 }, &reply))
		return NULL;
	return json_loads(record_text(&reply.record, "json"), 0, NULL);
}
