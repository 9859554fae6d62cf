/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The agent: one thread and one event loop that keep the data path's tables true. Its parts all
 * take the whole agent. Unless said otherwise, a function that returns an error has reported it.
 */
#ifndef NDNXDP_AGENT_AGENT_H
#define NDNXDP_AGENT_AGENT_H

#include <event2/event.h>

#include "user/agent/claim.h"
#include "user/agent/journal.h"
#include "user/agent/placement.h"
#include "user/datapath/kernel.h"

#define AGENT_REFUSALS_MAX 16

#define UNUSED __attribute__((unused))
/* The first two parameters of a callback that needs only its context. */
#define UNUSED_EVENT UNUSED int fd, UNUSED short what

struct agent {
	const struct config_source *source;
	char state[PATH_MAX];
	struct agent_config *config; /* A reload replaces it, and the placement. */
	struct placement placement;
	struct router router;
	struct journal journal;
	int lock;

	struct kernel kernel;
	struct program xdp, tc;
	bool publishing; /* Not until a start can no longer fail, if the tables are in use. */

	struct event_base *events;
	struct event *signals[3], *expiry;
	struct netlink netlink;
	struct host_port *host;
	struct udp_sockets *udp;
	struct app_server *apps;

	struct control *control;
	struct monitor *monitor;
	struct endpoint *endpoint;
	struct parts *parts;

	/* Interfaces that could not become ports. They are left alone until they change. */
	struct link_info refused[AGENT_REFUSALS_MAX];
	unsigned int refusals;
};

/* Runs a router until SIGINT or SIGTERM; SIGHUP reloads it. The data path stays. */
int agent_run(const struct config_source *source);

/* Finds all that is wrong without looking at the system. The caller frees the config. */
int agent_check(const struct config_source *source, struct agent_config **config);

/* The part of that which concerns a cooperating scheme. */
int coop_check(const struct agent_config *config, const struct placement *placement);

/* Reads the files again, and applies the difference or nothing. */
int agent_reload(struct agent *agent);

/* Logs what the router now is, and gives back the memory that getting there took. */
void agent_announce(const struct agent *agent, const char *event);

/* Ends the agent, if there is one, and removes the router. */
int agent_stop(const char *state);

/* Takes a new agent to the point where it forwards. If that fails, the system is as it was. */
int agent_start(struct agent *agent);

/* Hands the changes made so far to the FIB and the journal. */
int agent_commit(struct agent *agent);

/* Takes over a descriptor and waits for its input. NULL: out of memory, which is reported. */
struct event *agent_watch(struct agent *agent, int fd, event_callback_fn ready, void *context);

/* Both take NULL. The second also closes the descriptor. */
void agent_event_free(struct event *event);
void agent_unwatch(struct event *event);

int agent_no_memory(void);

static inline struct timeval timeval_of_ms(uint64_t ms)
{
	return (struct timeval){ (time_t)(ms / 1000), (suseconds_t)(ms % 1000 * 1000) };
}

#endif
