/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads and writes TLV elements in the work buffer. */
#ifndef NDNXDP_BPF_TLV_H
#define NDNXDP_BPF_TLV_H

#include "bpf/work.h"

/* Any element, into w->element. */
int tlv_read_long(struct work *w, __u32 at, __u32 end);

/* Reads the length at "at" in its two usual forms. Says whether it did, and the value fits. */
static __always_inline bool length_skim(const __u8 *bytes, __u32 at, __u32 end,
					struct element *element)
{
	__u32 len = bytes[0];

	element->at = at + 1;
	if (len >= TLV_TWO_BYTES) {
		if (len != TLV_TWO_BYTES)
			return false;
		len = swap16(load16(bytes + 1));
		if (len < TLV_TWO_BYTES)
			return false;
		element->at = at + 3;
	}
	element->end = element->at + len;
	return element->end <= end;
}

/* Reads the element at "at", which must not run past "end". */
static __always_inline enum ndn_reason element_read(struct work *w, __u32 at, __u32 end,
						    struct element *element)
{
	const __u8 *bytes = work_at(w, at);
	enum ndn_reason reason;

	element->type = bytes[0];
	if (element->type - 1 < TLV_TWO_BYTES - 1 && length_skim(bytes + 1, at + 1, end, element))
		return NDN_OK;
	reason = tlv_read_long(w, at, end);
	*element = w->element;
	return reason;
}

/*
 * Reads the element at "at" if it is sound and has the expected type, of one byte. Parsers try the
 * usual fields in their order like this, and leave the rest, and every fault, to a loop.
 */
static __always_inline bool element_expect(struct work *w, __u32 at, __u32 end, const __u8 type,
					   struct element *element)
{
	const __u8 *bytes = work_at(w, at);

	element->type = type;
	return bytes[0] == type && length_skim(bytes + 1, at + 1, end, element);
}

/* Reads the element at the cursor and moves past it. */
static __always_inline enum ndn_reason element_next(struct work *w, __u32 end,
						    struct element *element)
{
	enum ndn_reason reason = element_read(w, READ_ONCE(w->cursor), end, element);

	WRITE_ONCE(w->cursor, element->end);
	return reason;
}

static __always_inline __u32 element_len(const struct element *element)
{
	return element->end - element->at;
}

/* Reads a non-negative integer, which has 1, 2, 4 or 8 bytes. */
static __always_inline bool element_integer(struct work *w, const struct element *element,
					    __u64 *value)
{
	__u32 len = element_len(element);

	if (len > 8 || !((1 << 1 | 1 << 2 | 1 << 4 | 1 << 8) >> len & 1))
		return false;
	*value = swap64(load64(work_at(w, element->at))) >> (64 - 8 * len);
	return true;
}

/* Whether an unknown or misplaced element makes its packet invalid. */
static __always_inline bool element_is_critical(const struct element *element)
{
	return element->type <= 31 || element->type & 1;
}

/* Writes a number below 65536 so that it ends at "end". Returns its length. */
static __always_inline __u32 number_write(__u8 *end, __u32 number)
{
	end[-1] = number;
	if (number < TLV_TWO_BYTES)
		return 1;
	end[-2] = number >> 8;
	end[-3] = TLV_TWO_BYTES;
	return 3;
}

/* Writes a type and a length ahead of a value. Returns their length. */
static __always_inline __u32 header_write(__u8 *value, __u32 type, __u32 len)
{
	__u32 used = number_write(value, len);

	return used + number_write(value - used, type);
}

#endif
