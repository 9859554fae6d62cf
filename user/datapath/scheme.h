/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Caching schemes by name. */
#ifndef NDNXDP_DATAPATH_SCHEME_H
#define NDNXDP_DATAPATH_SCHEME_H

#include <stdbool.h>
#include <stddef.h>

#include "include/policy.h"

#define SCHEME_TEXT_MAX 48
#define SCHEME_NAMES \
	"lce, betw, ego, random, prob:P, lcd, frequency, modularity, nice, cenc or none"
#define SCHEME_COPIES_MAX 64

/*
 * Sets the scheme and its parameters, and leaves the centralities and the module. Reports bad text.
 *
 *	betw, ego	[:top=K] or [:above=CENTRALITY]
 *	prob:P
 *	frequency	[:WINDOW]
 *	nice		[:copies=K] [:lru]
 *	cenc		[:wl] [:lru] or [:fifo]
 *	any		[:no-cache] at the end
 */
int scheme_parse(const char *text, struct ndn_policy *policy);
const char *scheme_format(const struct ndn_policy *policy, char text[SCHEME_TEXT_MAX]);
bool scheme_needs_topology(const struct ndn_policy *policy);

/* Whether it needs agents that exchange demand and holdings. */
bool scheme_cooperates(const struct ndn_policy *policy);

#endif
