// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/config_settings.h"

#include <inttypes.h>

#include "user/datapath/rescue.h"
#include "user/datapath/scheme.h"
#include "user/http/server.h"
#include "user/plan/communities.h"
#include "user/util/text.h"

static int check_scheme(const char *text)
{
	return scheme_parse(text, &(struct ndn_policy){ 0 });
}

static int check_rescue(const char *text)
{
	return rescue_parse(text, &(struct ndn_rescue){ 0 });
}

static int check_communities(const char *text)
{
	return communities_parse(text, &(struct community_request){ 0 });
}

static int check_prefix(const char *text)
{
	struct name_buf prefix;

	return rib_prefix_parse(&prefix, text);
}

static int check_mode(const char *text)
{
	if (!strcmp(text, "auto") || !strcmp(text, "native") || !strcmp(text, "generic"))
		return 0;
	return fail(-EINVAL, "unknown mode \"%s\"; use auto, native or generic", text);
}

#define FIELD(kind, member) .type = SETTING_##kind, .offset = offsetof(struct agent_config, member)

const struct setting settings[] = {
	{ "config", "FILE", "read settings, faces and routes from this YAML file; flags win",
	  FIELD(PATH, file) },
	{ "topology", "FILE", "take routes and centrality from this topology",
	  FIELD(PATH, topology) },
	{ "node", "NAME", "this router's node in the topology", FIELD(TEXT, node) },
	{ "scheme", "S", "caching scheme (default lce, or betw with a topology)",
	  FIELD(TEXT, scheme), .check = check_scheme },
	{ "communities", "METHOD[:COUNT]",
	  "how the topology is split into modules, as for \"plan\"", FIELD(TEXT, communities),
	  .check = check_communities },
	{ "module", "ID", "this router's module, in place of the topology's", FIELD(NUMBER, module),
	  .max = UINT32_MAX - 1 },
	{ "popularity", "FILE", "nice, cenc: the items' popularity, in place of measuring it",
	  FIELD(PATH, popularity) },
	{ "exchange", "SECONDS", "nice, cenc: time between two rounds of digests (default 1)",
	  FIELD(REAL, exchange_s), .min = 0.05, .max = 3600 },
	{ "prefetch-rate", "N", "cenc: prefetches a second (default 1000; 0: none)",
	  FIELD(NUMBER, prefetch_rate), .max = 100000 },
	{ "rescue", "R", "how to search once no route is left (default none)", FIELD(TEXT, rescue),
	  .check = check_rescue },
	{ "sit-prefix", "PREFIX", "keep SIT entries for items under this prefix; may be repeated",
	  FIELD(LIST, sit_prefixes), .check = check_prefix },
	{ "flood-rate", "N", "floods a second for each face (default 10000; 0: no limit)",
	  FIELD(NUMBER, flood_rate), .max = 1e9 },
	{ "dead-interval", "SECONDS",
	  "silence after which a neighbour is down (default 1; 0: never)",
	  FIELD(REAL, dead_interval_s), .max = 3600 },
	{ "cache", "PACKETS", "Content Store size (default: the node's cache=, or 65536)",
	  FIELD(NUMBER, cache), .max = TABLES_CACHE_MAX },
	{ "cache-large", "PACKETS",
	  "how many of those may exceed 2208 bytes (default: up to 65536)",
	  FIELD(NUMBER, cache_large), .min = 1, .max = TABLES_CACHE_MAX },
	{ "pit", "ENTRIES", "PIT size (default: as the cache, from 4096 to 65536)",
	  FIELD(NUMBER, pit), .min = 1, .max = TABLES_PIT_MAX },
	{ "fib", "PREFIXES", "FIB size (default 4096)", FIELD(NUMBER, fib), .min = 1,
	  .max = TABLES_FIB_MAX },
	{ "sit", "ITEMS", "SIT size (default 65536 with a --sit-prefix)", FIELD(NUMBER, sit),
	  .min = 1, .max = TABLES_CACHE_MAX },
	{ "hash-seed", "N", "a fixed seed in place of a secret one, for repeatable experiments",
	  FIELD(NUMBER, hash_seed), .min = 1, .fixed = true },
	{ "mode", "MODE", "XDP mode: auto (default), native or generic", FIELD(TEXT, mode_name),
	  .check = check_mode, .fixed = true },
	{ "steer", "CPULIST", "spread packets over these CPUs by name, like 0-3,8",
	  FIELD(TEXT, steer) },
	{ "region", "PREFIX",
	  "a name of this router's region, for forwarding hints; may be repeated",
	  FIELD(LIST, regions), .check = check_prefix },
	{ "udp-port", "PORT", "local port of UDP faces (default 6363)", FIELD(NUMBER, udp_port),
	  .min = 1, .max = UINT16_MAX, .fixed = true },
	{ "tcp-port", "PORT", "accept TCP faces on this port", FIELD(NUMBER, tcp_port), .min = 1,
	  .max = UINT16_MAX, .fixed = true },
	{ "udp-multicast", NULL, "give each port a UDP multicast face",
	  FIELD(SWITCH, udp_multicast), .fixed = true },
	{ "on-demand-faces", "N", "most faces that peers may open by sending to us (default 128)",
	  FIELD(NUMBER, on_demand_faces), .max = NDN_FACES_MAX },
	{ "on-demand-idle", "SECONDS", "silence after which such a face is closed (default 600)",
	  FIELD(NUMBER, on_demand_idle_s), .min = 1, .max = 1e9 },
	{ "admin-group", "NAME", "its members may manage the router over the applications' socket",
	  FIELD(TEXT, admin_group) },
	{ "socket", "PATH", "socket for applications; STATE/ndn.sock always leads to it",
	  FIELD(PATH, socket), .fixed = true },
	{ "http", "ADDR:PORT", "serve metrics and a status page here", FIELD(TEXT, http),
	  .check = http_address_check, .fixed = true },
	{ "key-file", "FILE", "the key that agents share, to sign what they tell each other",
	  FIELD(PATH, key_file) },
	{ "weight", "ATTRIBUTE", "paths add up delay, weight or another link attribute, not hops",
	  FIELD(TEXT, topology_options.weight) },
	{ "largest", NULL, "keep only the topology's largest connected part",
	  FIELD(SWITCH, topology_options.largest) },
	{ "connected", NULL, "draw a generated topology until it is connected",
	  FIELD(SWITCH, topology_options.connected) },
	{ "graph-seed", "N", "seed of a generated topology (default 0)",
	  FIELD(NUMBER, topology_options.seed) },
	{ "merge-locations", NULL, "make one node of each location in a Rocketfuel .cch map",
	  FIELD(SWITCH, topology_options.merge_locations) },
	{ "format", "FORMAT", "minindn, graphml, gml, cch, intra or edges (default: by content)",
	  FIELD(TEXT, topology_options.format) },
	{ "encoding", "NAME", "encoding of a topology that is not Unicode, like windows-1252",
	  FIELD(TEXT, topology_options.encoding) },
	{ 0 },
};
_Static_assert(ARRAY_SIZE(settings) <= SETTINGS_MAX, "a command line has room for every setting");

const struct setting *setting_find(const char *name)
{
	for (const struct setting *setting = settings; setting->name; setting++)
		if (!strcmp(setting->name, name))
			return setting;
	return NULL;
}

static int set_number(const struct setting *s, uint64_t *field, const char *text,
		      const char *dashes)
{
	uint64_t min = (uint64_t)s->min, max = s->max ? (uint64_t)s->max : UINT64_MAX;

	if (!parse_u64(text, min, max, field))
		return 0;
	return fail(-EINVAL, "%s%s is \"%s\"; expected a whole number from %" PRIu64 " to %" PRIu64,
		    dashes, s->name, text, min, max);
}

static int set_real(const struct setting *s, double *field, const char *text, const char *dashes)
{
	if (!parse_double(text, s->min, s->max, field))
		return 0;
	return fail(-EINVAL, "%s%s is \"%s\"; expected a number from %g to %g", dashes, s->name,
		    text, s->min, s->max);
}

static int set_switch(const struct setting *s, bool *field, const char *text)
{
	*field = text_is_one_of(text, "true|yes|on");
	if (*field || text_is_one_of(text, "false|no|off"))
		return 0;
	return fail(-EINVAL, "%s is \"%s\"; expected true or false", s->name, text);
}

int setting_set(const struct setting *setting, struct agent_config *config, const char *text,
		const char *dashes)
{
	void *field = setting_field(setting, config);
	struct cli_list *list = field;

	if (setting->check && setting->check(text))
		return -EINVAL;
	if (setting->type == SETTING_SWITCH)
		return set_switch(setting, field, text);
	if (setting->type == SETTING_NUMBER)
		return set_number(setting, field, text, dashes);
	if (setting->type == SETTING_REAL)
		return set_real(setting, field, text, dashes);
	text = config_keep(config, text);
	if (!text)
		return -ENOMEM;
	if (setting->type != SETTING_LIST)
		*(const char **)field = text;
	else if (list->count < CLI_LIST_MAX)
		list->items[list->count++] = text;
	else
		return fail(-EINVAL, "%s%s takes at most %d values", dashes, setting->name,
			    CLI_LIST_MAX);
	return 0;
}

static bool texts_equal(const char *const *a, const char *const *b, unsigned int count)
{
	while (count--)
		if (strcmp(a[count] ?: "", b[count] ?: "") != 0)
			return false;
	return true;
}

bool setting_equal(const struct setting *setting, const struct agent_config *a,
		   const struct agent_config *b)
{
	const void *x = setting_field(setting, a), *y = setting_field(setting, b);
	const struct cli_list *list_x = x, *list_y = y;

	switch (setting->type) {
	case SETTING_SWITCH:
		return *(const bool *)x == *(const bool *)y;
	case SETTING_NUMBER:
		return *(const uint64_t *)x == *(const uint64_t *)y;
	case SETTING_REAL:
		return *(const double *)x == *(const double *)y;
	case SETTING_LIST:
		return list_x->count == list_y->count &&
		       texts_equal(list_x->items, list_y->items, list_x->count);
	default:
		return texts_equal(x, y, 1);
	}
}

unsigned int settings_options(struct config_source *source, struct cli_option *options)
{
	unsigned int row;

	for (row = 0; settings[row].name; row++) {
		const struct setting *s = &settings[row];

		options[row] =
			(struct cli_option){ .name = s->name, .value = s->value, .help = s->help };
		if (s->type == SETTING_SWITCH)
			options[row].flag = &source->switches[row];
		else
			options[row].list = &source->flags[row];
	}
	return row;
}
