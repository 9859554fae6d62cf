// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/ndn/split.h"

#include "user/ndn/message.h"

/* The link headers that are not about fragments, which by their types come after those. */
static struct span other_headers(struct span wire)
{
	struct tlv_element outer, field;
	struct span headers = { wire.data, 0 };

	if (tlv_take(&wire, &outer) || outer.type != LP_PACKET)
		return headers;
	while (!tlv_take(&outer.value, &field) && field.type > LP_FRAGMENT) {
		if (!headers.len)
			headers.data = field.whole.data;
		if (field.type > LP_FRAG_COUNT)
			headers.len += field.whole.len;
	}
	return headers;
}

static void put_type_and_length(struct tlv_writer *w, uint8_t type, size_t len)
{
	const uint8_t brief[] = { type, len }, wide[] = { type, TLV_TWO_BYTES, len >> 8, len };

	tlv_put_raw(w, len < TLV_TWO_BYTES ? (struct span){ brief, sizeof(brief) }
					   : (struct span){ wide, sizeof(wide) });
}

static bool piece_write(struct split_piece *piece, uint64_t sequence, unsigned int index,
			struct span headers, struct span slice)
{
	uint8_t buffer[SPLIT_HEAD_MAX];
	struct tlv_writer fields = TLV_WRITER(buffer), head = TLV_WRITER(piece->head);

	tlv_put_fixed(&fields, LP_SEQUENCE, sequence + index, LP_SEQUENCE_LEN);
	tlv_put_nni(&fields, LP_FRAG_INDEX, index);
	tlv_put_nni(&fields, LP_FRAG_COUNT, 2);
	tlv_put_raw(&fields, headers);
	put_type_and_length(&fields, LP_FRAGMENT, slice.len);
	put_type_and_length(&head, LP_PACKET, fields.len + slice.len);
	tlv_put_raw(&head, tlv_written(&fields));
	piece->head_len = head.len;
	piece->slice = slice;
	return !fields.overflow && !head.overflow;
}

bool split_packet(struct span wire, uint64_t sequence, struct split_piece pieces[2])
{
	struct link_headers link;
	struct span packet;

	if (message_unwrap(wire, &link, &packet) || link.frag_count > 1 || packet.len < 2 ||
	    packet.len > NDN_PACKET_MAX)
		return false;
	return piece_write(&pieces[0], sequence, 0, other_headers(wire),
			   (struct span){ packet.data, packet.len - 1 }) &&
	       piece_write(&pieces[1], sequence, 1, (struct span){ packet.data, 0 },
			   (struct span){ packet.data + packet.len - 1, 1 });
}
