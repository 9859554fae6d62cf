/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads and writes TLV elements in the caller's buffers. Nothing here allocates or reports. */
#ifndef NDNXDP_NDN_TLV_H
#define NDNXDP_NDN_TLV_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "include/wire.h"

/* Bytes that belong to someone else. For an optional field, NULL data means "absent". */
struct span {
	const uint8_t *data;
	size_t len;
};

/* The bytes of a string literal, without its terminator. */
#define SPAN_LITERAL(text) ((struct span){ (const uint8_t *)"" text, sizeof(text) - 1 })

struct span span_of_text(const char *text);
bool span_equal(struct span a, struct span b);

struct tlv_element {
	uint32_t type;
	struct span value;
	struct span whole; /* With type and length. */
};

/*
 * Takes the first element off "input". Returns -EAGAIN if the input ends before the element
 * does, and -EBADMSG for a type or length that is illegal or not in its shortest form.
 */
int tlv_take(struct span *input, struct tlv_element *element);

/* Finds the first element of a type. Returns -ENOENT or -EBADMSG otherwise. */
int tlv_search(struct span input, uint32_t type, struct span *value);

/* Reads a NonNegativeInteger. Returns 0 or -EBADMSG. */
int tlv_to_nni(struct span value, uint64_t *number);

/* Whether an unknown or misplaced element of this type spoils its packet. */
bool tlv_type_critical(uint32_t type);

/* A write that does not fit sets "overflow" and is left out, as are all after it. */
struct tlv_writer {
	uint8_t *data;
	size_t size, len;
	bool overflow;
};

#define TLV_WRITER(array) ((struct tlv_writer){ .data = (array), .size = sizeof(array) })

static inline struct span tlv_written(const struct tlv_writer *w)
{
	return (struct span){ w->data, w->len };
}

/* The length written, or -EMSGSIZE after an overflow. */
int tlv_finish(const struct tlv_writer *w);

void tlv_put_raw(struct tlv_writer *w, struct span bytes);
void tlv_put(struct tlv_writer *w, uint32_t type, struct span value);
void tlv_put_empty(struct tlv_writer *w, uint32_t type);
void tlv_put_nni(struct tlv_writer *w, uint32_t type, uint64_t number);
/* Writes the low "width" bytes of a number, for fields of a fixed size. */
void tlv_put_fixed(struct tlv_writer *w, uint32_t type, uint64_t number, size_t width);

/*
 * Opens a nested element, which tlv_close() ends when given the result. The value will have
 * "at_least" bytes; 0 is always right, but a long value must then be moved on closing.
 */
size_t tlv_open(struct tlv_writer *w, uint32_t type, size_t at_least);
void tlv_close(struct tlv_writer *w, size_t opened);

#endif
