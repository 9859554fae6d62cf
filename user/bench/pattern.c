// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/bench/pattern.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "include/inet.h"
#include "user/ndn/packet.h"
#include "user/util/log.h"

#define FRESHNESS_MS 3600000
#define TIME_TO_LIVE 64
#define SEQUENCE_LEN 8

int pattern_init(struct pattern *pattern, const char *prefix, uint32_t content_len)
{
	*pattern = (struct pattern){
		.content_len = content_len,
		.link = { .remote_mac = NDN_ETHER_GROUP, .mtu = ETH_DATA_LEN },
	};
	if (name_from_uri(&pattern->prefix, prefix))
		return -EINVAL;
	if (pattern->prefix.len > PATTERN_PREFIX_MAX)
		return fail(-EINVAL, "the prefix takes %zu bytes; use one of at most %d",
			    pattern->prefix.len, PATTERN_PREFIX_MAX);
	return 0;
}

uint32_t pattern_header_len(const struct pattern *pattern)
{
	int family = pattern->link.local_ip.family;

	if (!family)
		return ETHER_HEADER_LEN;
	return ETHER_HEADER_LEN + (family == AF_INET ? IPV4_HEADER_LEN : IPV6_HEADER_LEN) +
	       UDP_HEADER_LEN;
}

void pattern_name(const struct pattern *pattern, uint64_t id, struct name_buf *name)
{
	uint8_t bytes[BENCH_ID_LEN];

	store64(bytes, swap64(id));
	name_set(name, name_span(&pattern->prefix));
	name_append(name, TLV_GENERIC_COMPONENT, (struct span){ bytes, sizeof(bytes) });
}

static uint16_t internet_sum(const uint8_t *bytes, size_t len, uint32_t sum)
{
	for (size_t i = 0; i < len; i++)
		sum += bytes[i] << (i % 2 * 8);
	while (sum >> 16)
		sum = (sum >> 16) + (uint16_t)sum;
	return sum;
}

/* Returns where the UDP header goes. */
static uint8_t *ip_write(const struct pattern_link *link, uint8_t *ip, uint16_t udp_len)
{
	if (link->local_ip.family == AF_INET6) {
		ip[0] = 6 << 4;
		store16(ip + IPV6_LENGTH, swap16(udp_len));
		ip[IPV6_NEXT_HEADER] = IP_PROTOCOL_UDP;
		ip[IPV6_HOP_LIMIT] = TIME_TO_LIVE;
		memcpy(ip + IPV6_SOURCE, link->local_ip.bytes, 16);
		memcpy(ip + IPV6_DESTINATION, link->remote_ip.bytes, 16);
		return ip + IPV6_HEADER_LEN;
	}
	ip[0] = IPV4_PLAIN;
	store16(ip + IPV4_LENGTH, swap16(IPV4_HEADER_LEN + udp_len));
	store16(ip + IPV4_FRAGMENT, swap16(IPV4_DONT_FRAGMENT));
	ip[IPV4_TTL] = TIME_TO_LIVE;
	ip[IPV4_PROTOCOL] = IP_PROTOCOL_UDP;
	memcpy(ip + IPV4_SOURCE, link->local_ip.bytes, 4);
	memcpy(ip + IPV4_DESTINATION, link->remote_ip.bytes, 4);
	store16(ip + IPV4_CHECKSUM, ~internet_sum(ip, IPV4_HEADER_LEN, 0));
	return ip + IPV4_HEADER_LEN;
}

static void datagram_finish(const struct pattern_link *link, uint8_t *ip, uint16_t udp_len)
{
	size_t addresses = 2 * ip_address_len(&link->local_ip);
	uint8_t *udp = ip_write(link, ip, udp_len);
	uint16_t sum;

	store16(udp + UDP_SOURCE, swap16(NDN_UDP_PORT));
	store16(udp + UDP_DESTINATION, swap16(NDN_UDP_PORT));
	store16(udp + UDP_LENGTH, swap16(udp_len));
	/* Both IP headers end in the addresses, which the pseudo-header shares. */
	sum = internet_sum(udp - addresses, addresses + udp_len,
			   swap16(IP_PROTOCOL_UDP) + swap16(udp_len));
	store16(udp + UDP_CHECKSUM, (uint16_t)~sum ?: 0xffff);
}

/* Puts headers and padding round a payload that is in its place, and returns the length. */
static uint32_t frame_finish(const struct pattern *pattern, uint8_t *frame, size_t payload_len)
{
	const struct pattern_link *link = &pattern->link;
	uint32_t header_len = pattern_header_len(pattern), len = header_len + payload_len;
	uint16_t type = link->local_ip.family == AF_INET ? ETHER_TYPE_IPV4 : ETHER_TYPE_IPV6;

	memset(frame, 0, header_len);
	memcpy(frame, link->remote_mac, ETH_ALEN);
	memcpy(frame + ETHER_SOURCE, link->local_mac, ETH_ALEN);
	store16(frame + ETHER_TYPE, swap16(link->local_ip.family ? type : NDN_ETHERTYPE));
	if (link->local_ip.family)
		datagram_finish(link, frame + ETHER_HEADER_LEN, UDP_HEADER_LEN + payload_len);
	for (; len < ETHER_FRAME_MIN; len++)
		frame[len] = 0;
	return len;
}

static void mark_put(struct tlv_writer *w, struct pattern_mark mark)
{
	if (mark.type)
		tlv_put_nni(w, mark.type, mark.value);
}

void pattern_interest(const struct pattern *pattern, uint64_t id, uint32_t nonce,
		      uint8_t frame[BENCH_INTEREST_MAX], struct bench_shape *shape)
{
	uint32_t header_len = pattern_header_len(pattern);
	struct tlv_writer w = { .data = frame + header_len,
				.size = BENCH_INTEREST_MAX - header_len };
	struct interest interest = { .has_nonce = true, .nonce = nonce };
	size_t packet = 0, fragment = 0;
	struct name_buf name;

	pattern_name(pattern, id, &name);
	interest.name = name_span(&name);
	if (pattern->interest_mark.type) {
		packet = tlv_open(&w, LP_PACKET, 0);
		mark_put(&w, pattern->interest_mark);
		fragment = tlv_open(&w, LP_FRAGMENT, 0);
	}
	interest_encode(&w, &interest);
	if (pattern->interest_mark.type) {
		tlv_close(&w, fragment);
		tlv_close(&w, packet);
	}
	*shape = (struct bench_shape){ .nonce_at = header_len + w.len - NDN_NONCE_LEN };
	shape->id_at = shape->nonce_at - 2 - BENCH_ID_LEN;
	shape->len = frame_finish(pattern, frame, w.len);
}

/* Where the value of a link header lies in a frame, or 0. */
static uint32_t field_at(const uint8_t *frame, struct span payload, uint32_t type)
{
	struct span fields, value;

	if (tlv_search(payload, LP_PACKET, &fields) || tlv_search(fields, type, &value))
		return 0;
	return value.data - frame;
}

static void link_packet_put(struct tlv_writer *w, const struct pattern *pattern, uint64_t serial,
			    uint32_t index, uint32_t count, struct span piece)
{
	static const uint8_t token[NDN_TOKEN_MAX];
	size_t packet = tlv_open(w, LP_PACKET, piece.len);

	if (count > 1) {
		tlv_put_fixed(w, LP_SEQUENCE, serial ? serial * count + index : 0, SEQUENCE_LEN);
		tlv_put_nni(w, LP_FRAG_INDEX, index);
		tlv_put_nni(w, LP_FRAG_COUNT, count);
	}
	if (!index && pattern->token_len)
		tlv_put(w, LP_PIT_TOKEN, (struct span){ token, pattern->token_len });
	if (!index)
		mark_put(w, pattern->data_mark);
	tlv_put(w, LP_FRAGMENT, piece);
	tlv_close(w, packet);
}

/* What the link headers of a full frame take. */
static uint32_t link_overhead(const struct pattern *pattern, uint32_t count)
{
	uint8_t headers[128];
	struct tlv_writer w = TLV_WRITER(headers);

	if (count == 1 && !pattern->token_len && !pattern->data_mark.type)
		return 0;
	link_packet_put(&w, pattern, 0, 0, count, SPAN_LITERAL(""));
	return w.len + 4; /* Both lengths grow by two bytes. */
}

/* Appends a frame, and returns where the piece lies in it. */
static uint32_t fragment_add(const struct pattern *pattern, struct pattern_data *data,
			     uint64_t serial, uint32_t index, struct span piece)
{
	struct bench_shape *shape = &data->shapes[index];
	uint32_t at = index ? shape[-1].at + shape[-1].len : 0;
	uint32_t header_len = pattern_header_len(pattern);
	uint8_t *frame = data->frames + at;
	struct tlv_writer w = { .data = frame + header_len,
				.size = sizeof(data->frames) - at - header_len };

	if (link_overhead(pattern, data->count))
		link_packet_put(&w, pattern, serial, index, data->count, piece);
	else
		tlv_put_raw(&w, piece);
	*shape = (struct bench_shape){
		.at = at,
		.len = frame_finish(pattern, frame, w.len),
		.sequence_at = field_at(frame, tlv_written(&w), LP_SEQUENCE),
		.token_at = field_at(frame, tlv_written(&w), LP_PIT_TOKEN),
	};
	return header_len + w.len - piece.len;
}

static void packet_put(struct tlv_writer *w, const struct pattern *pattern, uint64_t id)
{
	uint8_t content[PATTERN_CONTENT_MAX];
	struct name_buf name;

	for (uint32_t i = 0; i < pattern->content_len; i++)
		content[i] = i;
	pattern_name(pattern, id, &name);
	data_encode(w, &(struct data){ .name = name_span(&name),
				       .freshness_ms = FRESHNESS_MS,
				       .content = { content, pattern->content_len } });
}

int pattern_data(const struct pattern *pattern, uint64_t id, uint64_t serial,
		 struct pattern_data *data)
{
	uint32_t room = pattern->link.mtu + ETHER_HEADER_LEN - pattern_header_len(pattern);
	uint8_t packet[NDN_PACKET_MAX];
	struct tlv_writer w = TLV_WRITER(packet);
	struct data fields;

	packet_put(&w, pattern, id);
	data_decode(tlv_written(&w), &fields);
	data->packet_len = w.len;
	data->count = 1;
	if (w.len + link_overhead(pattern, 1) > room) {
		room -= link_overhead(pattern, BENCH_FRAGMENTS);
		data->count = howmany(w.len, room);
	}
	if (pattern->link.mtu < PATTERN_MTU_MIN || data->count > BENCH_FRAGMENTS)
		return fail(-EINVAL, "an MTU of %u is too small for this Data; use %d or more",
			    pattern->link.mtu, PATTERN_MTU_MIN);
	for (uint32_t i = 0; i < data->count; i++) {
		struct span piece = { packet + i * room, MIN(room, w.len - i * room) };
		uint32_t at = fragment_add(pattern, data, serial, i, piece);

		if (i)
			continue;
		data->shapes[0].id_at =
			at + (fields.name.data - packet) + fields.name.len - BENCH_ID_LEN;
		data->content_at = at + (fields.content.data - packet);
	}
	return 0;
}
