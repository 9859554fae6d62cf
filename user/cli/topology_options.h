/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The options of every command that loads a topology. */
#ifndef NDNXDP_CLI_TOPOLOGY_OPTIONS_H
#define NDNXDP_CLI_TOPOLOGY_OPTIONS_H

#include "user/cli/cli.h"
#include "user/plan/topology.h"

/* Rows for a table of struct cli_option, which fill a static struct topology_options. */
/* clang-format off */
#define CLI_TOPOLOGY_OPTIONS(to) \
	{ "weight", "ATTRIBUTE", "paths add up delay, weight or another link attribute, not hops", \
	  .text = &(to).weight }, \
	{ "largest", NULL, "keep only the largest connected part", .flag = &(to).largest }, \
	{ "connected", NULL, "draw a generated topology until it is connected", \
	  .flag = &(to).connected }, \
	{ "graph-seed", "N", "seed of a generated topology (default 0)", .number = &(to).seed }, \
	{ "merge-locations", NULL, "make one node of each location in a Rocketfuel .cch map", \
	  .flag = &(to).merge_locations }, \
	{ "format", "FORMAT", "minindn, graphml, gml, cch, intra or edges (default: by content)", \
	  .text = &(to).format }, \
	{ "encoding", "NAME", "encoding of a file that is not Unicode, like windows-1252", \
	  .text = &(to).encoding }
/* clang-format on */

#endif
