// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/receive.h"

#include "bpf/checksum.h"
#include "maps/face.h"

#define UDP4_HEADERS (ETHER_HEADER_LEN + IPV4_HEADER_LEN + UDP_HEADER_LEN)
#define UDP6_HEADERS (ETHER_HEADER_LEN + IPV6_HEADER_LEN + UDP_HEADER_LEN)

static __always_inline __u64 mac_load(const __u8 *at)
{
	return first_bytes(load64(at), 6);
}

static __always_inline bool mac_equals(const __u8 *a, const __u8 *b)
{
	return !((load64(a) ^ load64(b)) << 16);
}

static __always_inline enum ndn_reason arrive(struct work *w, __u32 slot, __u32 flags,
					      __u32 headers, __u32 len)
{
	w->packet.face = slot;
	w->packet.face_flags = flags;
	w->packet.payload =
		(struct range){ WORK_FRAME_AT + headers, WORK_FRAME_AT + headers + len };
	return w->frame_len > NDN_FRAME_MAX ? NDN_OVERSIZED : NDN_OK;
}

static __always_inline enum ndn_reason from_agent(struct work *w, const __u8 *frame)
{
	__u32 slot = swap16(load16(frame + offsetof(struct ndn_host_header, face)));
	const struct ndn_face *face = faces_at(slot);

	if (!face || face->key.kind == NDN_FACE_FREE)
		return NDN_UNKNOWN_FACE;
	return arrive(w, slot, face->flags, ETHER_HEADER_LEN, w->frame_len - ETHER_HEADER_LEN);
}

/* A unicast frame from a sender that has no face counts as the port's. */
static __always_inline enum ndn_reason from_ether(struct work *w, const __u8 *frame)
{
	struct ndn_face_key key = { 0 };
	__u32 slot;

	store64(key.address, mac_load(frame + ETHER_SOURCE));
	face_key_finish(&key, w->ifindex, 0, NDN_FACE_ETHER);
	slot = face_find(&key, &w->peer) ? w->peer : w->port;
	return arrive(w, slot, face_flags_of(slot), ETHER_HEADER_LEN,
		      w->frame_len - ETHER_HEADER_LEN);
}

/* The face's own headers tell our address and port. Any other datagram is the kernel's. */
static __always_inline enum ndn_reason from_udp(struct work *w, const __u8 *frame,
						struct ndn_face_key *key, const __u32 headers,
						__u32 udp_len)
{
	const __u8 *udp = frame + headers - UDP_HEADER_LEN, *ours;
	const __u32 address_len = headers == UDP4_HEADERS ? 4 : 16;
	const struct ndn_face *face;
	const struct ndn_link *link;

	if (udp_len < UDP_HEADER_LEN || udp_len != swap16(load16(udp + UDP_LENGTH)) ||
	    headers - UDP_HEADER_LEN + udp_len > w->frame_len)
		return NDN_PASS;
	face_key_finish(key, 0, load16(udp + UDP_SOURCE),
			headers == UDP4_HEADERS ? NDN_FACE_UDP4 : NDN_FACE_UDP6);
	face = face_find(key, &w->peer);
	if (!face)
		return NDN_PASS;
	link = face_link(face);
	ours = link_header(link, UDP_HEADER_LEN);
	if (link->header_len != headers ||
	    load16(ours + UDP_SOURCE) != load16(udp + UDP_DESTINATION))
		return NDN_PASS;
	/* Both IP headers end in source and destination. */
	for (__u32 at = 0; at < address_len; at += 4)
		if (load32(ours - 2 * (__u64)address_len + at) != load32(udp - address_len + at))
			return NDN_PASS;
	w->packet.over_udp = true;
	return arrive(w, w->peer, face->flags, headers, udp_len - UDP_HEADER_LEN);
}

static __always_inline enum ndn_reason from_ipv4(struct work *w, const __u8 *frame)
{
	struct ndn_face_key key = { 0 };
	const __u8 *ip = frame + ETHER_HEADER_LEN;

	if (ip[0] != IPV4_PLAIN || ip[IPV4_PROTOCOL] != IP_PROTOCOL_UDP ||
	    swap16(load16(ip + IPV4_FRAGMENT)) & IPV4_IS_FRAGMENT ||
	    checksum_fold(checksum_ipv4_header(ip)) != 0xffff)
		return NDN_PASS;
	store64(key.address, load32(ip + IPV4_SOURCE));
	return from_udp(w, frame, &key, UDP4_HEADERS,
			swap16(load16(ip + IPV4_LENGTH)) - IPV4_HEADER_LEN);
}

static __always_inline enum ndn_reason from_ipv6(struct work *w, const __u8 *frame)
{
	struct ndn_face_key key = { 0 };
	const __u8 *ip = frame + ETHER_HEADER_LEN;

	if (ip[0] >> 4 != 6 || ip[IPV6_NEXT_HEADER] != IP_PROTOCOL_UDP)
		return NDN_PASS;
	store64(key.address, load64(ip + IPV6_SOURCE));
	store64(key.address + 8, load64(ip + IPV6_SOURCE + 8));
	return from_udp(w, frame, &key, UDP6_HEADERS, swap16(load16(ip + IPV6_LENGTH)));
}

NDN_INLINED int receive_identify(struct work *w)
{
	const __u8 *frame = w->buffer + WORK_FRAME_AT, *ours;
	__u32 type = load16(frame + ETHER_TYPE);
	bool is_ndn = type == swap16(NDN_ETHERTYPE);
	const struct ndn_face *port;
	const struct ndn_link *link;

	if (w->frame_len < ETHER_HEADER_LEN ||
	    (!is_ndn && type != swap16(ETHER_TYPE_IPV4) && type != swap16(ETHER_TYPE_IPV6)))
		return NDN_PASS;
	port = face_find_port(w->ifindex, &w->port);
	if (!port)
		return is_ndn && w->ifindex == settings_get()->host_ifindex ? from_agent(w, frame)
									    : NDN_PASS;
	link = face_link(port);
	if (!(link->flags & NDN_LINK_XDP) && w->in_xdp)
		return NDN_DEFER;
	ours = link_header(link, ETHER_HEADER_LEN);
	if (is_ndn && mac_equals(frame, ours))
		return arrive(w, w->port, port->flags, ETHER_HEADER_LEN,
			      w->frame_len - ETHER_HEADER_LEN);
	if (!mac_equals(frame, ours + ETHER_SOURCE))
		return NDN_PASS;
	if (is_ndn)
		return from_ether(w, frame);
	return type == swap16(ETHER_TYPE_IPV4) ? from_ipv4(w, frame) : from_ipv6(w, frame);
}

static __always_inline enum ndn_reason udp_verify(struct work *w, const __u32 headers)
{
	const __u8 *frame = w->buffer + WORK_FRAME_AT, *udp = frame + headers - UDP_HEADER_LEN;
	const bool ipv6 = headers == UDP6_HEADERS;
	__u16 field = load16(udp + UDP_CHECKSUM);
	__u64 sum;

	if (!field)
		return ipv6 ? NDN_BAD_CHECKSUM : NDN_OK;
	sum = checksum_pseudo(frame + ETHER_HEADER_LEN, ipv6, load16(udp + UDP_LENGTH));
	/* A virtual link delivers an offloaded checksum unfinished, as it crossed no wire. */
	if (field == checksum_fold(sum)) {
		w->packet.sum_offloaded = true;
		return NDN_OK;
	}
	w->packet.payload_sum = checksum_range(w, WORK_FRAME_AT + headers, w->packet.payload.end);
	sum += (__u64)load32(udp) + load32(udp + 4) + w->packet.payload_sum;
	return checksum_fold(sum) == 0xffff ? NDN_OK : NDN_BAD_CHECKSUM;
}

NDN_INLINED int receive_verify(struct work *w)
{
	if (w->packet.payload.at == WORK_FRAME_AT + UDP6_HEADERS)
		return udp_verify(w, UDP6_HEADERS);
	return udp_verify(w, UDP4_HEADERS);
}
