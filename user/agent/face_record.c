// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/face_record.h"

#include <errno.h>

#include "user/util/log.h"

void face_record_put(FILE *file, const struct face_config *config)
{
	record_put_text(file, "uri", FACE_URI(&config->uri));
	record_put_text(file, "name", config->name);
	record_put_text(file, "neighbour", config->neighbour);
	record_put_number(file, "mtu", config->mtu);
	record_put_number(file, "persistency", config->persistency);
	record_put_number(file, "automatic", config->automatic);
}

static int mtu_get(const char *text, struct face_config *config)
{
	uint64_t mtu = FACE_MTU_AUTO;

	if (!*text)
		return 0;
	if (strcmp(text, "auto") != 0 && parse_u64(text, 0, FACE_MTU_AUTO, &mtu))
		return fail(-EINVAL, "the MTU is \"%.40s\"; give a number of bytes, or auto", text);
	return face_config_set_mtu(config, mtu);
}

int face_record_get(struct record *record, struct face_config *config)
{
	int err = face_uri_parse(&config->uri, record_text(record, "uri"), false);

	config->persistency = record_number(record, "persistency", FACE_PERMANENT);
	config->automatic = record_number(record, "automatic", 1);
	err = err
		      ?: face_config_set(config, record_text(record, "name"),
					 record_text(record, "neighbour"));
	return err ?: mtu_get(record_text(record, "mtu"), config);
}

bool face_outlives_agent(const struct face_config *config)
{
	return config->uri.type != FACE_APP &&
	       !(config->uri.type == FACE_TCP && config->persistency == FACE_ON_DEMAND);
}
