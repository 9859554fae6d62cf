// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/send.h"

#include "bpf/checksum.h"
#include "bpf/output.h"
#include "bpf/policy/policy.h"
#include "bpf/policy/steer.h"
#include "bpf/rescue/rescue.h"
#include "bpf/tlv.h"
#include "maps/face.h"

int send_put_integer(struct work *w, __u32 type, __u64 value);
int send_put_private_fields(struct work *w, const struct output *output);
int send_put_link_fields(struct work *w, const struct output *output, int marked);
int send_finish_udp(struct work *w, __u32 header_len);

/* Headers are written back to front, so that each length is known when it is needed. */
static __always_inline __u8 *head_front(struct work *w)
{
	return w->head + NDN_LINK_HEADER_MAX +
	       bounded(WORK_HEAD - NDN_LINK_HEADER_MAX - w->frame.head_len, WORK_HEAD);
}

static __always_inline void put_header(struct work *w, __u32 type, __u32 len)
{
	w->frame.head_len += header_write(head_front(w), type, len);
}

NDN_GLOBAL int send_put_integer(struct work *w, __u32 type, __u64 value)
{
	__u32 len = value >> 32 ? 8 : value >> 16 ? 4 : value >> 8 ? 2 : 1;

	if (!w)
		return 0;
	store64(head_front(w) - 8, swap64(value));
	w->frame.head_len += len;
	put_header(w, type, len);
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
	const struct ndn_settings *settings = settings_at(0);
	__u32 mark_type;
	bool own;

	if (!w || !output || !settings)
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

static __always_inline void put_nack(struct work *w)
{
	__u32 before = w->frame.head_len;

	if (w->packet.nack)
		send_put_integer(w, LP_NACK_REASON, w->packet.nack);
	put_header(w, LP_NACK, w->frame.head_len - before);
}

NDN_GLOBAL int send_put_link_fields(struct work *w, const struct output *output, int marked)
{
	const struct packet *packet;

	if (!w || !output)
		return 0;
	packet = &w->packet;
	put_header(w, LP_FRAGMENT, range_len(packet->body));
	if (marked)
		send_put_private_fields(w, output);
	if (packet->congestion)
		send_put_integer(w, LP_CONGESTION_MARK, packet->congestion);
	if (packet->out_kind == NDN_NACK)
		put_nack(w);
	if (output->token_len) {
		copy32(head_front(w) - NDN_TOKEN_MAX, &output->token);
		w->frame.head_len += output->token_len;
		put_header(w, LP_PIT_TOKEN, output->token_len);
	}
	put_header(w, LP_PACKET, w->frame.head_len + range_len(packet->body));
	return 0;
}

/* Fills in the lengths and checksums that the face's headers leave at zero. */
NDN_GLOBAL int send_finish_udp(struct work *w, __u32 header_len)
{
	bool ipv6 = header_len > ETHER_HEADER_LEN + IPV4_HEADER_LEN + UDP_HEADER_LEN;
	__u32 udp_len, fields_len;
	__u8 *ip, *udp;
	__u64 sum;

	if (!w)
		return 0;
	udp_len = UDP_HEADER_LEN + w->frame.payload_len;
	fields_len = w->frame.head_len - header_len;
	ip = send_head(w) + ETHER_HEADER_LEN;
	udp = ip + (ipv6 ? IPV6_HEADER_LEN : IPV4_HEADER_LEN);
	if (ipv6) {
		store16(ip + IPV6_LENGTH, swap16(udp_len));
	} else {
		store16(ip + IPV4_LENGTH, swap16(IPV4_HEADER_LEN + udp_len));
		store16(ip + IPV4_CHECKSUM, ~checksum_ipv4_header(ip));
	}
	store16(udp + UDP_LENGTH, swap16(udp_len));
	sum = checksum_pseudo(ip, ipv6, udp_len) + checksum_word(load64(udp)) +
	      checksum_shift(checksum_body(w), fields_len);
	if (fields_len)
		sum += checksum_range(w, WORK_HEAD_END - fields_len, WORK_HEAD_END);
	store16(udp + UDP_CHECKSUM, (__u16)~checksum_fold(sum) ?: 0xffff);
	return 0;
}

static __always_inline void put_link_fields(struct work *w, const struct output *output,
					    bool marked)
{
	w->frame.head_len = 0;
	if (marked || output->token_len || w->packet.congestion || w->packet.out_kind == NDN_NACK)
		send_put_link_fields(w, output, marked);
	w->frame.payload_len = w->frame.head_len + range_len(w->packet.body);
}

static __always_inline void put_frame_headers(struct work *w, const struct ndn_link *link)
{
	struct frame *frame = &w->frame;
	__u32 header_len = link->header_len;

	copy64(head_front(w) - NDN_LINK_HEADER_MAX, link->header);
	frame->head_len += header_len;
	frame->ifindex = link->ifindex;
	frame->body = w->packet.body;
	frame->len = header_len + frame->payload_len;
	if (header_len > ETHER_HEADER_LEN)
		send_finish_udp(w, header_len);
	/* Virtual links do not pad for the sender, and NFD drops short frames. */
	if (frame->len < ETHER_FRAME_MIN && !(link->flags & NDN_LINK_HOST))
		frame->len = ETHER_FRAME_MIN;
}

NDN_GLOBAL int send_prepare(struct work *w, __u32 index)
{
	const struct ndn_settings *settings = settings_at(0);
	const struct output *output;
	const struct ndn_face *face;
	const struct ndn_link *link;
	bool marked;

	if (!w || !settings)
		return NDN_INTERNAL;
	output = output_at(w, index);
	face = faces_at(output->face);
	if (!face || !(face->flags & NDN_FACE_UP))
		return NDN_FACE_DOWN;
	link = face_link(face);
	if (w->packet.out_kind == NDN_NACK) {
		store32(work_at(w, w->packet.nonce_at), output->nonce);
		w->packet.body_sum = 0;
	}
	marked = face->flags & NDN_FACE_NEIGHBOUR &&
		 (policy_mark_type(&settings->policy, w->packet.out_kind) ||
		  rescue_header(&w->packet) || steer_header(&w->packet));
	put_link_fields(w, output, marked);
	/* Without its mark a packet is only cached less cleverly. */
	if (w->frame.payload_len > link->mtu && marked)
		put_link_fields(w, output, false);
	if (w->frame.payload_len > link->mtu)
		return NDN_OVER_MTU;
	put_frame_headers(w, link);
	return NDN_OK;
}

NDN_GLOBAL int send_done(struct work *w, __u32 index, __u32 reason)
{
	struct ndn_face_counters *traffic;

	if (!w)
		return 0;
	if (reason) {
		counter_add(reason);
		return 0;
	}
	traffic = traffic_at(output_at(w, index)->face);
	if (traffic) {
		traffic->out.bytes += w->frame.payload_len;
		traffic_count(&traffic->out, w->packet.out_kind);
	}
	return 0;
}
