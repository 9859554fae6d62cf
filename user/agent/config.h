/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Everything that a router is told by its flags and its file. Errors that are returned are
 * reported. */
#ifndef NDNXDP_AGENT_CONFIG_H
#define NDNXDP_AGENT_CONFIG_H

#include "user/agent/hmac.h"
#include "user/agent/router.h"
#include "user/cli/cli.h"

#define CONFIG_UNSET UINT64_MAX /* For numbers that may be 0. */
#define SETTINGS_MAX 48

/* It owns its strings. NULL and 0 ask for the default. See the table in config_settings.c. */
struct agent_config {
	const char *state;
	const char *file;

	const char *topology;
	struct topology_options topology_options;
	const char *node;
	const char *scheme;
	const char *communities;
	uint64_t module; /* Or CONFIG_UNSET. */
	const char *popularity;
	uint64_t copies;
	double epoch_s;

	const char *rescue;
	struct cli_list sit_prefixes;
	uint64_t flood_rate;
	double dead_interval_s;

	uint64_t cache; /* Or CONFIG_UNSET. */
	uint64_t cache_large, pit, fib, sit;
	uint64_t hash_seed;

	const char *mode_name;
	const char *steer;
	struct cli_list regions;
	uint64_t udp_port, tcp_port;
	bool udp_multicast;
	uint64_t on_demand_faces, on_demand_idle_s;
	const char *admin_group;
	const char *socket;
	const char *http;
	const char *key_file;

	/* The rest follows from the above, or from the arguments. */
	enum xdp_mode mode;
	struct hmac_key key;
	bool try_nfd_socket; /* With no socket given, takes NFD's if that is free. */
	struct face_config *ports;
	unsigned int port_count;
	struct config_string *strings;
};

/* A command line, which must last: a reload reads it again. */
struct config_source {
	const char *state;
	struct cli_list flags[SETTINGS_MAX]; /* The values given, by row of the table. */
	bool switches[SETTINGS_MAX];
	char *const *ports;
	unsigned int port_count;
};

/* Returns CLI_MISUSE for a fault of the command line. */
int config_load(const struct config_source *source, struct agent_config **config);
void config_free(struct agent_config *config);

/* A copy that lasts as long as the config. NULL is reported. */
const char *config_keep(struct agent_config *config, const char *text);

#endif
