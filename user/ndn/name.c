// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/ndn/name.h"

#include <errno.h>
#include <string.h>

int name_set(struct name_buf *name, struct span from)
{
	if (from.len > sizeof(name->data))
		return -ENAMETOOLONG;
	if (from.len)
		memmove(name->data, from.data, from.len);
	name->len = from.len;
	return 0;
}

static struct tlv_writer writer_after(struct name_buf *name)
{
	return (struct tlv_writer){ name->data, sizeof(name->data), name->len, false };
}

static int adopt(struct name_buf *name, const struct tlv_writer *w)
{
	name->len = w->len;
	return w->overflow ? -ENAMETOOLONG : 0;
}

int name_append(struct name_buf *name, uint32_t type, struct span value)
{
	struct tlv_writer w = writer_after(name);

	tlv_put(&w, type, value);
	return adopt(name, &w);
}

int name_append_number(struct name_buf *name, uint32_t type, uint64_t number)
{
	struct tlv_writer w = writer_after(name);

	tlv_put_nni(&w, type, number);
	return adopt(name, &w);
}

int name_count(struct span name)
{
	struct tlv_element component;
	int count = 0;

	for (; name.len; count++) {
		if (tlv_take(&name, &component) || component.type > UINT16_MAX)
			return -EBADMSG;
		if (component.type <= TLV_PARAMETERS_DIGEST &&
		    component.value.len != NDN_DIGEST_LEN)
			return -EBADMSG;
	}
	return count;
}

bool name_starts_with(struct span name, struct span prefix)
{
	return name.len >= prefix.len && span_equal((struct span){ name.data, prefix.len }, prefix);
}

int name_take_last(struct span *name, struct tlv_element *component)
{
	struct span rest = *name;

	do {
		if (tlv_take(&rest, component))
			return -ENOENT;
	} while (rest.len);
	name->len -= component->whole.len;
	return 0;
}

static bool take_number(int (*take)(struct span *, struct tlv_element *), struct span *name,
			uint32_t type, uint64_t *number)
{
	struct tlv_element component;
	struct span rest = *name;

	if (take(&rest, &component) || component.type != type ||
	    tlv_to_nni(component.value, number))
		return false;
	*name = rest;
	return true;
}

bool name_take_number(struct span *name, uint32_t type, uint64_t *number)
{
	return take_number(tlv_take, name, type, number);
}

bool name_take_last_number(struct span *name, uint32_t type, uint64_t *number)
{
	return take_number(name_take_last, name, type, number);
}
