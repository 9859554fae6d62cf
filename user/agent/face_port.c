// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/face_port.h"

#include <errno.h>

#include "user/net/device.h"
#include "user/net/tc.h"
#include "user/util/log.h"

struct face *port_by_index(const struct agent *agent, uint32_t ifindex)
{
	struct face *face = agent->router.faces;

	while (face && (!ifindex || face->claim.ifindex != ifindex))
		face = face_next(face);
	return face;
}

struct face *port_by_name(const struct agent *agent, const char *name)
{
	struct face *port = NULL;

	for (struct face *face = agent->router.faces; face; face = face_next(face))
		if (face->config.uri.type == FACE_PORT && !strcmp(face->config.uri.dev, name) &&
		    (!port || face->claim.ifindex))
			port = face;
	return port;
}

int port_link_get(struct agent *agent, const char *name, struct link_info *link)
{
	int err = link_by_name(&agent->netlink, name, link);

	if (err == -ENODEV)
		return fail(
			err,
			"there is no interface %s in this network namespace; \"ip link\" lists them",
			name);
	if (err)
		return fail(err, "cannot look up %s: %s", name,
			    netlink_reason(&agent->netlink, err));
	return claim_check(&agent->router, link);
}

bool port_is_wanted(const struct agent *agent, const struct link_info *link)
{
	return link->xdp_program && (router_owns(&agent->router, link->xdp_program) ||
				     program_is_blank(link->xdp_program));
}

/* The faces that are tied to the interface go with it. */
static void port_rename(struct agent *agent, struct face *port)
{
	const char *name = port->port.link.name;
	struct face_uri old = port->config.uri;

	log_info("%s: renamed to %s", old.dev, name);
	for (struct face *face = agent->router.faces; face; face = face_next(face)) {
		struct face_uri *uri = &face->config.uri;

		if (strcmp(uri->dev, old.dev) != 0 || (uri->type == FACE_PORT && face != port))
			continue;
		memcpy(uri->dev, name, sizeof(uri->dev));
		journal_face(&agent->journal, face);
	}
}

static void port_forget_link(struct agent *agent, struct face *port)
{
	port->claim = (struct claim){ 0 };
	port->port = (struct port_state){ 0 };
	journal_face(&agent->journal, port);
}

bool port_locate(struct agent *agent, struct face *port)
{
	int err = link_by_index(&agent->netlink, port->claim.ifindex, &port->port.link);

	if (err == -ENODEV && port->claim.ifindex) {
		log_info("%s: the interface has gone; its routes wait for it to return",
			 port->config.uri.dev);
		port_forget_link(agent, port);
	}
	if (!err && strcmp(port->port.link.name, port->config.uri.dev) != 0)
		port_rename(agent, port);
	return !err;
}

int port_attach(struct agent *agent, struct face *port, const struct link_info *link,
		enum xdp_mode mode)
{
	int err = claim_xdp(&agent->netlink, link, agent->xdp, mode, &port->claim)
			  ?: claim_prepare(&agent->netlink, link, &port->claim);

	if (err)
		return err;
	port->port.link = *link;
	/* If the agent dies in the next step, "stop" must know what to undo. */
	journal_face(&agent->journal, port);
	err = journal_flush(&agent->journal)
		      ?: claim_complete(&agent->netlink, link, agent->tc, &port->claim);
	if (!err)
		port_observe(agent, port);
	return err;
}

/* Why XDP must leave a port's packets to TC, or NULL. */
static const char *xdp_obstacle(struct agent *agent, const struct face *port)
{
	const struct link_info *link = &port->port.link;
	struct link_info peer;

	if (port->claim.mode != XDP_MODE_NATIVE)
		return "forwards in TC, as generic XDP is no faster";
	if (claim_harmful_offloads(link))
		return "forwards in TC, as VLAN offload is on and hides tags from XDP";
	if (link->veth &&
	    (link_peer(&agent->netlink, link, &peer) || peer.xdp_mode != XDP_MODE_NATIVE))
		return "forwards in TC, as its veth peer has no native XDP program to receive frames";
	return NULL;
}

void port_observe(struct agent *agent, struct face *port)
{
	struct port_state *state = &port->port;
	const char *way = xdp_obstacle(agent, port);

	state->link_flags = way ? 0 : NDN_LINK_XDP;
	if (!way && device_takes_redirects(&state->link))
		state->link_flags |= NDN_LINK_REDIRECT;
	if (!state->link.running)
		way = "link down";
	else if (state->link_flags & NDN_LINK_REDIRECT)
		way = "forwards in XDP";
	else if (state->link_flags)
		way = "answers in XDP; other ports send to it in TC, as its driver takes no redirects";
	if (way != state->logged)
		log_info("%s: %s mode; %s", state->link.name, xdp_mode_names[port->claim.mode],
			 way);
	state->logged = way;
}

static bool was_refused(const struct agent *agent, const struct link_info *link)
{
	for (const struct link_info *r = agent->refused; r < agent->refused + AGENT_REFUSALS_MAX;
	     r++)
		if (r->ifindex == link->ifindex && r->xdp_program == link->xdp_program &&
		    r->mtu == link->mtu && r->running == link->running)
			return true;
	return false;
}

static void refuse(struct agent *agent, const struct link_info *link)
{
	agent->refused[agent->refusals++ % AGENT_REFUSALS_MAX] = *link;
}

/* An interface of the port's name has appeared. */
static void port_return(struct agent *agent, struct face *port)
{
	struct link_info link;

	if (link_by_name(&agent->netlink, port->config.uri.dev, &link) ||
	    port_by_index(agent, link.ifindex) || was_refused(agent, &link))
		return;
	if (!claim_check(&agent->router, &link) &&
	    !port_attach(agent, port, &link, link.xdp_mode ?: agent->config->mode))
		return;
	refuse(agent, &link);
	claim_revert(&agent->netlink, &agent->router, &port->claim, NULL);
	port_forget_link(agent, port);
}

static bool port_is_intact(struct agent *agent, const struct face *port)
{
	const struct link_info *link = &port->port.link;
	struct tc_filter filter;

	return link->xdp_program == agent->xdp.id && link->xdp_mode == port->claim.mode &&
	       (tc_filter_find(&agent->netlink, link->ifindex, &filter) ||
		filter.program == agent->tc.id);
}

static void port_maintain(struct agent *agent, struct face *port)
{
	struct link_info link = port->port.link;

	if (!port_is_intact(agent, port) && !was_refused(agent, &link)) {
		log_info("%s: its XDP program or TC filter was changed; attaching again",
			 link.name);
		if (port_attach(agent, port, &link, XDP_MODE_NONE))
			refuse(agent, &link);
	}
	port_observe(agent, port);
}

void port_refresh(struct agent *agent, struct face *port)
{
	if (!port_locate(agent, port)) {
		if (!port->claim.ifindex)
			port_return(agent, port);
	} else if (port_is_wanted(agent, &port->port.link)) {
		port_maintain(agent, port);
	} else {
		log_info("%s: our XDP program was taken off, so it is a port no longer",
			 port->config.uri.dev);
		face_destroy(agent, port);
	}
}

void port_discover(struct agent *agent, const struct link_info *link)
{
	struct face_config config = { .uri.type = FACE_PORT };
	struct face *port;

	if (port_by_index(agent, link->ifindex) || port_by_name(agent, link->name) ||
	    was_refused(agent, link) || !port_is_wanted(agent, link))
		return;
	log_info("%s: attached by hand", link->name);
	memcpy(config.uri.dev, link->name, sizeof(config.uri.dev));
	port = face_new(agent, &config);
	if (!port || face_open(agent, port))
		refuse(agent, link);
}

static int port_open(struct agent *agent, struct face *port)
{
	struct link_info link;
	int err = port_link_get(agent, port->config.uri.dev, &link);

	if (err)
		return err;
	return port_attach(agent, port, &link, link.xdp_mode ?: agent->config->mode);
}

static void port_close(struct agent *agent, struct face *port)
{
	claim_revert(&agent->netlink, &agent->router, &port->claim, NULL);
}

void port_describe_link(const struct face *port, struct face_spec *spec)
{
	if (!port || !port->claim.ifindex)
		return;
	if (port->port.link.running)
		spec->flags |= NDN_FACE_UP;
	spec->link_flags = port->port.link_flags;
	spec->ifindex = port->claim.ifindex;
	spec->mtu = port->port.link.mtu;
	memcpy(spec->local_mac, port->port.link.mac, ETH_ALEN);
}

static void port_describe(UNUSED const struct agent *agent, const struct face *port,
			  struct face_spec *spec)
{
	spec->kind = NDN_FACE_PORT;
	if (!(spec->flags & NDN_FACE_NEIGHBOUR))
		spec->flags |= NDN_FACE_MULTI_ACCESS;
	port_describe_link(port, spec);
}

const struct face_ops port_ops = {
	.open = port_open,
	.close = port_close,
	.describe = port_describe,
};
