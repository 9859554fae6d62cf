// SPDX-License-Identifier: GPL-2.0-or-later
#include "selftests/support/frames.h"

#include <netinet/ip.h>
#include <netinet/ip6.h>
#include <netinet/udp.h>
#include <string.h>

static uint32_t sum_bytes(uint32_t sum, const void *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++)
		sum += ((const uint8_t *)bytes)[i] << (i % 2 ? 0 : 8);
	while (sum >> 16)
		sum = (sum & 0xffff) + (sum >> 16);
	return sum;
}

static void append(struct test_frame *frame, const void *bytes, size_t len)
{
	memcpy(frame->bytes + frame->len, bytes, len);
	frame->len += len;
}

static bool is_ipv6(const struct test_frame *frame)
{
	return frame->bytes[12] == ETHERTYPE_IPV6 >> 8;
}

static uint8_t *udp_header(struct test_frame *frame)
{
	return frame->bytes + ETH_HLEN +
	       (is_ipv6(frame) ? sizeof(struct ip6_hdr) : sizeof(struct iphdr));
}

static uint32_t pseudo_sum(struct test_frame *frame)
{
	size_t addresses = is_ipv6(frame) ? 32 : 8;
	const uint8_t *udp = udp_header(frame);

	return sum_bytes(sum_bytes(IPPROTO_UDP, udp + 4, 2), udp - addresses, addresses);
}

static void checksum_set(struct test_frame *frame, uint16_t value)
{
	udp_header(frame)[6] = value >> 8;
	udp_header(frame)[7] = value;
}

static void append_ip(struct test_frame *frame, const uint8_t *from, const uint8_t *to, size_t len)
{
	struct ip6_hdr six = { .ip6_flow = htonl(6 << 28),
			       .ip6_plen = htons(len),
			       .ip6_nxt = IPPROTO_UDP,
			       .ip6_hlim = 64 };
	struct iphdr four = { .version = 4,
			      .ihl = 5,
			      .tot_len = htons(sizeof(four) + len),
			      .frag_off = htons(IP_DF),
			      .ttl = 64,
			      .protocol = IPPROTO_UDP };

	if (is_ipv6(frame)) {
		memcpy(&six.ip6_src, from, 16);
		memcpy(&six.ip6_dst, to, 16);
		append(frame, &six, sizeof(six));
		return;
	}
	memcpy(&four.saddr, from, 4);
	memcpy(&four.daddr, to, 4);
	four.check = htons(~sum_bytes(0, &four, sizeof(four)));
	append(frame, &four, sizeof(four));
}

static void append_udp(struct test_frame *frame, const struct face_spec *face, bool out,
		       struct span payload)
{
	size_t len = sizeof(struct udphdr) + payload.len;
	struct udphdr udp = {
		.source = out ? face->local_port : face->remote_port,
		.dest = out ? face->remote_port : face->local_port,
		.len = htons(len),
	};

	append_ip(frame, out ? face->local_ip : face->remote_ip,
		  out ? face->remote_ip : face->local_ip, len);
	append(frame, &udp, sizeof(udp));
	append(frame, payload.data, payload.len);
	checksum_set(frame,
		     (uint16_t)~sum_bytes(pseudo_sum(frame), udp_header(frame), len) ?: 0xffff);
}

void frame_build(struct test_frame *frame, const struct face_spec *face, uint16_t slot,
		 enum frame_direction direction, struct span payload)
{
	uint16_t type = face->kind == NDN_FACE_UDP4   ? ETHERTYPE_IP
			: face->kind == NDN_FACE_UDP6 ? ETHERTYPE_IPV6
						      : NDN_ETHERTYPE;
	struct ndn_host_header host = { .face = htons(slot), .ethertype = htons(type) };
	struct ether_header ether = { NDN_ETHER_GROUP, .ether_type = htons(type) };
	bool out = direction == FRAME_FROM_ROUTER, hosted = face->kind == NDN_FACE_HOSTED;

	frame->ifindex = face->ifindex;
	frame->len = 0;
	memset(frame->bytes, 0, ETH_ZLEN);
	if (face->kind != NDN_FACE_PORT)
		memcpy(ether.ether_dhost, out ? face->remote_mac : face->local_mac, ETH_ALEN);
	memcpy(ether.ether_shost, out ? face->local_mac : face->remote_mac, ETH_ALEN);
	append(frame, hosted ? (void *)&host : &ether, ETH_HLEN);
	if (type == NDN_ETHERTYPE)
		append(frame, payload.data, payload.len);
	else
		append_udp(frame, face, out, payload);
	if ((out || !hosted) && frame->len < ETH_ZLEN)
		frame->len = ETH_ZLEN;
}

void frame_offload_checksum(struct test_frame *frame)
{
	checksum_set(frame, pseudo_sum(frame));
}
