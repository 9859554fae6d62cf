/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The table of settings. A row is both a flag of "run" and a key of the configuration file. */
#ifndef NDNXDP_AGENT_CONFIG_SETTINGS_H
#define NDNXDP_AGENT_CONFIG_SETTINGS_H

#include "user/agent/config.h"

enum setting_type {
	SETTING_SWITCH, /* bool */
	SETTING_NUMBER, /* uint64_t */
	SETTING_REAL,	/* double */
	SETTING_TEXT,	/* const char * */
	SETTING_PATH,	/* The same. In a file, it is relative to that file. */
	SETTING_LIST,	/* struct cli_list */
};

struct setting {
	const char *name;
	const char *value; /* Its placeholder in the help. */
	const char *help;
	enum setting_type type;
	size_t offset;	 /* In struct agent_config. */
	double min, max; /* A max of 0 means no limit. */
	int (*check)(const char *text);
	bool fixed; /* A reload cannot change it. */
};

extern const struct setting settings[]; /* Ends with an empty row. */

const struct setting *setting_find(const char *name);

/* Sets a value, or adds one to a list. Messages put "dashes" before the name. */
int setting_set(const struct setting *setting, struct agent_config *config, const char *text,
		const char *dashes);
bool setting_equal(const struct setting *setting, const struct agent_config *a,
		   const struct agent_config *b);

static inline void *setting_field(const struct setting *setting, const struct agent_config *config)
{
	return (char *)config + setting->offset;
}

/* Writes a row for each setting, which collects its values in "source". Returns how many. */
unsigned int settings_options(struct config_source *source, struct cli_option *options);

#endif
