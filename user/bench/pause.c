// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/bench/pause.h"

#include <errno.h>
#include <poll.h>

#include "user/util/signals.h"

static int signal_fd = -1;

int pause_init(void)
{
	signal_fd = signals_catch();
	return signal_fd < 0 ? signal_fd : 0;
}

int pause_ms(int ms)
{
	return poll(&(struct pollfd){ signal_fd, POLLIN, 0 }, 1, ms) > 0 ? -EINTR : 0;
}
