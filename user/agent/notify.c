// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells systemd when the router forwards, as sd_notify(3) describes. */
#include <sys/un.h>
#include <unistd.h>

#include "user/agent/part.h"
#include "user/util/log.h"

static void notify_ready(UNUSED struct agent *agent, UNUSED void *state)
{
	static const char ready[] = "READY=1";
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const char *path = getenv("NOTIFY_SOCKET");
	size_t len = path ? strlen(path) : 0;
	int fd;

	if (!len || len >= sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, len);
	if (*path == '@')
		address.sun_path[0] = '\0';
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0 || sendto(fd, ready, strlen(ready), 0, (struct sockaddr *)&address,
			     offsetof(struct sockaddr_un, sun_path) + len) < 0)
		log_info("cannot tell the service manager at %s that the router is ready", path);
	if (fd >= 0)
		close(fd);
}

static const struct agent_part part = { .start = notify_ready };
AGENT_PART(part);
