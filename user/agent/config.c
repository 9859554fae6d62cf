// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/config.h"

#include <errno.h>
#include <stdio.h>
#include <utlist.h>

#include "user/agent/config_settings.h"
#include "user/datapath/rescue.h"
#include "user/datapath/scheme.h"
#include "user/util/log.h"

struct config_string {
	struct config_string *next;
	char text[];
};

static int no_memory(void)
{
	return fail(-ENOMEM, "out of memory for the configuration");
}

const char *config_keep(struct agent_config *config, const char *text)
{
	struct config_string *string = malloc(sizeof(*string) + strlen(text) + 1);

	if (!string) {
		no_memory();
		return NULL;
	}
	LL_PREPEND(config->strings, string);
	return memcpy(string->text, text, strlen(text) + 1);
}

/* Takes IFACE or IFACE=NEIGHBOUR. */
static int port_add(struct agent_config *config, const char *text)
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
		return no_memory();
	config->ports = grown;
	config->ports[config->port_count++] = port;
	return 0;
}

static int flags_apply(struct agent_config *config, const struct config_source *source)
{
	int err = 0;

	for (unsigned int row = 0; !err && settings[row].name; row++) {
		const struct cli_list *values = &source->flags[row];

		if (source->switches[row])
			err = setting_set(&settings[row], config, "true", "--");
		for (unsigned int i = 0; !err && i < values->count; i++)
			err = setting_set(&settings[row], config, values->items[i], "--");
	}
	for (unsigned int i = 0; !err && i < source->port_count; i++)
		err = port_add(config, source->ports[i]);
	return err;
}

/* Checks how the settings go together. */
static int config_check(const struct agent_config *config)
{
	struct ndn_policy policy = { 0 };

	if (config->topology && !config->node)
		return fail(-EINVAL, "--topology needs --node, to say which node this router is");
	if (!config->topology && (config->node || config->topology_options.weight))
		return fail(-EINVAL, "--%s needs --topology", config->node ? "node" : "weight");
	if (config->scheme)
		scheme_parse(config->scheme, &policy);
	if (!config->topology && scheme_needs_topology(&policy))
		return fail(-EINVAL,
			    "scheme %s needs --topology and --node; lce works without them",
			    config->scheme);
	return 0;
}

static int config_derive(struct agent_config *config)
{
	for (unsigned int mode = 1; config->mode_name && mode < XDP_MODE_COUNT; mode++)
		if (!strcmp(config->mode_name, xdp_mode_names[mode]))
			config->mode = mode;
	config->try_nfd_socket = !strcmp(config->state, CLI_DEFAULT_STATE);
	return config->key_file ? hmac_key_load(&config->key, config->key_file) : 0;
}

int config_load(const struct config_source *source, struct agent_config **loaded)
{
	struct agent_config *config = malloc(sizeof(*config));
	int err;

	if (!config)
		return no_memory();
	*config = (struct agent_config){
		.state = source->state,
		.module = CONFIG_UNSET,
		.flood_rate = RESCUE_DEFAULT_FLOOD_RATE,
		.dead_interval_s = 1,
		.cache = CONFIG_UNSET,
		.on_demand_faces = 128,
		.on_demand_idle_s = 600,
	};
	err = flags_apply(config, source) || config_check(config) ? CLI_MISUSE
								  : config_derive(config);
	if (err)
		config_free(config);
	else
		*loaded = config;
	return err;
}

void config_free(struct agent_config *config)
{
	struct config_string *string, *next;

	if (!config)
		return;
	LL_FOREACH_SAFE(config->strings, string, next)
		free(string);
	explicit_bzero(&config->key, sizeof(config->key));
	free(config->ports);
	free(config);
}
