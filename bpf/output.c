// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/output.h"

#include "bpf/send.h"
#include "bpf/send_fields.h"
#include "maps/face.h"

int output_is_listed(struct work *w, const struct ndn_pit_record *in, __u32 earlier);

/* Data leaves its mark behind if that does not fit. */
static __always_inline __u32 payload_len_max(const struct work *w)
{
	__u32 fields = w->outputs[0].token_len ? 2 + w->outputs[0].token_len : 0;

	if (w->packet.congestion || w->packet.no_cache)
		fields += SEND_PACKET_FIELDS_MAX;
	if (w->packet.out_kind == NDN_INTEREST)
		fields += SEND_PRIVATE_FIELDS_MAX;
	return range_len(w->packet.body) + (fields ? SEND_WRAPPING_MAX + fields : 0);
}

NDN_INLINED int output_possible(struct work *w)
{
	const struct ndn_face *face;
	const struct ndn_link *link;

	if (!w->in_xdp || !w->packet.outputs)
		return true;
	face = faces_at(w->outputs[0].face);
	if (!face || w->packet.outputs > 1)
		return false;
	link = face_link(face);
	return send_xdp_reaches(w, link) && (range_len(w->packet.body) + WORK_HEAD <= link->mtu ||
					     payload_len_max(w) <= link->mtu);
}

NDN_INLINED int output_reply(struct work *w)
{
	struct output *output = w->outputs;

	w->packet.outputs = 1;
	output->face = w->packet.face;
	output->nonce = w->packet.nonce;
	output->own_mark = false;
	output->token_len = range_len(w->packet.token);
	if (output->token_len)
		output->token = w->token;
	return 0;
}

static __always_inline bool token_equals(const struct ndn_token *a, const struct ndn_token *b)
{
	return !((a->words[0] ^ b->words[0]) | (a->words[1] ^ b->words[1]) |
		 (a->words[2] ^ b->words[2]) | (a->words[3] ^ b->words[3]));
}

/* A face gets a second copy only for a second PitToken, since it may match by token alone. */
NDN_GLOBAL int output_is_listed(struct work *w, const struct ndn_pit_record *in, __u32 earlier)
{
	if (!w || !in)
		return false;
	for (__u32 i = 0; i < WORK_OUTPUTS && i < opaque(earlier); i++) {
		const struct output *output = &w->outputs[i];

		if (output->face == in->face && output->token_len == in->token_len &&
		    (!in->token_len || token_equals(&output->token, &in->token)))
			return true;
	}
	return false;
}

NDN_GLOBAL int output_add_waiting(struct work *w, const struct ndn_pit_record *in, int own_mark,
				  __u32 earlier)
{
	struct output *output;

	if (!w || !in || (earlier && output_is_listed(w, in, earlier)))
		return 0;
	if (w->packet.outputs == WORK_OUTPUTS) {
		if (!w->in_xdp)
			counter_add(NDN_TOO_MANY_OUTPUTS);
		return 0;
	}
	output = output_at(w, w->packet.outputs++);
	output->face = in->face;
	output->nonce = in->nonce;
	output->mark = in->mark;
	output->own_mark = own_mark;
	output->token_len = in->token_len;
	if (in->token_len)
		output->token = in->token;
	return 0;
}
