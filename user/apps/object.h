/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How a file travels as named data, in the manner of ndn-tools:
 *
 *	PREFIX/v=V/seg=N			its segments
 *	PREFIX/32=metadata/v=V/seg=0	holds the name PREFIX/v=V
 *	PREFIX/ping/...			shows that the producer is there
 */
#ifndef NDNXDP_APPS_OBJECT_H
#define NDNXDP_APPS_OBJECT_H

#include "user/ndn/packet.h"

#define OBJECT_METADATA SPAN_LITERAL("metadata")
#define OBJECT_PING SPAN_LITERAL("ping")

/* The most that is added to a prefix: the keyword, a version and a segment number. */
#define OBJECT_SUFFIX_MAX 32

/* Reads a name that has at least one component, and room for the above. Reports a fault. */
int object_name_parse(struct name_buf *name, const char *uri);

/* The prefix followed by one component. */
struct span object_name(struct name_buf *name, struct span prefix, uint32_t type,
			struct span value);
struct span object_segment_name(struct name_buf *name, struct span object, uint64_t segment);

/* Whether a name starts with a prefix, and if so what follows it. */
bool object_suffix(struct span name, struct span prefix, struct span *suffix);

/* Whether a name is exactly that of one of the object's segments. */
bool object_segment_of(struct span name, struct span object, uint64_t *segment);

/* Whether a Data has a SHA-256 digest for a signature, and the digest is wrong. */
bool object_data_damaged(const struct data *data);

#endif
