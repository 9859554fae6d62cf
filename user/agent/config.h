/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Everything that a router is told by its flags and its file. Errors that are returned are
 * reported. */
#ifndef NDNXDP_AGENT_CONFIG_H
#define NDNXDP_AGENT_CONFIG_H

#include "user/agent/hmac.h"
#include "user/agent/router.h"
#include "user/cli/cli.h"

#define CONFIG_UNSET UINT64_MAX /* For numbers that may be 0. */
#define SETTINGS_MAX 64
#define CONFIG_FACES_MAX (NDN_FACES_MAX - 2)
#define CONFIG_STRATEGIES_MAX 4096

/* A line of 0 stands for the command line. */
struct config_face {
	struct face_config face;
	unsigned int line;
	bool argument; /* The command line names it, whether or not the file does. */
};

struct config_route {
	struct span prefix;
	const char *face_name;
	uint64_t cost;
	unsigned int face; /* An index into the config's faces. */
	unsigned int line;
};

struct config_strategy {
	struct span prefix;
	enum rib_strategy choice;
	unsigned int line;
};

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
	double exchange_s;
	uint64_t prefetch_rate;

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
	struct config_face *faces;
	struct config_route *routes; /* By prefix. */
	struct config_strategy *strategies;
	size_t face_count, route_count, strategy_count;
	unsigned int lines[SETTINGS_MAX]; /* Where the file set each row of the table, or 0. */
	struct config_string *strings;
};

/* A command line, which must last: a reload reads it again. */
struct config_source {
	const char *state;		     /* NULL if not given. */
	struct cli_list flags[SETTINGS_MAX]; /* The values given, by row of the table. */
	bool switches[SETTINGS_MAX];
	char *const *ports;
	unsigned int port_count;
};

extern const struct agent_config config_defaults;

/* The defaults alone. NULL is reported. */
struct agent_config *config_new(void);

/* Returns CLI_MISUSE for a fault of the command line. */
int config_load(const struct config_source *source, struct agent_config **config);
void config_free(struct agent_config *config);

/* All that differs from the defaults, in the form of the file. */
json_t *config_json(const struct agent_config *config);

/*
 * Until log_place(NULL), errors name the line of the file that a setting came from, if it did.
 * Returns what to put before the setting's name: "--" for a flag.
 */
const char *config_blame(const struct agent_config *config, const char *setting);
void config_blame_line(const struct agent_config *config, unsigned int line);

const struct config_strategy *config_find_strategy(const struct agent_config *config,
						   struct span prefix);

/* The rest is for those who fill a config. */

/* These make copies that last as long as the config. NULL is reported. */
const char *config_keep(struct agent_config *config, const char *text);
int config_keep_prefix(struct agent_config *config, const char *uri, struct span *prefix);

/* Takes IFACE or IFACE=NEIGHBOUR. */
int config_add_port(struct agent_config *config, const char *text, unsigned int line);
int config_add_face(struct agent_config *config, const struct face_config *face, unsigned int line);
int config_add_route(struct agent_config *config, const struct config_route *route);
int config_add_strategy(struct agent_config *config, const struct config_strategy *strategy);

/* Finds each route's face, once all faces are in. */
int config_link_routes(struct agent_config *config);

int config_no_memory(void);

#endif
