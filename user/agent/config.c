// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/config.h"

#include <errno.h>
#include <stdio.h>

#include "user/datapath/scheme.h"
#include "user/util/log.h"

int config_set_mode(struct agent_config *config, const char *text)
{
	for (unsigned int mode = 0; mode < XDP_MODE_COUNT; mode++) {
		if (!strcmp(text, mode ? xdp_mode_names[mode] : "auto")) {
			config->mode = mode;
			return 0;
		}
	}
	return fail(-EINVAL, "unknown mode \"%s\"; use auto, native or generic", text);
}

int config_add_port(struct agent_config *config, const char *text)
{
	struct face_config port = { .uri.type = FACE_PORT }, *grown;
	const char *equals = strchr(text, '=');
	char dev[LOG_LINE_MAX / 4];
	int err;

	if (equals && !equals[1])
		return fail(-EINVAL, "\"%s\" names no neighbour; write IFACE or IFACE=NEIGHBOUR",
			    text);
	snprintf(dev, sizeof(dev), "%.*s", (int)strcspn(text, "="), text);
	err = face_uri_set_dev(&port.uri, dev)
		      ?: face_config_set(&port, NULL, equals ? equals + 1 : NULL);
	if (err)
		return err;
	for (unsigned int i = 0; i < config->port_count; i++)
		if (!strcmp(config->ports[i].uri.dev, dev))
			return fail(-EINVAL, "%s is given twice; name each interface once", dev);
	grown = reallocarray(config->ports, config->port_count + 1, sizeof(port));
	if (!grown)
		return fail(-ENOMEM, "out of memory for ports");
	config->ports = grown;
	config->ports[config->port_count++] = port;
	return 0;
}

int config_check(const struct agent_config *config)
{
	struct ndn_policy policy = { 0 };

	if (config->topology && !config->node)
		return fail(-EINVAL, "--topology needs --node, to say which node this router is");
	if (!config->topology && (config->node || config->topology_options.weight))
		return fail(-EINVAL, "--%s needs --topology", config->node ? "node" : "weight");
	if (config->scheme && scheme_parse(config->scheme, &policy))
		return -EINVAL;
	if (!config->topology && scheme_needs_topology(&policy))
		return fail(-EINVAL,
			    "scheme %s needs --topology and --node; lce works without them",
			    config->scheme);
	return 0;
}

void config_release(struct agent_config *config)
{
	free(config->ports);
	config->ports = NULL;
	config->port_count = 0;
}
