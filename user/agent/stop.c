// SPDX-License-Identifier: GPL-2.0-or-later
/* Removes a router. The agent only has to end: the journal says all that must be undone. */
#include <errno.h>
#include <signal.h>
#include <unistd.h>

#include "user/agent/app_server.h"
#include "user/agent/state.h"
#include "user/net/unix.h"
#include "user/util/log.h"

#define POLL_US 5000
#define TERM_WAIT_NS 5000000000ULL
#define KILL_WAIT_NS 5000000000ULL

/* Returns the lock, once the agent that had it has gone. */
static int agent_end(const char *state)
{
	uint64_t start_ns = monotonic_ns();
	pid_t holder, asked = 0;
	int lock;

	while ((lock = state_lock(state)) == -EAGAIN) {
		uint64_t waited_ns = monotonic_ns() - start_ns;

		if (waited_ns > TERM_WAIT_NS + KILL_WAIT_NS)
			return fail(lock,
				    "the agent in %s does not end; end it yourself and try again",
				    state);
		if (state_locked(state, &holder) && holder > 0 &&
		    (holder != asked || waited_ns > TERM_WAIT_NS)) {
			kill(holder, holder == asked ? SIGKILL : SIGTERM);
			asked = holder;
		}
		usleep(POLL_US);
	}
	if (lock < 0)
		return fail(lock, "cannot lock %s/" STATE_LOCK ": %s", state, strerror(-lock));
	return lock;
}

static int interfaces_release(struct netlink *netlink, struct router *router)
{
	struct link_info *links;
	int err = 0, count;

	for (struct face *face = router->faces; face; face = face_next(face))
		err = claim_revert(netlink, router, &face->claim, NULL) ?: err;
	/* Those that were attached by hand while no agent watched. */
	count = links_with_xdp(netlink, &links);
	for (int i = 0; i < count; i++) {
		struct claim claim = { .ifindex = links[i].ifindex };

		if (router_owns(router, links[i].xdp_program))
			err = claim_revert(netlink, router, &claim, NULL) ?: err;
	}
	free(links);
	return count < 0 ? fail(count, "cannot list the interfaces: %s", strerror(-count)) : err;
}

static int router_detach(const char *state, struct router *router)
{
	int err = router->netns.boot[0] ? netns_enter(&router->netns) : 0;
	struct netlink netlink;

	if (err == -ENOENT) {
		log_info(
			"the router's network namespace is gone, so there is nothing to detach from");
		return 0;
	}
	err = err ?: netlink_open(&netlink, NETLINK_ROUTE);
	if (err)
		return fail(err, "cannot reach the router's interfaces: %s", strerror(-err));
	programs_own_pinned(router, state);
	err = interfaces_release(&netlink, router);
	netlink_close(&netlink);
	return err;
}

/* The journal goes last, so that a stop that fails can be tried again. */
static int router_remove(const char *state, struct router *router)
{
	int found = journal_read(state, router, JOURNAL_NO_ROUTES | JOURNAL_SALVAGE, NULL), err;

	if (found && found != -ENOENT && found != -EEXIST)
		return found;
	if (found && kernel_pins(state) == KERNEL_PINS_NONE) {
		log_info("there is no router in %s", state);
		return 0;
	}
	err = router_detach(state, router);
	if (err)
		return err;
	kernel_unpin(state);
	app_sockets_remove(state, router);
	unix_remove_dead(STATE_PATH(state, STATE_CONTROL));
	unlink(STATE_PATH(state, STATE_JOURNAL_DRAFT));
	if (!found)
		unlink(STATE_PATH(state, STATE_JOURNAL));
	return 0;
}

int agent_stop(const char *state)
{
	struct router router;
	int lock, err;

	if (access(state, F_OK) && errno == ENOENT) {
		log_info("there is no router in %s", state);
		return 0;
	}
	lock = kernel_check() ?: agent_end(state);
	if (lock < 0)
		return lock;
	err = router_init(&router) ?: router_remove(state, &router);
	state_unlock(state, lock);
	folders_remove(state, router.state_folders);
	router_release(&router);
	return err;
}
