/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the faces of a running agent have in common. Each type has a file of its own. */
#ifndef NDNXDP_AGENT_FACES_H
#define NDNXDP_AGENT_FACES_H

#include "user/agent/agent.h"

/* Only "describe" is required. */
struct face_ops {
	int (*open)(struct agent *agent, struct face *face);
	void (*close)(struct agent *agent, struct face *face);
	/* Fills in the kind and the link, and adds flags, from what the face has observed. */
	void (*describe)(const struct agent *agent, const struct face *face,
			 struct face_spec *spec);
	/* Sends a packet that the data path has handed up. It must not block or destroy a face. */
	void (*send)(struct agent *agent, struct face *face, struct span packet);
};

extern const struct face_ops port_ops, ether_ops, udp_ops, group_ops, tcp_ops, app_ops;

const struct face_ops *face_ops(const struct face *face);

/* A face that is not open yet: the caller finishes it with face_open(). NULL is reported. */
struct face *face_new(struct agent *agent, const struct face_config *config);

/* Puts a new face to work, or destroys it. */
int face_open(struct agent *agent, struct face *face);
void face_destroy(struct agent *agent, struct face *face);

/* Supplies the interface where it goes without saying, and spells it as the kernel does. */
int face_uri_complete(struct agent *agent, struct face_uri *uri);

/* Creates the face that a user asks for, or changes in an existing one what the user gave. */
int face_add(struct agent *agent, const struct face_config *config, struct face **face);

/* Gives a face a changed copy of its config, and publishes that and its options. */
void face_reconfigure(struct agent *agent, struct face *face, const struct face_config *config);

/* Brings the face table up to date. Unchanged faces cost no write. */
void face_publish(struct agent *agent, struct face *face);
void faces_publish(struct agent *agent);

#endif
