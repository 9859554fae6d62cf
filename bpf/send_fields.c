// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/send_fields.h"

#include "bpf/policy/policy.h"
#include "bpf/policy/steer.h"
#include "bpf/rescue/rescue.h"

#define FACE_ID_STORE 254 /* What NFD reports as the incoming face of a cache hit. */

int send_put_integer(struct work *w, __u32 type, __u64 value);
int send_put_private_fields(struct work *w, const struct output *output);

static __always_inline void put_header(struct work *w, __u32 type, __u32 len)
{
	w->frame.head_len += header_write(head_front(w), type, len);
}

static __always_inline void put_number(struct work *w, __u32 type, __u64 value, __u32 len)
{
	store64(head_front(w) - 8, swap64(value));
	w->frame.head_len += len;
	put_header(w, type, len);
}

NDN_GLOBAL int send_put_integer(struct work *w, __u32 type, __u64 value)
{
	if (w)
		put_number(w, type, value, value >> 32 ? 8 : value >> 16 ? 4 : value >> 8 ? 2 : 1);
	return 0;
}

static __always_inline void put_leaders(struct work *w)
{
	__u32 before = w->frame.head_len;

	for (int i = NDN_TOP_K_MAX - 2; i >= 0; i--) {
		if (i < READ_ONCE(w->packet.leader_count)) {
			store64(head_front(w) - 8, swap64(w->leaders[i]));
			w->frame.head_len += 8;
		}
	}
	put_header(w, LP_LEADERS, w->frame.head_len - before);
}

NDN_GLOBAL int send_put_private_fields(struct work *w, const struct output *output)
{
	const struct ndn_settings *settings = settings_get();
	__u32 mark_type;
	bool own;

	if (!w || !output)
		return 0;
	mark_type = policy_mark_type(&settings->policy, w->packet.out_kind);
	own = w->packet.out_kind == NDN_DATA && output->own_mark &&
	      policy_is_contest(&settings->policy);
	if (steer_header(&w->packet))
		send_put_integer(w, LP_TARGET, steer_header(&w->packet));
	if (mark_type && w->packet.out_kind == NDN_INTEREST && w->packet.leader_count)
		put_leaders(w);
	if (rescue_header(&w->packet))
		send_put_integer(w, LP_RESCUE, rescue_header(&w->packet));
	if (mark_type)
		send_put_integer(w, mark_type, own ? output->mark : w->packet.mark);
	return 0;
}

/* A field that holds one integer, or with a value of 0 nothing. */
static __always_inline void put_nested(struct work *w, __u32 type, __u32 child, __u32 value)
{
	__u32 before = w->frame.head_len;

	if (value)
		put_number(w, child, value, 1);
	put_header(w, type, w->frame.head_len - before);
}

static __always_inline void put_incoming_face(struct work *w)
{
	const struct ndn_face *face = faces_at(w->packet.face);

	if (w->packet.kind == NDN_INTEREST && w->packet.out_kind == NDN_DATA)
		send_put_integer(w, LP_INCOMING_FACE_ID, FACE_ID_STORE);
	else if (face)
		send_put_integer(w, LP_INCOMING_FACE_ID, face->id);
}

NDN_GLOBAL int send_put_fields(struct work *w, const struct output *output, __u32 fields)
{
	const struct frame *frame;

	if (!w || !output)
		return 0;
	frame = &w->frame;
	put_header(w, LP_FRAGMENT, range_len(frame->body));
	if (fields & SEND_PRIVATE_FIELDS)
		send_put_private_fields(w, output);
	if (fields & SEND_PACKET_FIELDS && w->packet.congestion)
		send_put_integer(w, LP_CONGESTION_MARK, w->packet.congestion);
	if (fields & SEND_NO_CACHE)
		put_nested(w, LP_CACHE_POLICY, LP_CACHE_POLICY_TYPE, LP_CACHE_POLICY_NO_CACHE);
	if (fields & SEND_INCOMING_FACE)
		put_incoming_face(w);
	if (fields & SEND_PACKET_FIELDS && w->packet.out_kind == NDN_NACK)
		put_nested(w, LP_NACK, LP_NACK_REASON, w->packet.nack);
	if (output->token_len) {
		copy32(head_front(w) - NDN_TOKEN_MAX, &output->token);
		w->frame.head_len += output->token_len;
		put_header(w, LP_PIT_TOKEN, output->token_len);
	}
	if (fields & SEND_PLACE) {
		put_number(w, LP_FRAG_COUNT, frame->count, 1);
		put_number(w, LP_FRAG_INDEX, frame->index, 1);
		put_number(w, LP_SEQUENCE, frame->first_sequence + frame->index, LP_SEQUENCE_LEN);
	}
	put_header(w, LP_PACKET, frame->head_len + range_len(frame->body));
	return 0;
}

NDN_GLOBAL int send_put_signal(struct work *w)
{
	if (!w)
		return 0;
	put_number(w, w->signal.type, w->signal.value,
		   w->signal.type == LP_ACK ? LP_SEQUENCE_LEN : 1);
	put_header(w, LP_PACKET, w->frame.head_len);
	return 0;
}
