// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/rescue.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "user/util/log.h"

static const char *const names[] = {
	[NDN_RESCUE_NONE] = "none",
	[NDN_RESCUE_FLOOD] = "flood:",
	[NDN_RESCUE_SIT] = "sit:",
	[NDN_RESCUE_SIT_ALL] = "sit-all:",
};

int rescue_parse(const char *text, struct ndn_rescue *rescue)
{
	for (unsigned int mode = 0; mode < ARRAY_SIZE(names); mode++) {
		size_t len = strlen(names[mode]);
		uint64_t scope = mode ? NDN_RESCUE_SCOPE_MAX : 0;

		if (strncmp(text, names[mode], len) != 0 || (!mode && text[len]))
			continue;
		if (mode && strcmp(text + len, "inf") != 0 &&
		    parse_u64(text + len, 0, NDN_RESCUE_SCOPE_MAX, &scope))
			return fail(-EINVAL, "bad scope in \"%s\"; expected 0 to %d links, or inf",
				    text, NDN_RESCUE_SCOPE_MAX);
		rescue->mode = mode;
		rescue->scope = scope;
		return 0;
	}
	return fail(-EINVAL, "unknown rescue \"%s\"; use " RESCUE_NAMES, text);
}

const char *rescue_format(const struct ndn_rescue *rescue, char text[RESCUE_TEXT_MAX])
{
	const char *name = names[rescue->mode % ARRAY_SIZE(names)];

	if (rescue->mode && rescue->scope < NDN_RESCUE_SCOPE_MAX)
		snprintf(text, RESCUE_TEXT_MAX, "%s%u", name, rescue->scope);
	else
		snprintf(text, RESCUE_TEXT_MAX, "%s%s", name, rescue->mode ? "inf" : "");
	return text;
}

void rescue_set_flood_rate(struct ndn_rescue *rescue, uint32_t per_second)
{
	rescue->flood_interval_ns = per_second ? 1000000000 / per_second : 0;
	rescue->flood_burst_ns = rescue->flood_interval_ns * MAX(per_second / 10, 1);
}

int rescue_add_prefix(struct ndn_rescue *rescue, const struct tables *tables, struct span prefix)
{
	if (rescue->prefix_count == NDN_SIT_PREFIXES_MAX)
		return fail(-ENOSPC,
			    "more than %d SIT prefixes; name a shorter one that covers several",
			    NDN_SIT_PREFIXES_MAX);
	rescue->prefixes[rescue->prefix_count++] = (struct ndn_sit_prefix){
		.hash = tables_hash_name(tables, prefix.data, prefix.len),
		.len = prefix.len,
	};
	return 0;
}
