/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A face's Unix or TCP connection, with packets back to back. Whatever one peer does, it gets a
 * bounded share of the agent's time and memory.
 */
#ifndef NDNXDP_AGENT_STREAM_H
#define NDNXDP_AGENT_STREAM_H

#include "user/agent/faces.h"

/* NFD's defaults. */
#define STREAM_MARKING_INTERVAL_NS 100000000
#define STREAM_MARKING_THRESHOLD_BYTES 65536

/* Takes over a connection. "ended" must close the stream, which destroying the face does. */
int stream_open(struct agent *agent, struct face *face, int fd,
		void (*ended)(struct agent *agent, struct face *face));

/* Both do nothing to a face that has no stream. */
void stream_close(struct agent *agent, struct face *face);
void stream_send(struct agent *agent, struct face *face, struct span packet);

/* Destroys the face once the packet that it is handling has been answered. */
void stream_dismiss(struct face *face);

#endif
