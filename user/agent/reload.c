// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the configuration and the topology again, and applies the difference or nothing. */
#include <errno.h>

#include "user/agent/config_settings.h"
#include "user/agent/configured.h"
#include "user/agent/part.h"
#include "user/datapath/cpu_steer.h"
#include "user/util/log.h"

struct reload {
	struct agent_config *config;
	struct placement placement;
	struct configured configured;
};

static int fixed_check(const struct agent_config *old, const struct agent_config *new)
{
	if (strcmp(old->state, new->state) != 0)
		return fail(-EINVAL, "%s: a reload cannot change state; undo that", new->file);
	for (const struct setting *s = settings; s->name; s++) {
		if (!s->fixed || setting_equal(s, old, new))
			continue;
		config_blame(new, s->name);
		return fail(-EINVAL, "a reload cannot change %s; undo that, or restart the agent",
			    s->name);
	}
	return 0;
}

static int size_check(const struct agent_config *config, const char *name, uint32_t old,
		      uint32_t new)
{
	if (old == new)
		return 0;
	config_blame(config, name);
	return fail(
		-EINVAL,
		"%s would change from %u to %u, which needs new tables; undo that, or restart the agent with a cold cache",
		name, old, new);
}

/* A FIB or SIT whose size was left to us stays as it is. */
static int sizes_keep(struct reload *reload, const struct table_sizes *old)
{
	const struct agent_config *config = reload->config;
	struct table_sizes new = reload->placement.sizes;

	reload->placement.sizes = *old;
	if (!config->fib)
		new.fib = old->fib;
	if (!config->sit && new.sit < old->sit)
		new.sit = old->sit;
	return size_check(config, "cache", old->cache, new.cache)
		?: size_check(config, "cache-large", old->cache_large, new.cache_large)
		?: size_check(config, "pit", old->pit, new.pit)
		?: size_check(config, "fib", old->fib, new.fib)
		?: size_check(config, "sit", old->sit, new.sit);
}

/* This may fail and does change the router, so it comes between the rest of both kinds. */
static int steering_change(struct reload *reload, struct agent *agent)
{
	int err;

	if (setting_equal(setting_find("steer"), agent->config, reload->config))
		return 0;
	err = kernel_steer(&agent->kernel, reload->config->steer);
	if (err)
		configured_abandon(&reload->configured, agent);
	return err;
}

static int reload_prepare(struct reload *reload, struct agent *agent)
{
	int err = journal_reserve(&agent->journal) ?: config_load(agent->source, &reload->config);

	err = err ?: fixed_check(agent->config, reload->config);
	err = err ?: placement_load(&reload->placement, reload->config);
	err = err ?: sizes_keep(reload, &agent->placement.sizes);
	log_place(NULL);
	err = err ?: parts_prepare(agent, reload->config, &reload->placement);
	return err
		       ?: configured_prepare(&reload->configured, agent, reload->config,
					     &reload->placement);
}

/* It leaves the old config and placement in "reload". */
static void reload_commit(struct reload *reload, struct agent *agent)
{
	struct agent_config *old_config = agent->config;
	struct placement old_placement = agent->placement;

	reload->config->state = agent->state;
	agent->config = reload->config;
	agent->placement = reload->placement;
	reload->config = old_config;
	reload->placement = old_placement;
	configured_apply(&reload->configured, agent);
	configured_sweep(&reload->configured, agent);
	placement_publish(&agent->placement, agent->config, &agent->kernel.tables);
	parts_reload(agent);
	agent_commit(agent);
	placement_log_gaps(&agent->placement, &agent->router);
}

int agent_reload(struct agent *agent)
{
	struct reload reload = { 0 };
	int err = reload_prepare(&reload, agent) ?: steering_change(&reload, agent);

	if (!err)
		reload_commit(&reload, agent);
	placement_release(&reload.placement);
	config_free(reload.config);
	if (err)
		log_info("nothing was reloaded; the router goes on as it was");
	else
		agent_announce(agent, "reloaded");
	return err > 0 ? -EINVAL : err;
}
