// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/regions.h"

#include <errno.h>
#include <string.h>

#include "user/util/log.h"

/* A hint leads to a region if it is a prefix of its name, so every prefix is listed. */
static int prefixes_list(const struct tables *tables, const char *const *uris, unsigned int count,
			 __u64 hashes[NDN_REGION_PREFIXES_MAX])
{
	unsigned int listed = 0;

	for (unsigned int i = 0; i < count; i++) {
		struct tlv_element component;
		struct name_buf name;
		struct span rest;

		if (name_from_uri(&name, uris[i]))
			return -EINVAL;
		rest = name_span(&name);
		while (!tlv_take(&rest, &component)) {
			if (listed == NDN_REGION_PREFIXES_MAX)
				return fail(
					-E2BIG,
					"the regions have more than %d components in all; name fewer",
					NDN_REGION_PREFIXES_MAX);
			hashes[listed++] =
				tables ? tables_hash_name(tables, name.data, name.len - rest.len)
				       : 0;
		}
	}
	return 0;
}

int regions_check(const char *const *uris, unsigned int count)
{
	__u64 hashes[NDN_REGION_PREFIXES_MAX];

	return prefixes_list(NULL, uris, count, hashes);
}

int regions_set(struct tables *tables, const char *const *uris, unsigned int count)
{
	__u64 hashes[NDN_REGION_PREFIXES_MAX] = { 0 };
	int err = prefixes_list(tables, uris, count, hashes);

	if (!err)
		memcpy(tables->settings->regions, hashes, sizeof(hashes));
	return err;
}
