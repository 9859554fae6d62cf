// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Starting, on a new state folder or on one whose data path may be forwarding. All that can fail
 * comes before the first write to tables that are in use.
 */
#include <errno.h>

#include "user/agent/app_server.h"
#include "user/agent/configured.h"
#include "user/agent/control.h"
#include "user/agent/face_port.h"
#include "user/agent/face_record.h"
#include "user/agent/face_udp.h"
#include "user/agent/host_port.h"
#include "user/agent/monitor.h"
#include "user/agent/part.h"
#include "user/agent/state.h"
#include "user/datapath/cpu_steer.h"
#include "user/util/log.h"

struct attachment {
	struct face *port;
	struct link_info link;
	enum xdp_mode mode;
	struct claim_snapshot before;
};

struct start {
	struct agent *agent;
	enum kernel_pins pins;
	const char *unfit; /* Why new tables are needed, or NULL. */
	struct attachment *attachments;
	unsigned int count;
	struct configured configured;
	unsigned int begun; /* How many of them would have to be undone. */
};

static int lock_take(struct agent *agent)
{
	const char *state = agent->config->state;
	int made = folders_make(state);
	pid_t holder;

	if (made < 0)
		return made;
	agent->router.state_folders = made;
	agent->lock = state_lock(state);
	if (agent->lock >= 0)
		return 0;
	if (agent->lock == -EAGAIN && state_locked(state, &holder))
		return fail(
			-EBUSY,
			"an agent (pid %d) is running in %s; end it first, or choose another --state",
			holder, state);
	return fail(agent->lock, "cannot lock %s/" STATE_LOCK ": %s; choose another --state", state,
		    strerror(-agent->lock));
}

/* Interface numbers mean nothing in another namespace, nor program ids after a reboot. */
static int netns_settle(struct agent *agent)
{
	struct router *router = &agent->router;
	struct netns_id here;
	int err = netns_current(&here) ?: netlink_open(&agent->netlink, NETLINK_ROUTE);

	if (err)
		return fail(err, "cannot examine the network namespace: %s; is /proc mounted?",
			    strerror(-err));
	if (netns_equal(&here, &router->netns))
		return 0;
	if (netns_exists(&router->netns))
		return fail(
			-EBUSY,
			"the router in %s lives in another network namespace; run it there, or \"ndnxdp stop\" it first",
			agent->config->state);
	if (strcmp(here.boot, router->netns.boot) != 0)
		memset(router->programs, 0, sizeof(router->programs));
	router->netns = here;
	for (struct face *face = router->faces; face; face = face_next(face)) {
		face->claim = (struct claim){ 0 };
		journal_face(&agent->journal, face);
	}
	return 0;
}

static void faces_review(struct agent *agent)
{
	for (struct face *face = agent->router.faces, *next; face; face = next) {
		next = face_next(face);
		if (face->id >= FACE_ID_FIRST && !face_outlives_agent(&face->config))
			journal_face_remove(&agent->journal, face);
		else if (face->config.uri.type == FACE_PORT)
			port_locate(agent, face);
	}
}

static bool is_planned(const struct start *start, uint32_t ifindex)
{
	for (unsigned int i = 0; i < start->count; i++)
		if (start->attachments[i].link.ifindex == ifindex)
			return true;
	return false;
}

/* Finds or makes the port for an interface. With a config, the user named it. */
static int attachment_plan(struct start *start, const struct link_info *link,
			   const struct face_config *config)
{
	struct agent *agent = start->agent;
	struct face *port = port_by_index(agent, link->ifindex) ?: port_by_name(agent, link->name);
	struct face_config fresh = { .uri.type = FACE_PORT };

	memcpy(fresh.uri.dev, link->name, sizeof(fresh.uri.dev));
	port = port ?: face_new(agent, &fresh);
	if (!port)
		return -ENOSPC;
	if (config)
		memcpy(port->config.neighbour, config->neighbour, sizeof(config->neighbour));
	journal_face(&agent->journal, port);
	start->attachments[start->count++] = (struct attachment){
		.port = port, .link = *link, .mode = config ? agent->config->mode : XDP_MODE_NONE
	};
	return 0;
}

static int attachment_plan_named(struct start *start, const struct config_face *named)
{
	struct link_info link;
	int err;

	config_blame_line(start->agent->config, named->line);
	err = port_link_get(start->agent, named->face.uri.dev, &link);
	if (!err && is_planned(start, link.ifindex))
		err = fail(-EINVAL, "%s is given twice; name each interface once", link.name);
	log_place(NULL);
	return err ?: attachment_plan(start, &link, &named->face);
}

static int attachments_list(struct start *start, const struct link_info *with_xdp, int count)
{
	const struct agent_config *config = start->agent->config;
	int err = 0;

	for (size_t i = 0; !err && i < config->face_count; i++)
		if (config->faces[i].face.uri.type == FACE_PORT)
			err = attachment_plan_named(start, &config->faces[i]);
	for (const struct link_info *l = with_xdp; !err && l < with_xdp + count; l++)
		if (l->ethernet && !is_planned(start, l->ifindex) &&
		    port_is_wanted(start->agent, l))
			err = attachment_plan(start, l, NULL);
	return err;
}

/* The interfaces that were named, and those that have the router's program already. */
static int attachments_plan(struct start *start)
{
	struct agent *agent = start->agent;
	struct link_info *links;
	int count = links_with_xdp(&agent->netlink, &links), err;

	if (count < 0) {
		err = fail(count, "cannot list the interfaces: %s", strerror(-count));
	} else {
		start->attachments =
			calloc(agent->config->face_count + count + 1, sizeof(*start->attachments));
		err = start->attachments ? attachments_list(start, links, count)
					 : agent_no_memory();
	}
	free(links);
	return err;
}

/* Works out the router that is to be. Only the journal changes, and that on trial. */
static int router_plan(struct start *start)
{
	struct agent *agent = start->agent;
	struct router *router = &agent->router;
	const char *state = agent->config->state;
	int err = lock_take(agent) ?: journal_open(&agent->journal, state, router) ?: netns_settle(agent);

	if (err)
		return err;
	start->pins = kernel_pins(state);
	programs_own_pinned(router, state);
	faces_review(agent);
	return attachments_plan(start);
}

/* Some faces need the agent's sockets, so this comes after those. */
static int routes_plan(struct start *start)
{
	struct agent *agent = start->agent;
	int err = configured_prepare(&start->configured, agent, agent->config, &agent->placement);

	if (err)
		return err;
	configured_apply(&start->configured, agent);
	return rib_limit(&agent->router.rib, agent->placement.sizes.fib);
}

static bool seed_matches(const struct tables *tables, uint64_t seed)
{
	struct ndn_settings settings;

	return !tables_init(&(struct tables){ .settings = &settings }, &(struct table_sizes){ 0 },
			    seed) &&
	       settings.seed == tables->settings->seed;
}

/* Opens the pinned tables if they will do. Otherwise says why not. */
static const char *tables_adopt(struct start *start)
{
	struct agent *agent = start->agent;
	uint64_t seed = agent->config->hash_seed;
	struct table_sizes sizes;

	if (start->pins == KERNEL_PINS_NONE)
		return "the earlier tables are gone";
	if (start->pins == KERNEL_PINS_OTHER_LAYOUT)
		return "the earlier tables have another version's layout";
	if (kernel_open(&agent->kernel, agent->config->state))
		return "the earlier tables are damaged";
	sizes = tables_sizes(&agent->kernel.tables);
	if (memcmp(&sizes, &agent->placement.sizes, sizeof(sizes)) != 0)
		return "the earlier tables have other sizes";
	if (seed && !seed_matches(&agent->kernel.tables, seed))
		return "the earlier tables have another hash seed";
	return NULL;
}

static int datapath_open(struct start *start)
{
	struct agent *agent = start->agent;
	int err;

	start->unfit = tables_adopt(start);
	if (start->unfit) {
		kernel_close(&agent->kernel);
		err = kernel_load(&agent->kernel, &agent->placement.sizes,
				  agent->config->hash_seed);
	} else {
		/* Every restart is an upgrade, so the programs that run are always this build's. */
		err = kernel_renew(&agent->kernel);
	}
	if (err)
		return err;
	agent->xdp = (struct program){ agent->kernel.xdp_fd, program_id(agent->kernel.xdp_fd) };
	agent->tc = (struct program){ agent->kernel.tc_fd, program_id(agent->kernel.tc_fd) };
	router_own(&agent->router, agent->tc.id);
	router_own(&agent->router, agent->xdp.id);
	journal_router(&agent->journal);
	return journal_flush(&agent->journal) ?: host_port_open(agent);
}

static int tables_fill(struct agent *agent)
{
	struct tables *tables = &agent->kernel.tables;

	if (kernel_steer(&agent->kernel, agent->config->steer))
		return -EIO;
	agent->publishing = true;
	placement_publish(&agent->placement, agent->config, tables);
	host_port_publish(agent);
	for (struct face *face = agent->router.faces; face; face = face_next(face))
		if (face->claim.ifindex && face->port.link.xdp_program)
			port_observe(agent, face);
	udp_refresh(agent);
	faces_publish(agent);
	return rib_attach(&agent->router.rib, tables, true);
}

static int ports_attach(struct start *start)
{
	struct agent *agent = start->agent;
	int err = 0;

	while (!err && start->begun < start->count) {
		struct attachment *a = &start->attachments[start->begun++];

		claim_snapshot_take(&agent->netlink, &a->link, &a->port->claim, &a->before);
		err = port_attach(agent, a->port, &a->link, a->mode);
	}
	return err;
}

/* New tables are filled before they meet a packet. Adopted ones are changed last. */
static int datapath_switch(struct start *start)
{
	struct agent *agent = start->agent;
	int err;

	if (!start->unfit)
		return ports_attach(start) ?: tables_fill(agent) ?: kernel_pin_programs(&agent->kernel, agent->config->state);
	err = tables_fill(agent) ?: ports_attach(start);
	if (err)
		return err;
	err = kernel_pin(&agent->kernel, agent->config->state);
	if (err && start->pins == KERNEL_PINS_NONE)
		kernel_unpin(agent->config->state);
	return err;
}

static void attachments_end(struct start *start, bool undo)
{
	struct agent *agent = start->agent;

	while (start->begun--) {
		struct attachment *a = &start->attachments[start->begun];

		if (undo && a->port->claim.ifindex)
			claim_revert(&agent->netlink, &agent->router, &a->port->claim, &a->before);
		claim_snapshot_free(&a->before);
	}
	free(start->attachments);
}

static void start_finish(const struct start *start)
{
	struct agent *agent = start->agent;

	if (!start->unfit)
		log_info(
			"adopted the running data path, with its cache, and replaced its programs");
	else if (start->pins != KERNEL_PINS_NONE || agent->journal.found.bytes)
		log_info("%s, so the cache starts cold; faces and routes are kept", start->unfit);
	memset(agent->router.programs, 0, sizeof(agent->router.programs));
	router_own(&agent->router, agent->tc.id);
	router_own(&agent->router, agent->xdp.id);
	journal_router(&agent->journal);
	journal_keep(&agent->journal);
	configured_sweep(&start->configured, agent);
	monitor_resync(agent);
	parts_start(agent);
	agent_commit(agent);
	placement_log_gaps(&agent->placement, &agent->router);
}

int agent_start(struct agent *agent)
{
	struct start start = { .agent = agent };
	int err = router_plan(&start);

	err = err ?: control_open(agent) ?: app_server_open(agent) ?: udp_open(agent);
	err = err ?: monitor_open(agent) ?: parts_open(agent);
	err = err ?: routes_plan(&start) ?: datapath_open(&start) ?: datapath_switch(&start);
	attachments_end(&start, err);
	if (!err)
		start_finish(&start);
	return err;
}
