// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/configured.h"

#include <errno.h>

#include "user/agent/face_port.h"
#include "user/agent/part.h"
#include "user/util/log.h"

static bool is_listed(const struct configured *configured, const struct agent_config *config,
		      const struct face *face)
{
	for (size_t i = 0; i < config->face_count; i++)
		if (configured->faces[i] == face)
			return true;
	return false;
}

/* Without its name and neighbour, a new face attracts no route. */
static int face_obtain(struct agent *agent, const struct config_face *wanted, struct face **face)
{
	if (wanted->line)
		return face_add(agent, &(struct face_config){ .uri = wanted->face.uri }, face);
	*face = port_by_name(agent, wanted->face.uri.dev);
	return 0;
}

/* Ports come first, since other faces ride on them. */
static int faces_obtain(struct configured *configured, struct agent *agent,
			const struct agent_config *config, bool ports)
{
	int err = 0;

	for (size_t i = 0; !err && i < config->face_count; i++) {
		const struct config_face *wanted = &config->faces[i];

		config_blame_line(config, wanted->line);
		if ((wanted->face.uri.type == FACE_PORT) == ports)
			err = face_obtain(agent, wanted, &configured->faces[i]);
	}
	return err;
}

/* A link that a changed topology has lost is no fault of a face that stays as it is. */
static int face_check(const struct configured *configured, const struct agent *agent,
		      const struct agent_config *config, const struct placement *placement,
		      size_t i)
{
	const struct face_config *wanted = &config->faces[i].face;
	const struct face *namesake = router_face_by_name(&agent->router, wanted->name);

	config_blame_line(config, config->faces[i].line);
	if (namesake && !namesake->configured && !is_listed(configured, config, namesake))
		return fail(-EEXIST,
			    "the name \"%s\" belongs to %s; delete that face, or choose another",
			    wanted->name, FACE_URI(&namesake->config.uri));
	if (!strcmp(wanted->neighbour, configured->faces[i]->config.neighbour))
		return 0;
	return placement_check(placement, wanted);
}

static int routes_check(const struct configured *configured, const struct agent_config *config)
{
	for (const struct config_route *r = config->routes;
	     r < config->routes + config->route_count; r++) {
		if (configured->faces[r->face])
			continue;
		config_blame_line(config, r->line);
		return fail(-ENOENT, "%s is a port no longer; list it under ports", r->face_name);
	}
	return 0;
}

/* New prefixes go in before old ones go out. */
static int room_check(const struct rib *rib, const struct agent_config *config,
		      const struct placement *placement)
{
	const struct config_route *routes = config->routes;
	uint32_t missing = 0;

	for (size_t i = 0; i < config->route_count; i++)
		if (!i || !span_equal(routes[i - 1].prefix, routes[i].prefix))
			missing += !rib_find(rib, routes[i].prefix);
	for (size_t i = 0; i < config->strategy_count; i++)
		missing += !rib_find(rib, config->strategies[i].prefix);
	for (size_t i = 0; i < placement->routes.prefix_count; i++)
		missing += !rib_find(rib, placement->routes.prefixes[i]);
	return rib_check_room(rib, missing);
}

int configured_prepare(struct configured *configured, struct agent *agent,
		       const struct agent_config *config, const struct placement *placement)
{
	int err = room_check(&agent->router.rib, config, placement);

	*configured = (struct configured){ .last_old_face = agent->router.last_face_id };
	err = err ?: faces_obtain(configured, agent, config, true)
		  ?: faces_obtain(configured, agent, config, false);
	for (size_t i = 0; !err && i < config->face_count; i++)
		if (config->faces[i].line)
			err = face_check(configured, agent, config, placement, i);
	err = err ?: routes_check(configured, config);
	log_place(NULL);
	if (err)
		configured_abandon(configured, agent);
	return err;
}

/* Closing a face may close others, so each search starts afresh. */
void configured_abandon(const struct configured *configured, struct agent *agent)
{
	for (uint64_t id = agent->router.last_face_id; id > configured->last_old_face; id--) {
		struct face *face = router_face_by_id(&agent->router, id);

		if (face)
			face_destroy(agent, face);
	}
}

static bool is_as_wanted(const struct face_config *face, const struct face_config *wanted)
{
	return !strcmp(face->name, wanted->name) && !strcmp(face->neighbour, wanted->neighbour) &&
	       face->mtu == wanted->mtu;
}

/* Not face_reconfigure(), which would commit the new routes one face at a time. */
static void face_apply(struct agent *agent, struct face *face, const struct config_face *wanted)
{
	struct face_config config = wanted->line ? wanted->face : face->config;
	bool listed = wanted->line;

	config.uri = face->config.uri;
	if (face->configured == listed && is_as_wanted(&face->config, &config))
		return;
	face->config = config;
	face->configured = listed;
	journal_face(&agent->journal, face);
	parts_face_event(agent, face, FACE_CHANGED);
}

static void routes_apply(const struct configured *configured, const struct agent_config *config,
			 struct rib *rib)
{
	for (struct rib_entry *entry = rib_first(rib); entry; entry = rib_next(entry))
		for (struct rib_route *route = entry->routes; route; route = route->next)
			route->stale = route->hop.origin == RIB_ORIGIN_CONFIG;
	for (const struct config_route *r = config->routes;
	     r < config->routes + config->route_count; r++)
		rib_add(rib, r->prefix,
			&(struct rib_hop){ .cost = r->cost,
					   .face = configured->faces[r->face]->slot,
					   .origin = RIB_ORIGIN_CONFIG });
	for (struct rib_entry *entry = rib_first(rib); entry; entry = rib_next(entry)) {
		for (struct rib_route *route = entry->routes, *next; route; route = next) {
			next = route->next;
			if (route->stale)
				rib_remove(rib, route);
		}
	}
}

static void strategies_apply(struct agent *agent)
{
	const struct agent_config *config = agent->config;
	struct rib *rib = &agent->router.rib;

	for (struct rib_entry *entry = rib_first(rib); entry; entry = rib_next(entry)) {
		if (!entry->strategy_configured || config_find_strategy(config, entry->node.name))
			continue;
		entry->strategy_configured = false;
		rib_set_strategy(rib, entry->node.name, RIB_STRATEGY_INHERITED);
	}
	for (size_t i = 0; i < config->strategy_count; i++) {
		struct span prefix = config->strategies[i].prefix;
		struct rib_entry *entry;

		rib_set_strategy(rib, prefix, config->strategies[i].choice);
		entry = rib_find(rib, prefix);
		if (!entry || entry->strategy_configured)
			continue;
		entry->strategy_configured = true;
		journal_strategy(&agent->journal, entry);
	}
}

void configured_apply(const struct configured *configured, struct agent *agent)
{
	const struct agent_config *config = agent->config;

	for (size_t i = 0; config->file && i < config->face_count; i++)
		if (configured->faces[i])
			face_apply(agent, configured->faces[i], &config->faces[i]);
	faces_publish(agent);
	placement_route(&agent->placement, &agent->router);
	if (config->file) {
		routes_apply(configured, config, &agent->router.rib);
		strategies_apply(agent);
	}
	agent_commit(agent);
}

void configured_sweep(const struct configured *configured, struct agent *agent)
{
	for (unsigned int slot = 1; agent->config->file && slot < NDN_FACES_MAX; slot++) {
		struct face *face = agent->router.slots[slot];

		if (face && face->configured && !is_listed(configured, agent->config, face))
			face_destroy(agent, face);
	}
}
