// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/agent.h"

#include <errno.h>
#include <link.h>
#include <malloc.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "user/agent/app_server.h"
#include "user/agent/control.h"
#include "user/agent/endpoint.h"
#include "user/agent/face_udp.h"
#include "user/agent/host_port.h"
#include "user/agent/monitor.h"
#include "user/agent/part.h"
#include "user/agent/state.h"
#include "user/datapath/scheme.h"
#include "user/util/log.h"

int agent_no_memory(void)
{
	return fail(-ENOMEM, "out of memory");
}

void agent_event_free(struct event *event)
{
	if (event)
		event_free(event);
}

struct event *agent_watch(struct agent *agent, int fd, event_callback_fn ready, void *context)
{
	struct event *event = event_new(agent->events, fd, EV_READ | EV_PERSIST, ready, context);

	if (event && !event_add(event, NULL))
		return event;
	agent_event_free(event);
	close(fd);
	agent_no_memory();
	return NULL;
}

void agent_unwatch(struct event *event)
{
	int fd;

	if (!event)
		return;
	fd = event_get_fd(event);
	event_free(event);
	close(fd);
}

static void expiry_schedule(struct agent *agent)
{
	uint64_t due_ns = agent->router.rib.expiry_ns, now_ns = monotonic_ns();
	uint64_t wait_us = due_ns > now_ns ? (due_ns - now_ns) / 1000 + 1000 : 0;
	struct timeval wait = { (time_t)(wait_us / 1000000), (suseconds_t)(wait_us % 1000000) };

	if (due_ns)
		event_add(agent->expiry, &wait);
}

int agent_commit(struct agent *agent)
{
	int err = rib_commit(&agent->router.rib);

	expiry_schedule(agent);
	return journal_flush(&agent->journal) ?: err;
}

static void on_expiry(UNUSED_EVENT, void *context)
{
	struct agent *agent = context;

	rib_expire(&agent->router.rib, monotonic_ns());
	agent_commit(agent);
}

static void on_signal(int number, UNUSED short what, void *context)
{
	struct agent *agent = context;

	if (number == SIGHUP)
		agent_reload(agent);
	else
		event_base_loopbreak(agent->events);
}

static int loop_open(struct agent *agent)
{
	static const int signals[ARRAY_SIZE(agent->signals)] = { SIGINT, SIGTERM, SIGHUP };

	agent->events = event_base_new();
	if (!agent->events)
		return agent_no_memory();
	for (unsigned int i = 0; i < ARRAY_SIZE(signals); i++) {
		agent->signals[i] = evsignal_new(agent->events, signals[i], on_signal, agent);
		if (!agent->signals[i] || event_add(agent->signals[i], NULL))
			return agent_no_memory();
	}
	agent->expiry = evtimer_new(agent->events, on_expiry, agent);
	return agent->expiry ? 0 : agent_no_memory();
}

static void loop_close(struct agent *agent)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(agent->signals); i++)
		agent_event_free(agent->signals[i]);
	agent_event_free(agent->expiry);
	if (agent->events)
		event_base_free(agent->events);
}

static void process_prepare(void)
{
	struct rlimit files;

	signal(SIGPIPE, SIG_IGN);
	/* Every face may be a connection, and the usual soft limit is no higher than that. */
	if (!getrlimit(RLIMIT_NOFILE, &files)) {
		files.rlim_cur = files.rlim_max;
		setrlimit(RLIMIT_NOFILE, &files);
	}
}

static int object_unmap(struct dl_phdr_info *object, UNUSED size_t size, UNUSED void *context)
{
	for (const ElfW(Phdr) *s = object->dlpi_phdr; s < object->dlpi_phdr + object->dlpi_phnum;
	     s++) {
		uintptr_t start = object->dlpi_addr + s->p_vaddr, skew = start % getpagesize();

		if (s->p_type == PT_LOAD && !(s->p_flags & PF_W))
			madvise((void *)(start - skew), s->p_memsz + skew, MADV_DONTNEED);
	}
	return 0;
}

/* Most of what is resident by now is code that only starting needed: igraph, libbpf and theirs. */
static void process_trim(void)
{
	malloc_trim(0);
	dl_iterate_phdr(object_unmap, NULL);
}

static void agent_close(struct agent *agent)
{
	const char *state = agent->config->state;

	parts_close(agent);
	endpoint_close(agent);
	monitor_close(agent);
	control_close(agent);
	app_server_close(agent);
	udp_close(agent);
	host_port_close(agent);
	journal_close(&agent->journal);
	if (agent->lock >= 0)
		state_unlock(state, agent->lock);
	/* Only a first start that failed leaves it empty. */
	folders_remove(state, agent->router.state_folders);
	router_release(&agent->router);
	kernel_close(&agent->kernel);
	netlink_close(&agent->netlink);
	placement_release(&agent->placement);
	loop_close(agent);
}

void agent_announce(const struct agent *agent, const char *event)
{
	const struct placement *placement = &agent->placement;
	char scheme[SCHEME_TEXT_MAX];

	process_trim();
	log_info("%s: scheme %s, cache of %u packets, faces %u, routes %lu, applications on %s",
		 event, scheme_format(&placement->policy, scheme), placement->sizes.cache,
		 HASH_COUNT(agent->router.faces) - 1, (unsigned long)agent->router.rib.route_count,
		 app_server_path(agent));
}

/* Until the loop has its signals, they end the process, so nothing may have changed by then. */
static int agent_open(struct agent *agent)
{
	int err = placement_load(&agent->placement, agent->config) ?: placement_check_faces(&agent->placement, agent->config) ?: kernel_check();

	if (err)
		return err;
	/* The journal and others keep the name, which must outlast a reload. */
	snprintf(agent->state, sizeof(agent->state), "%s", agent->config->state);
	agent->config->state = agent->state;
	process_prepare();
	return router_init(&agent->router) ?: endpoint_open(agent) ?: loop_open(agent) ?: agent_start(agent);
}

static int agent_serve(struct agent *agent)
{
	int err = 0;

	agent_announce(agent, "ready");
	if (event_base_dispatch(agent->events) < 0)
		err = fail(-EIO, "the event loop failed: %s", strerror(errno));
	log_info("the agent ends; the kernel goes on forwarding until \"ndnxdp stop\"");
	return err;
}

int agent_run(const struct config_source *source)
{
	struct agent *agent = calloc(1, sizeof(*agent));
	int err;

	if (!agent)
		return agent_no_memory();
	agent->source = source;
	agent->lock = -1;
	err = config_load(source, &agent->config);
	if (!err) {
		err = agent_open(agent) ?: agent_serve(agent);
		agent_close(agent);
	}
	config_free(agent->config);
	free(agent);
	return err;
}

int agent_check(const struct config_source *source, struct agent_config **config)
{
	struct placement placement;
	int err = config_load(source, config);

	if (err)
		return err;
	err = placement_load(&placement, *config) ?: placement_check_faces(&placement, *config) ?: coop_check(*config, &placement);
	placement_release(&placement);
	if (err)
		config_free(*config);
	return err;
}
