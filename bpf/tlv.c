// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/tlv.h"

/*
 * Only the shortest form of a number is legal. Insisting on it gives each name one spelling,
 * so names compare as bytes.
 */
static __always_inline enum ndn_reason number_read(struct work *w, __u32 *at, __u32 end,
						   __u32 *number)
{
	const __u8 *bytes = work_at(w, *at);
	__u32 least = 0;

	*number = bytes[0];
	*at += 1;
	if (*number == TLV_TWO_BYTES) {
		*number = swap16(load16(bytes + 1));
		*at += 2;
		least = TLV_TWO_BYTES;
	} else if (*number == TLV_FOUR_BYTES) {
		*number = swap32(load32(bytes + 1));
		*at += 4;
		least = 0x10000;
	} else if (*number == TLV_EIGHT_BYTES) {
		return *at > end ? NDN_TRUNCATED : NDN_BAD_TLV;
	}
	if (*at > end)
		return NDN_TRUNCATED;
	return *number < least ? NDN_BAD_TLV : NDN_OK;
}

NDN_GLOBAL int tlv_read_long(struct work *w, __u32 at, __u32 end)
{
	enum ndn_reason reason;
	__u32 type, len;

	if (!w)
		return NDN_INTERNAL;
	reason = number_read(w, &at, end, &type);
	if (reason)
		return reason;
	reason = number_read(w, &at, end, &len);
	if (reason)
		return reason;
	if (len > end - at)
		return NDN_TRUNCATED;
	w->element = (struct element){ .type = type, .at = at, .end = at + len };
	return type ? NDN_OK : NDN_BAD_TLV;
}
