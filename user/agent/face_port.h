/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Ports: the interfaces that the data path is attached to. */
#ifndef NDNXDP_AGENT_FACE_PORT_H
#define NDNXDP_AGENT_FACE_PORT_H

#include "user/agent/faces.h"

struct face *port_by_index(const struct agent *agent, uint32_t ifindex);

/* Of two ports with one name, this prefers the one that has an interface. */
struct face *port_by_name(const struct agent *agent, const char *name);

/* Looks up an interface that a user named, and checks that it can be a port. */
int port_link_get(struct agent *agent, const char *name, struct link_info *link);

/* Whether an interface has this router's program, or a copy that waits for a router. */
bool port_is_wanted(const struct agent *agent, const struct link_info *link);

/* Follows a port's interface through renaming. Returns whether the port still has one. */
bool port_locate(struct agent *agent, struct face *port);

/* Does whatever is missing of attaching a port. It leaves undoing to the caller. */
int port_attach(struct agent *agent, struct face *port, const struct link_info *link,
		enum xdp_mode mode);

/* Works out how frames can leave by an attached port. */
void port_observe(struct agent *agent, struct face *port);

/* Brings a port into line with its interface. This may destroy the port. */
void port_refresh(struct agent *agent, struct face *port);

/* Makes a port of an interface that was attached by hand. */
void port_discover(struct agent *agent, const struct link_info *link);

/* Fills in what a face shares with its port, which may be NULL. */
void port_describe_link(const struct face *port, struct face_spec *spec);

#endif
