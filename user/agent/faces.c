// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/faces.h"

#include <errno.h>
#include <stdio.h>

#include "user/agent/endpoint.h"
#include "user/agent/part.h"
#include "user/util/log.h"

const struct face_ops *face_ops(const struct face *face)
{
	static const struct face_ops *const ops[FACE_TYPE_COUNT] = {
		[FACE_PORT] = &port_ops,      [FACE_ETHER] = &ether_ops, [FACE_UDP] = &udp_ops,
		[FACE_GROUP] = &group_ops,    [FACE_TCP] = &tcp_ops,	 [FACE_APP] = &app_ops,
		[FACE_AGENT] = &endpoint_ops,
	};

	return ops[face->config.uri.type];
}

void face_publish(struct agent *agent, struct face *face)
{
	struct face_spec spec = { .name = FACE_NAME(face),
				  .id = face->id,
				  .flags = face->options.local_fields ? NDN_FACE_LOCAL_FIELDS : 0,
				  .payload_max = face->config.mtu };

	if (!agent->publishing)
		return;
	if (placement_neighbour(&agent->placement, &face->config))
		spec.flags |= NDN_FACE_NEIGHBOUR;
	face_ops(face)->describe(agent, face, &spec);
	parts_face_publish(agent, face, &spec);
}

static void slot_clear(struct agent *agent, uint16_t slot)
{
	if (!agent->publishing || agent->kernel.tables.faces[slot].key.kind == NDN_FACE_FREE)
		return;
	face_table_clear(&agent->kernel.tables, slot);
	kernel_face_counters_reset(&agent->kernel, slot);
}

void faces_publish(struct agent *agent)
{
	for (uint32_t slot = 1; slot < agent->kernel.tables.faces_count; slot++) {
		if (agent->router.slots[slot])
			face_publish(agent, agent->router.slots[slot]);
		else
			slot_clear(agent, slot);
	}
}

struct face *face_new(struct agent *agent, const struct face_config *config)
{
	return router_face_add(&agent->router, config, agent->placement.sizes.faces);
}

/* Lets the journal, the data path and the topology's routes know of a new or changed face. */
static void face_announce(struct agent *agent, struct face *face)
{
	journal_face(&agent->journal, face);
	if (face->config.uri.type == FACE_PORT)
		faces_publish(agent);
	else
		face_publish(agent, face);
	if (agent->placement.topology && (face->config.name[0] || face->config.neighbour[0]))
		placement_route(&agent->placement, &agent->router);
	agent_commit(agent);
}

int face_open(struct agent *agent, struct face *face)
{
	int err = face_ops(face)->open ? face_ops(face)->open(agent, face) : 0;

	if (err)
		face_destroy(agent, face);
	else
		face_announce(agent, face);
	return err;
}

void face_destroy(struct agent *agent, struct face *face)
{
	bool is_port = face->config.uri.type == FACE_PORT;

	parts_face_event(agent, face, FACE_DESTROYED);
	/* Traffic moves to other routes first. */
	rib_remove_face(&agent->router.rib, face->slot);
	rib_commit(&agent->router.rib);
	slot_clear(agent, face->slot);
	if (face_ops(face)->close)
		face_ops(face)->close(agent, face);
	journal_face_remove(&agent->journal, face);
	if (is_port)
		faces_publish(agent);
	agent_commit(agent);
}

static struct face *only_port(const struct agent *agent)
{
	struct face *port = NULL;

	for (struct face *face = agent->router.faces; face; face = face_next(face)) {
		if (face->config.uri.type != FACE_PORT)
			continue;
		if (port)
			return NULL;
		port = face;
	}
	return port;
}

int face_uri_complete(struct agent *agent, struct face_uri *uri)
{
	const struct face *port = only_port(agent);
	struct link_info link;

	if (uri->type == FACE_APP)
		return fail(-EINVAL, "an application gets its face by connecting to the socket");
	if (!face_uri_on_link(uri))
		return 0;
	if (!link_by_name(&agent->netlink, uri->dev, &link))
		memcpy(uri->dev, link.name, sizeof(uri->dev));
	if (!uri->dev[0] && !port)
		return fail(-EINVAL, "say which interface leads to %s, with --dev IFACE",
			    FACE_URI(uri));
	if (!uri->dev[0])
		memcpy(uri->dev, port->config.uri.dev, sizeof(uri->dev));
	return 0;
}

void face_reconfigure(struct agent *agent, struct face *face, const struct face_config *config)
{
	const struct face_config old = face->config;
	bool renamed = strcmp(old.name, config->name) != 0 ||
		       strcmp(old.neighbour, config->neighbour) != 0;

	face->config = *config;
	if (config->mtu == FACE_MTU_AUTO)
		face->config.mtu = 0;
	if (renamed || old.mtu != face->config.mtu || old.persistency != config->persistency ||
	    old.automatic != config->automatic)
		face_announce(agent, face);
	else
		face_publish(agent, face);
	if (renamed)
		parts_face_event(agent, face, FACE_CHANGED);
}

/* A face that came by itself and is then asked for stays. */
static int face_change(struct agent *agent, struct face *face, const struct face_config *given)
{
	struct face_config config = face->config;

	if (config.persistency == FACE_ON_DEMAND && face_is_stream(&config))
		return fail(
			-EEXIST,
			"%s is a connection that the peer made; give the port that it listens on",
			FACE_URI(&config.uri));
	face_config_set(&config, given->name, given->neighbour);
	config.mtu = given->mtu ?: config.mtu;
	config.automatic = false;
	if (config.persistency == FACE_ON_DEMAND)
		config.persistency = FACE_PERSISTENT;
	face_reconfigure(agent, face, &config);
	return 0;
}

int face_add(struct agent *agent, const struct face_config *given, struct face **face)
{
	const struct face *namesake = router_face_by_name(&agent->router, given->name);
	struct face_config config = *given;
	int err = face_uri_complete(agent, &config.uri)
			  ?: placement_check(&agent->placement, &config);

	if (err)
		return err;
	*face = router_face_by_uri(&agent->router, &config.uri);
	if (namesake && namesake != *face)
		return fail(-EEXIST, "the name \"%s\" belongs to %s; choose another", config.name,
			    FACE_URI(&namesake->config.uri));
	if (*face)
		return face_change(agent, *face, &config);
	if (config.mtu == FACE_MTU_AUTO)
		config.mtu = 0;
	*face = face_new(agent, &config);
	return *face ? face_open(agent, *face) : -ENOSPC;
}
