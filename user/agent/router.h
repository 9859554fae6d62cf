/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What a router consists of besides its tables: faces, routes, and its marks on the system. The
 * journal holds exactly this, so commands can rebuild it without an agent.
 */
#ifndef NDNXDP_AGENT_ROUTER_H
#define NDNXDP_AGENT_ROUTER_H

#include <limits.h>
#include <sys/socket.h>
#include <uthash.h>

#include "user/agent/face_uri.h"
#include "user/datapath/face_table.h"
#include "user/net/link.h"
#include "user/net/netns.h"
#include "user/plan/topology.h"
#include "user/rib/rib.h"

#define FACE_ID_FIRST 256 /* NFD reserves those below. */
#define ROUTER_PROGRAMS_MAX 8

#define FACE_MTU_MIN 256
#define FACE_MTU_AUTO UINT32_MAX /* In a change: go back to the link's. */

/* NFD's numbers. Only an on-demand face ends by itself, so the other two behave alike. */
enum face_persistency {
	FACE_PERSISTENT,
	FACE_ON_DEMAND,
	FACE_PERMANENT,
};

/* What the user says of a face. */
struct face_config {
	struct face_uri uri;
	char name[NDN_FACE_NAME_MAX];
	char neighbour[TOPOLOGY_NAME_MAX + 1];
	uint32_t mtu; /* Longer packets leave in NDNLP fragments. 0 is the link's. */
	enum face_persistency persistency;
	bool automatic; /* A UDP multicast face that comes and goes with its port. */
};

/* What management sets on a connection. 0 is the default. */
struct face_options {
	bool local_fields, no_marking;
	uint64_t marking_interval_ns, marking_threshold_bytes;
};

/* What a port has done to its interface, and must undo. */
struct claim {
	uint32_t ifindex; /* 0 while the port has no interface. */
	enum xdp_mode mode;
	uint8_t offloads; /* The VLAN offloads that it turned off. */
	bool qdisc;	  /* It added the clsact qdisc. */
	bool group;	  /* It joined the multicast group. */
};

struct port_state {
	struct link_info link;
	uint8_t link_flags;
	const char *logged; /* What the log last said of how it sends. */
};

struct udp_state {
	struct ip_route route; /* Its ifindex is 0 if there is none. */
	struct ip_neighbour next_hop;
	struct ip_address local; /* That an on-demand peer sent to. Its family is 0 if unknown. */
};

struct group_state {
	struct agent *agent;
	struct event *socket;
	uint32_t ifindex;
	bool running;
};

struct tcp_state {
	struct agent *agent;
	struct event *waiting; /* For a connection, or for the time to try again. */
	uint64_t retry_ms, connected_ns;
	int accepted; /* The descriptor that an on-demand face is opened with. */
	struct ip_address local_ip;
	uint16_t local_port;
};

struct face {
	uint64_t id; /* Never reused, unlike the slot. */
	uint16_t slot;
	struct face_config config;
	struct claim claim; /* Of a port. */
	struct ucred peer;  /* Of an application. */
	bool configured; /* The configuration file names it, and it goes when that no longer does.
			  */
	UT_hash_handle hh;

	/* The rest exists only in an agent. */
	struct stream *stream; /* Of an application, and of a TCP face that is connected. */
	struct face_options options;
	bool privileged;		/* Its peer may manage the router. */
	uint64_t heard_ns, heard_bytes; /* When an on-demand peer had last sent, and how much. */
	union {
		struct port_state port;
		struct udp_state udp;
		struct group_state group;
		struct tcp_state tcp;
	};
};

struct router {
	struct netns_id netns;
	/* Ids of its BPF programs, newest first. Older ones matter while they are being replaced.
	 */
	uint32_t programs[ROUTER_PROGRAMS_MAX];
	unsigned int state_folders; /* How many folders were made for the state. */
	unsigned int socket_folders;
	char socket[PATH_MAX]; /* For applications, if it is not the one in the state folder. */

	struct face *faces; /* By id, in ascending order. */
	struct face *slots[NDN_FACES_MAX];
	uint64_t last_face_id;
	uint64_t freed[NDN_FACES_MAX], frees; /* When each slot fell free, counted in frees. */
	struct rib rib;
};

static inline struct face *face_next(const struct face *face)
{
	return face->hh.next;
}

static inline bool face_is_local(const struct face *face)
{
	return face_uri_is_local(&face->config.uri);
}

static inline bool face_is_stream(const struct face_config *config)
{
	return config->uri.type == FACE_APP || config->uri.type == FACE_TCP;
}

/* As NFD reports it, for which multicast faces and its own are permanent. */
enum face_persistency face_persistency(const struct face *face);
extern const char *const face_persistency_names[FACE_PERMANENT + 1];

/* Functions that return an error or NULL for one have reported it. */
int router_init(struct router *router);
void router_release(struct router *router);

/* Takes the next id, and of the slots below "slots" the one that has been free longest. */
struct face *router_face_add(struct router *router, const struct face_config *config,
			     uint32_t slots);
struct face *router_face_restore(struct router *router, uint64_t id, uint16_t slot);

/* Its routes go with it. */
void router_face_remove(struct router *router, struct face *face);

/* These four return NULL if there is no such face, and report nothing. */
struct face *router_face_by_id(const struct router *router, uint64_t id);
struct face *router_face_by_uri(const struct router *router, const struct face_uri *uri);
struct face *router_face_by_name(const struct router *router, const char *name);
/* Takes a name, an id or a URI as "face list" prints it. */
struct face *router_face_lookup(const struct router *router, const char *text);

/* Finds the face that a user means by a name, an id or a URI. */
struct face *router_face_find(const struct router *router, const char *text);

bool router_owns(const struct router *router, uint32_t program);
void router_own(struct router *router, uint32_t program);

/* Checks and copies what a user gave. NULL and "" leave a field alone. */
int face_config_set(struct face_config *config, const char *name, const char *neighbour);

/* The URI must have been set. */
int face_config_set_mtu(struct face_config *config, uint64_t mtu);

/* The face's own name, else a port's interface, else its URI. */
const char *face_name(const struct face *face, char buffer[FACE_URI_MAX]);
#define FACE_NAME(face) face_name(face, (char[FACE_URI_MAX]){ 0 })

#endif
