// SPDX-License-Identifier: GPL-2.0-or-later
/* Ethernet unicast faces. Each rides on a port, and is down while there is none. */
#include <errno.h>

#include "user/agent/face_port.h"
#include "user/util/log.h"

static int ether_open(struct agent *agent, struct face *face)
{
	const struct face_uri *uri = &face->config.uri;
	const struct face *port = port_by_name(agent, uri->dev);

	if (!port)
		return fail(-ENODEV,
			    "%s is not a port; make it one with \"ndnxdp face add dev://%s\"",
			    uri->dev, uri->dev);
	if (!memcmp(port->port.link.mac, uri->mac, ETH_ALEN))
		return fail(-EINVAL, "%s is this router's own address; give the peer's",
			    FACE_URI(uri));
	return 0;
}

static void ether_describe(const struct agent *agent, const struct face *face,
			   struct face_spec *spec)
{
	spec->kind = NDN_FACE_ETHER;
	memcpy(spec->remote_mac, face->config.uri.mac, ETH_ALEN);
	port_describe_link(port_by_name(agent, face->config.uri.dev), spec);
}

const struct face_ops ether_ops = {
	.open = ether_open,
	.describe = ether_describe,
};
