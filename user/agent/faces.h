/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the faces of a running agent have in common. Each type has a file of its own. */
#ifndef NDNXDP_AGENT_FACES_H
#define NDNXDP_AGENT_FACES_H

#include "user/agent/agent.h"

/* Only "describe" is required. */
struct face_ops {
	int (*open)(struct agent *agent, struct face *face);
	void (*close)(struct agent *agent, struct face *face);
	/* Fills in all but the name and NDN_FACE_NEIGHBOUR, from what the face has observed. */
	void (*describe)(const struct agent *agent, const struct face *face,
			 struct face_spec *spec);
	/* Sends a packet that the data path has handed up. It must not block or destroy a face. */
	void (*send)(struct agent *agent, struct face *face, struct span packet);
};

extern const struct face_ops port_ops, ether_ops, udp_ops, app_ops;

const struct face_ops *face_ops(const struct face *face);

/* A face that is not open yet: the caller finishes it with face_open(). NULL is reported. */
struct face *face_new(struct agent *agent, const struct face_config *config);

/* Puts a new face to work, or destroys it. */
int face_open(struct agent *agent, struct face *face);
void face_destroy(struct agent *agent, struct face *face);

/* Creates the face that a user asks for, or gives an existing one a new name or neighbour. */
int face_add(struct agent *agent, const struct face_config *config, struct face **face);

/* Brings the face table up to date. Unchanged faces cost no write. */
void face_publish(struct agent *agent, struct face *face);
void faces_publish(struct agent *agent);

#endif
