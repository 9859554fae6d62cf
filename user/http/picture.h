/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The topology's picture. A child process draws it, since a large one takes many seconds. */
#ifndef NDNXDP_HTTP_PICTURE_H
#define NDNXDP_HTTP_PICTURE_H

#include <event2/buffer.h>

#include "user/agent/agent.h"

/* Starts as zeros. */
struct picture {
	enum {
		PICTURE_NONE,
		PICTURE_DRAWING,
		PICTURE_READY,
		PICTURE_FAILED
	} state;
	pid_t child;
	struct event *pipe;
	struct evbuffer *svg;
};

/* Begins to draw, unless that was done before. The agent must have a topology. */
void picture_want(struct picture *picture, struct agent *agent);
void picture_forget(struct picture *picture);

#endif
