// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/send.h"

#include "bpf/block.h"
#include "bpf/checksum.h"
#include "bpf/output.h"
#include "bpf/policy/policy.h"
#include "bpf/policy/steer.h"
#include "bpf/rescue/rescue.h"
#include "bpf/send_fields.h"
#include "maps/face.h"

int send_wrap(struct work *w, __u32 index, __u32 fields, __u32 mtu);
int send_split(struct work *w, __u32 index, __u32 mtu);

static __always_inline __u16 slice_sum(struct work *w)
{
	const struct range *slice = &w->frame.body;

	if (range_len(*slice) == range_len(w->packet.body) && slice->end)
		return checksum_body(w);
	return checksum_range(w, slice->at, slice->end);
}

/* Adds the lengths and the payload's sum to a copy of the face's headers; see struct ndn_link. */
static __always_inline void udp_finish(struct work *w, __u8 *udp, __u64 sum, const bool ipv6)
{
	__u8 *ip = udp - (ipv6 ? IPV6_HEADER_LEN : IPV4_HEADER_LEN);
	__u32 udp_len = UDP_HEADER_LEN + w->frame.payload_len;
	__u16 length = swap16(udp_len);

	/* The pseudo-header repeats the length. */
	sum += load16(udp + UDP_CHECKSUM) + 2 * length;
	if (ipv6) {
		store16(ip + IPV6_LENGTH, length);
	} else {
		__u16 ip_length = swap16(IPV4_HEADER_LEN + udp_len);

		store16(ip + IPV4_CHECKSUM, ~checksum_fold(load16(ip + IPV4_CHECKSUM) + ip_length));
		store16(ip + IPV4_LENGTH, ip_length);
	}
	store16(udp + UDP_LENGTH, length);
	store16(udp + UDP_CHECKSUM, (__u16)~checksum_fold(sum) ?: 0xffff);
}

static __always_inline void put_udp(struct work *w, const struct ndn_link *link)
{
	__u32 fields_len = w->frame.head_len;
	__u64 sum = slice_sum(w);
	__u8 *front;

	if (fields_len)
		sum = checksum_shift(sum, fields_len) +
		      checksum_range(w, WORK_HEAD_END - fields_len, WORK_HEAD_END);
	front = head_front(w, w->frame.head_len);
	copy64(front - NDN_LINK_HEADER_MAX, link->header);
	if (link->header_len > ETHER_HEADER_LEN + IPV4_HEADER_LEN + UDP_HEADER_LEN)
		udp_finish(w, front - UDP_HEADER_LEN, sum, true);
	else
		udp_finish(w, front - UDP_HEADER_LEN, sum, false);
}

static __always_inline void put_link_fields(struct work *w, const struct output *output,
					    __u32 fields)
{
	w->frame.head_len = fields || output->token_len ? send_put_fields(w, output, fields) : 0;
	w->frame.payload_len = w->frame.head_len + range_len(w->frame.body);
}

static __always_inline void put_frame_headers(struct work *w, const struct ndn_link *link)
{
	struct frame *frame = &w->frame;
	__u32 header_len = link->header_len, len;

	if (header_len > ETHER_HEADER_LEN) {
		put_udp(w, link);
	} else {
		ether_header_copy(head_front(w, w->frame.head_len) - ETHER_HEADER_LEN,
				  link_header(link, ETHER_HEADER_LEN));
	}
	len = header_len + frame->payload_len;
	frame->head_len += header_len;
	frame->ifindex = link->ifindex;
	frame->sent_len += frame->payload_len;
	/* Virtual links do not pad for the sender, NFD drops short frames, and TC cannot
	 * cut a datagram down to less than its IP header. */
	frame->len = len < ETHER_FRAME_MIN ? ETHER_FRAME_MIN : len;
}

/* Peers read the other fields from the first fragment, and some read the PitToken from the last. */
NDN_GLOBAL int send_advance(struct work *w, __u32 index)
{
	const struct ndn_face *face;
	struct frame *frame;

	if (!w || ++w->frame.index >= w->frame.count)
		return false;
	frame = &w->frame;
	face = faces_at(output_at(w, index)->face);
	if (!face)
		return false;
	frame->body.at = w->packet.body.at + frame->index * frame->slice_len;
	frame->body.end = frame->index + 1 < frame->count ? frame->body.at + frame->slice_len
							  : w->packet.body.end;
	put_link_fields(w, output_at(w, index),
			frame->index ? SEND_PLACE : frame->fields | SEND_PLACE);
	put_frame_headers(w, face_link(face));
	return true;
}

NDN_GLOBAL int send_split(struct work *w, __u32 index, __u32 mtu)
{
	struct ndn_sequence *sequence;
	struct frame *frame;

	if (!w)
		return NDN_INTERNAL;
	frame = &w->frame;
	sequence = sequences_at(output_at(w, index)->face);
	put_link_fields(w, output_at(w, index), frame->fields | SEND_PLACE);
	if (!sequence || frame->head_len >= mtu)
		return NDN_OVER_MTU;
	frame->slice_len = mtu - frame->head_len;
	frame->count = (range_len(frame->body) + frame->slice_len - 1) / frame->slice_len;
	if (frame->count > NDN_FRAGMENTS_MAX)
		return NDN_OVER_MTU;
	frame->first_sequence = platform_fetch_add(&sequence->next, frame->count);
	frame->index = -1;
	counter_add(NDN_FRAGMENTED);
	return send_advance(w, index) ? NDN_OK : NDN_INTERNAL;
}

static __always_inline __u32 fields_for(const struct work *w, const struct ndn_settings *settings,
					__u32 face_flags)
{
	const struct packet *packet = &w->packet;
	__u32 fields = 0;

	if (packet->congestion || packet->out_kind == NDN_NACK)
		fields = SEND_PACKET_FIELDS;
	if (face_flags & NDN_FACE_LOCAL_FIELDS)
		fields |= SEND_INCOMING_FACE;
	if (!(face_flags & NDN_FACE_NEIGHBOUR))
		return fields;
	if (policy_mark_type(&settings->policy, packet->out_kind))
		fields |= SEND_MARK;
	if (packet->out_kind == NDN_INTEREST && ((packet->leader_count && fields & SEND_MARK) ||
						 rescue_header(packet) || steer_header(packet)))
		fields |= SEND_SEARCH_FIELDS;
	/* What agents tell each other is of no use to the routers in between. */
	if (packet->no_cache && packet->face_flags & (NDN_FACE_AGENT | NDN_FACE_NEIGHBOUR) &&
	    packet->kind == NDN_DATA)
		fields |= SEND_NO_CACHE;
	return fields;
}

static __always_inline void frame_begin(struct work *w, __u32 at, __u32 end)
{
	w->frame.body.at = at;
	w->frame.body.end = end;
	w->frame.head_len = 0;
	w->frame.payload_len = end - at;
	w->frame.sent_len = 0;
	w->frame.index = 0;
	w->frame.count = 1;
}

NDN_GLOBAL int send_signal(struct work *w)
{
	const struct ndn_face *face = w ? faces_at(w->packet.signal_face) : NULL;

	/* Greetings also cross a face that is down, to find out when it is up again. */
	if (!face || !face_link(face)->ifindex)
		return false;
	frame_begin(w, 0, 0);
	w->frame.head_len = send_put_signal(w);
	w->frame.payload_len = w->frame.head_len;
	put_frame_headers(w, face_link(face));
	if (w->signal.type == LP_ACK)
		counter_add(NDN_ACK_SENT);
	return true;
}

/* Puts the link fields round the body. If it has to be cut, this makes the first frame. */
NDN_GLOBAL int send_wrap(struct work *w, __u32 index, __u32 fields, __u32 mtu)
{
	const struct output *output;

	if (!w)
		return NDN_INTERNAL;
	output = output_at(w, index);
	if (w->packet.out_kind == NDN_NACK)
		store32(work_edit(w, w->packet.nonce_at), output->nonce);
	put_link_fields(w, output, fields);
	if (w->frame.payload_len <= mtu)
		return NDN_OK;
	/* Without its mark a packet is only cached less cleverly, which is better than two frames.
	 */
	if (fields & SEND_MARK && w->packet.out_kind == NDN_DATA)
		put_link_fields(w, output, fields & ~SEND_MARK);
	if (w->frame.payload_len <= mtu)
		return NDN_OK;
	/* XDP has committed to one frame only if the MTU has shrunk since. */
	if (w->in_xdp)
		return w->packet.committed ? NDN_OVER_MTU : NDN_DEFER;
	w->frame.fields = fields;
	return send_split(w, index, mtu);
}

NDN_INLINED int send_prepare(struct work *w, __u32 index)
{
	const struct output *output = output_at(w, index);
	const struct ndn_face *face = faces_at(output->face);
	const struct ndn_link *link;
	enum ndn_reason reason;
	__u32 fields;

	if (!face || !(face->flags & NDN_FACE_UP))
		return NDN_FACE_DOWN;
	link = face_link(face);
	if (!w->packet.committed && w->in_xdp && !send_xdp_reaches(w, link))
		return NDN_DEFER;
	fields = fields_for(w, settings_get(), face->flags);
	frame_begin(w, w->packet.body.at, w->packet.body.end);
	if (!fields && !output->token_len && w->frame.payload_len <= link->mtu) {
		put_frame_headers(w, link);
		return NDN_OK;
	}
	reason = send_wrap(w, index, fields, link->mtu);
	/* A first fragment has its headers already. */
	if (!reason && !w->frame.sent_len)
		put_frame_headers(w, link);
	return reason;
}

NDN_INLINED int send_done(struct work *w, __u32 index, __u32 reason)
{
	struct ndn_face_counters *traffic;

	if (reason) {
		counter_add(reason);
		return 0;
	}
	traffic = traffic_at(output_at(w, index)->face);
	if (traffic) {
		traffic->out.bytes += w->frame.sent_len;
		traffic_count(&traffic->out, w->packet.out_kind);
	}
	return 0;
}
