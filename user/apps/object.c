// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/apps/object.h"

#include <errno.h>

#include "user/util/log.h"

int object_name_parse(struct name_buf *name, const char *uri)
{
	int err = name_from_uri(name, uri);

	if (err)
		return err;
	if (!name->len)
		return fail(-EINVAL, "the name needs at least one component, as in /example/data");
	if (name->len > NDN_NAME_MAX - OBJECT_SUFFIX_MAX)
		return fail(-EINVAL,
			    "the name has %zu bytes; at most %d leave room for what follows it",
			    name->len, NDN_NAME_MAX - OBJECT_SUFFIX_MAX);
	return 0;
}

struct span object_name(struct name_buf *name, struct span prefix, uint32_t type, struct span value)
{
	name_set(name, prefix);
	name_append(name, type, value);
	return name_span(name);
}

struct span object_segment_name(struct name_buf *name, struct span object, uint64_t segment)
{
	name_set(name, object);
	name_append_number(name, TLV_SEGMENT_COMPONENT, segment);
	return name_span(name);
}

bool object_suffix(struct span name, struct span prefix, struct span *suffix)
{
	if (!name_starts_with(name, prefix))
		return false;
	*suffix = (struct span){ name.data + prefix.len, name.len - prefix.len };
	return true;
}

bool object_segment_of(struct span name, struct span object, uint64_t *segment)
{
	return object_suffix(name, object, &name) &&
	       name_take_number(&name, TLV_SEGMENT_COMPONENT, segment) && !name.len;
}

bool object_data_damaged(const struct data *data)
{
	return data->signature_type == SIGNATURE_DIGEST_SHA256 && !data_digest_valid(data);
}
