// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/face_record.h"

void face_record_put(FILE *file, const struct face_config *config)
{
	record_put_text(file, "uri", FACE_URI(&config->uri));
	record_put_text(file, "name", config->name);
	record_put_text(file, "neighbour", config->neighbour);
}

int face_record_get(struct record *record, struct face_config *config)
{
	return face_uri_parse(&config->uri, record_text(record, "uri"), false)
		       ?: face_config_set(config, record_text(record, "name"),
					  record_text(record, "neighbour"));
}

bool face_outlives_agent(const struct face_config *config)
{
	return config->uri.type != FACE_APP;
}
