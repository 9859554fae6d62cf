// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/config.h"

#include <errno.h>
#include <stdio.h>
#include <utlist.h>

#include "user/agent/config_file.h"
#include "user/agent/config_settings.h"
#include "user/coop/coop.h"
#include "user/datapath/cpu_steer.h"
#include "user/datapath/regions.h"
#include "user/datapath/rescue.h"
#include "user/datapath/scheme.h"
#include "user/util/text.h"

struct config_string {
	struct config_string *next;
	char bytes[];
};

const struct agent_config config_defaults = {
	.state = CLI_DEFAULT_STATE,
	.module = CONFIG_UNSET,
	.flood_rate = RESCUE_DEFAULT_FLOOD_RATE,
	.exchange_s = COOP_INTERVAL_DEFAULT_S,
	.prefetch_rate = COOP_PREFETCH_RATE_DEFAULT,
	.dead_interval_s = 1,
	.cache = CONFIG_UNSET,
	.on_demand_faces = 128,
	.on_demand_idle_s = 600,
};

int config_no_memory(void)
{
	return fail(-ENOMEM, "out of memory for the configuration");
}

static const void *bytes_keep(struct agent_config *config, const void *bytes, size_t len)
{
	struct config_string *string = malloc(sizeof(*string) + len);

	if (!string) {
		config_no_memory();
		return NULL;
	}
	LL_PREPEND(config->strings, string);
	return memcpy(string->bytes, bytes, len);
}

const char *config_keep(struct agent_config *config, const char *text)
{
	return bytes_keep(config, text, strlen(text) + 1);
}

int config_keep_prefix(struct agent_config *config, const char *uri, struct span *prefix)
{
	struct name_buf name;

	if (rib_prefix_parse(&name, uri))
		return -EINVAL;
	*prefix = (struct span){ bytes_keep(config, name.data, name.len), name.len };
	return prefix->data ? 0 : -ENOMEM;
}

void config_blame_line(const struct agent_config *config, unsigned int line)
{
	static char place[LOG_LINE_MAX / 2];

	snprintf(place, sizeof(place), "%s:%u", config->file ?: "", line);
	log_place(line ? place : NULL);
}

const char *config_blame(const struct agent_config *config, const char *setting)
{
	unsigned int line = config->lines[setting_find(setting) - settings];

	config_blame_line(config, line);
	return line ? "" : "--";
}

/* A list on the command line takes the place of the file's. */
static int flag_apply(struct agent_config *config, const struct config_source *source,
		      unsigned int row)
{
	const struct cli_list *values = &source->flags[row];
	const struct setting *setting = &settings[row];
	int err = 0;

	if (!values->count && !source->switches[row])
		return 0;
	config->lines[row] = 0;
	if (setting->type == SETTING_SWITCH)
		return setting_set(setting, config, "true", "--");
	if (setting->type == SETTING_LIST)
		((struct cli_list *)setting_field(setting, config))->count = 0;
	for (unsigned int i = 0; !err && i < values->count; i++)
		err = setting_set(setting, config, values->items[i], "--");
	return err;
}

static int flags_apply(struct agent_config *config, const struct config_source *source)
{
	int err = 0;

	config->state = source->state ?: config->state;
	for (unsigned int row = 0; !err && settings[row].name; row++)
		err = flag_apply(config, source, row);
	for (unsigned int i = 0; !err && i < source->port_count; i++)
		err = config_add_port(config, source->ports[i], 0);
	return err;
}

static int file_apply(struct agent_config *config, const struct config_source *source)
{
	int err = flag_apply(config, source, setting_find("config") - settings);
	char *bytes;
	size_t len;

	if (err || !config->file)
		return err;
	err = text_read_file(config->file, CONFIG_FILE_MAX, &bytes, &len);
	if (err)
		return err;
	err = config_file_parse(config, bytes, len, true);
	free(bytes);
	return err;
}

/* A fault of the command line is misuse, and one of the file is not. */
static int lacks(const struct agent_config *config, const char *setting, const char *value,
		 const char *other, const char *cure)
{
	const char *dashes = config_blame(config, setting);

	return fail(*dashes ? CLI_MISUSE : -EINVAL, "%s%s%s%s needs %s%s; %s", dashes, setting,
		    value ? " " : "", value ?: "", dashes, other, cure);
}

/* Checks how the settings go together. */
static int settings_check(const struct agent_config *config)
{
	struct ndn_policy policy = { 0 };

	if (config->scheme)
		scheme_parse(config->scheme, &policy);
	if (config->sit_prefixes.count > NDN_SIT_PREFIXES_MAX)
		return fail(-EINVAL,
			    "%ssit-prefix takes at most %d; name a shorter one that covers several",
			    config_blame(config, "sit-prefix"), NDN_SIT_PREFIXES_MAX);
	if (config->topology && !config->node)
		return lacks(config, "topology", NULL, "node", "say which node this router is");

	if (config->topology)
		return 0;
	if (config->node || config->topology_options.weight || config->communities)
		return lacks(config,
			     config->node	   ? "node"
			     : config->communities ? "communities"
						   : "weight",
			     NULL, "topology", "name the file that describes the network");
	if (scheme_needs_topology(&policy))
		return lacks(config, "scheme", config->scheme, "topology", "lce works without one");
	if (policy.scheme == NDN_SCHEME_EGO && !config->key_file)
		return lacks(config, "scheme", config->scheme, "key-file",
			     "with no topology, neighbours sign what they tell each other");
	if (policy.scheme == NDN_SCHEME_MODULARITY && config->module == CONFIG_UNSET)
		return lacks(config, "scheme", config->scheme, "module",
			     "with no topology, give each router its module's number");
	return 0;
}

static int config_derive(struct agent_config *config)
{
	for (unsigned int mode = 1; config->mode_name && mode < XDP_MODE_COUNT; mode++)
		if (!strcmp(config->mode_name, xdp_mode_names[mode]))
			config->mode = mode;
	config->try_nfd_socket = !strcmp(config->state, CLI_DEFAULT_STATE);
	config_blame(config, "region");
	if (regions_check(config->regions.items, config->regions.count))
		return -EINVAL;
	config_blame(config, "steer");
	if (config->steer && cpu_steer_parse(config->steer, &(struct ndn_steering){ 0 }))
		return -EINVAL;
	config_blame(config, "key-file");
	return config->key_file ? hmac_key_load(&config->key, config->key_file) : 0;
}

struct agent_config *config_new(void)
{
	struct agent_config *config = malloc(sizeof(*config));

	if (config)
		*config = config_defaults;
	else
		config_no_memory();
	return config;
}

int config_load(const struct config_source *source, struct agent_config **loaded)
{
	struct agent_config *config = config_new();
	int err = config ? file_apply(config, source) : -ENOMEM;

	if (!err && flags_apply(config, source))
		err = CLI_MISUSE;
	err = err ?: config_link_routes(config) ?: settings_check(config) ?: config_derive(config);
	log_place(NULL);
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
	free(config->faces);
	free(config->routes);
	free(config->strategies);
	free(config);
}
