/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Everything that a router is told at its start, as plain values that can be compared. */
#ifndef NDNXDP_AGENT_CONFIG_H
#define NDNXDP_AGENT_CONFIG_H

#include "user/agent/router.h"

#define CONFIG_CACHE_UNSET UINT64_MAX

/* Strings are borrowed. NULL and 0 ask for the default. */
struct agent_config {
	const char *state;
	const char *topology;
	struct topology_options topology_options;
	const char *node;
	const char *scheme;
	uint64_t cache; /* Or CONFIG_CACHE_UNSET, since 0 is a size. */
	uint64_t cache_large, pit, fib;
	uint64_t hash_seed;
	enum xdp_mode mode;
	uint64_t udp_port;
	const char *socket;
	bool try_nfd_socket; /* With no socket given, takes NFD's if that is free. */
	struct face_config *ports;
	unsigned int port_count;
};

/* These report what is wrong with the words that they are given. */
int config_set_mode(struct agent_config *config, const char *text);

/* Takes IFACE or IFACE=NEIGHBOUR. */
int config_add_port(struct agent_config *config, const char *text);

/* Checks what can be checked without looking at a file or the system. */
int config_check(const struct agent_config *config);

void config_release(struct agent_config *config);

#endif
