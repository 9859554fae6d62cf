/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Names. A name is the value of a Name element: its components, one after another. */
#ifndef NDNXDP_NDN_NAME_H
#define NDNXDP_NDN_NAME_H

#include "include/limits.h"
#include "user/ndn/tlv.h"

/* Holds the URI of any name of NDN_NAME_MAX bytes. */
#define NAME_URI_MAX (4 * NDN_NAME_MAX + 2)

/* A name that owns its bytes. */
struct name_buf {
	size_t len;
	uint8_t data[NDN_NAME_MAX];
};

static inline struct span name_span(const struct name_buf *name)
{
	return (struct span){ name->data, name->len };
}

/* These return -ENAMETOOLONG, unreported, and leave the name alone if the result does not fit. */
int name_set(struct name_buf *name, struct span from);
int name_append(struct name_buf *name, uint32_t type, struct span value);
int name_append_number(struct name_buf *name, uint32_t type, uint64_t number);

/* The number of components, or -EBADMSG if the bytes are no name. */
int name_count(struct span name);

/* A name is also a prefix of itself. */
bool name_starts_with(struct span name, struct span prefix);

/* Takes the last component off a name. Returns -ENOENT if it has none. */
int name_take_last(struct span *name, struct tlv_element *component);

/* Each takes the first or last component off a name if it is a number of this type. */
bool name_take_number(struct span *name, uint32_t type, uint64_t *number);
bool name_take_last_number(struct span *name, uint32_t type, uint64_t *number);

/* Reads a URI such as /video/a%20b/v=7/seg=0. Returns 0, or -EINVAL after reporting the fault. */
int name_from_uri(struct name_buf *name, const char *uri);

/* The same for callers that do the reporting. Returns the fault, or NULL. */
const char *name_read_uri(struct name_buf *name, const char *uri);

/* Writes the URI, which is printable ASCII, cut to "size" if need be. Returns "uri". */
const char *name_to_uri(struct span name, char *uri, size_t size);

/* The URI in a buffer that lasts to the end of the enclosing block, for messages. */
#define NAME_URI(name) name_to_uri(name, (char[NAME_URI_MAX]){ 0 }, NAME_URI_MAX)

#endif
