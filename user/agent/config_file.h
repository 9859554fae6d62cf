/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads the YAML configuration file. A fault is reported with its line and column. */
#ifndef NDNXDP_AGENT_CONFIG_FILE_H
#define NDNXDP_AGENT_CONFIG_FILE_H

#include "user/agent/config.h"

#define CONFIG_FILE_MAX (32 << 20) /* Bytes. */

/*
 * Adds a file's bytes to a config, whose "file" names them. It touches nothing else, unless
 * "resolve" lets it look up host names.
 */
int config_file_parse(struct agent_config *config, const void *bytes, size_t len, bool resolve);

#endif
