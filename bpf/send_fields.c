// SPDX-License-Identifier: GPL-2.0-or-later
/* Each function puts bytes ahead of the "used" bytes at the end of head[], and returns the new
 * total. */
#include "bpf/send_fields.h"

#include "bpf/policy/policy.h"
#include "bpf/policy/steer.h"
#include "bpf/rescue/rescue.h"

#define FACE_ID_STORE 254 /* What NFD reports as the incoming face of a cache hit. */

int send_put_integer(struct work *w, __u32 used, __u32 type, __u64 value);
int send_put_search_fields(struct work *w, __u32 used);
int send_put_standard_fields(struct work *w, __u32 used, __u32 fields);
int send_put_place(struct work *w, __u32 used);

static __always_inline __u32 put_header(struct work *w, __u32 used, __u32 type, __u32 len)
{
	return used + header_write(head_front(w, used), type, len);
}

static __always_inline __u32 put_number(struct work *w, __u32 used, __u32 type, __u64 value,
					__u32 len)
{
	store64(head_front(w, used) - 8, swap64(value));
	return put_header(w, used + len, type, len);
}

static __always_inline __u32 put_integer(struct work *w, __u32 used, __u32 type, __u64 value)
{
	return put_number(w, used, type, value,
			  value >> 32	? 8
			  : value >> 16 ? 4
			  : value >> 8	? 2
					: 1);
}

NDN_GLOBAL int send_put_integer(struct work *w, __u32 used, __u32 type, __u64 value)
{
	return w ? (int)put_integer(w, used, type, value) : 0;
}

static __always_inline __u32 put_leaders(struct work *w, __u32 used)
{
	__u32 len = 0;

	for (int i = NDN_TOP_K_MAX - 2; i >= 0; i--) {
		if (i < READ_ONCE(w->packet.leader_count)) {
			store64(head_front(w, used + len) - 8, swap64(w->leaders[i]));
			len += 8;
		}
	}
	return put_header(w, used + len, LP_LEADERS, len);
}

NDN_GLOBAL int send_put_search_fields(struct work *w, __u32 used)
{
	if (!w)
		return 0;
	if (steer_header(&w->packet))
		used = send_put_integer(w, used, LP_TARGET, steer_header(&w->packet));
	if (policy_mark_type(&settings_get()->policy, NDN_INTEREST) && w->packet.leader_count)
		used = put_leaders(w, used);
	if (rescue_header(&w->packet))
		used = send_put_integer(w, used, LP_RESCUE, rescue_header(&w->packet));
	return (int)used;
}

static __always_inline __u32 put_mark(struct work *w, __u32 used, const struct output *output)
{
	const struct ndn_policy *policy = &settings_get()->policy;
	bool own = w->packet.out_kind == NDN_DATA && output->own_mark && policy_is_contest(policy);

	return put_integer(w, used,
			   policy->scheme == NDN_SCHEME_MODULARITY ? LP_MODULE : LP_CENTRALITY,
			   own ? output->mark : w->packet.mark);
}

/* A field that holds one integer, or with a value of 0 nothing. */
static __always_inline __u32 put_nested(struct work *w, __u32 used, __u32 type, __u32 child,
					__u32 value)
{
	__u32 len = value ? put_number(w, used, child, value, 1) - used : 0;

	return put_header(w, used + len, type, len);
}

static __always_inline __u32 put_incoming_face(struct work *w, __u32 used)
{
	const struct ndn_face *face = faces_at(w->packet.face);
	bool stored = w->packet.kind == NDN_INTEREST && w->packet.out_kind == NDN_DATA;

	return face ? (__u32)send_put_integer(w, used, LP_INCOMING_FACE_ID,
					      stored ? FACE_ID_STORE : face->id)
		    : used;
}

NDN_GLOBAL int send_put_standard_fields(struct work *w, __u32 used, __u32 fields)
{
	if (!w)
		return 0;
	if (fields & SEND_PACKET_FIELDS && w->packet.congestion)
		used = send_put_integer(w, used, LP_CONGESTION_MARK, w->packet.congestion);
	if (fields & SEND_NO_CACHE)
		used = put_nested(w, used, LP_CACHE_POLICY, LP_CACHE_POLICY_TYPE,
				  LP_CACHE_POLICY_NO_CACHE);
	if (fields & SEND_INCOMING_FACE)
		used = put_incoming_face(w, used);
	if (fields & SEND_PACKET_FIELDS && w->packet.out_kind == NDN_NACK)
		used = put_nested(w, used, LP_NACK, LP_NACK_REASON, w->packet.nack);
	return (int)used;
}

NDN_GLOBAL int send_put_place(struct work *w, __u32 used)
{
	if (!w)
		return 0;
	used = put_number(w, used, LP_FRAG_COUNT, w->frame.count, 1);
	used = put_number(w, used, LP_FRAG_INDEX, w->frame.index, 1);
	return (int)put_number(w, used, LP_SEQUENCE, w->frame.first_sequence + w->frame.index,
			       LP_SEQUENCE_LEN);
}

NDN_GLOBAL int send_put_fields(struct work *w, const struct output *output, __u32 fields)
{
	__u32 used;

	if (!w || !output)
		return 0;
	used = put_header(w, 0, LP_FRAGMENT, range_len(w->frame.body));
	if (fields & SEND_SEARCH_FIELDS)
		used = send_put_search_fields(w, used);
	if (fields & SEND_MARK)
		used = put_mark(w, used, output);
	if (fields & (SEND_PACKET_FIELDS | SEND_NO_CACHE | SEND_INCOMING_FACE))
		used = send_put_standard_fields(w, used, fields);
	if (output->token_len) {
		copy32(head_front(w, used) - NDN_TOKEN_MAX, &output->token);
		used = put_header(w, used + output->token_len, LP_PIT_TOKEN, output->token_len);
	}
	if (fields & SEND_PLACE)
		used = send_put_place(w, used);
	return (int)put_header(w, used, LP_PACKET, used + range_len(w->frame.body));
}

NDN_GLOBAL int send_put_signal(struct work *w)
{
	__u32 used;

	if (!w)
		return 0;
	used = put_number(w, 0, w->signal.type, w->signal.value,
			  w->signal.type == LP_ACK ? LP_SEQUENCE_LEN : 1);
	return (int)put_header(w, used, LP_PACKET, used);
}
