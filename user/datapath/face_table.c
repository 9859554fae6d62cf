// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/face_table.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "bpf/checksum.h"
#include "include/hash.h"
#include "include/inet.h"
#include "include/wire.h"

#define IP_HOPS 64

static struct ndn_face_key key_of(const struct face_spec *spec)
{
	struct ndn_face_key key = { .kind = spec->kind };

	if (spec->kind == NDN_FACE_PORT || spec->kind == NDN_FACE_ETHER)
		key.ifindex = spec->ifindex;
	if (spec->kind == NDN_FACE_ETHER)
		memcpy(key.address, spec->remote_mac, ETH_ALEN);
	if (spec->kind == NDN_FACE_UDP4 || spec->kind == NDN_FACE_UDP6) {
		memcpy(key.address, spec->remote_ip, spec->kind == NDN_FACE_UDP4 ? 4 : 16);
		key.port = spec->remote_port;
	}
	return key;
}

/* Returns the ethertype. */
static uint16_t ip_header_write(uint8_t *ip, const struct face_spec *spec)
{
	if (spec->kind == NDN_FACE_UDP6) {
		ip[0] = 6 << 4;
		ip[IPV6_NEXT_HEADER] = IP_PROTOCOL_UDP;
		ip[IPV6_HOP_LIMIT] = IP_HOPS;
		memcpy(ip + IPV6_SOURCE, spec->local_ip, 16);
		memcpy(ip + IPV6_DESTINATION, spec->remote_ip, 16);
		return ETHER_TYPE_IPV6;
	}
	ip[0] = IPV4_PLAIN;
	/* All our datagrams have ID 0, so their fragments could not be told apart. */
	store16(ip + IPV4_FRAGMENT, htons(IPV4_DONT_FRAGMENT));
	ip[IPV4_TTL] = IP_HOPS;
	ip[IPV4_PROTOCOL] = IP_PROTOCOL_UDP;
	memcpy(ip + IPV4_SOURCE, spec->local_ip, 4);
	memcpy(ip + IPV4_DESTINATION, spec->remote_ip, 4);
	store16(ip + IPV4_CHECKSUM, checksum_fold(checksum_ipv4_header(ip)));
	return ETHER_TYPE_IPV4;
}

static struct ndn_link wire_link(const struct face_spec *spec)
{
	static const uint8_t group[ETH_ALEN] = NDN_ETHER_GROUP;
	struct ndn_link link = { .ifindex = spec->ifindex, .flags = spec->link_flags };
	uint8_t *end = link.header + NDN_LINK_HEADER_MAX, *frame;
	uint32_t inner = 0, mtu = MIN(spec->mtu, NDN_FRAME_MAX - ETHER_HEADER_LEN);
	uint16_t type = NDN_ETHERTYPE;

	if (spec->kind == NDN_FACE_UDP4 || spec->kind == NDN_FACE_UDP6) {
		inner = UDP_HEADER_LEN +
			(spec->kind == NDN_FACE_UDP4 ? IPV4_HEADER_LEN : IPV6_HEADER_LEN);
		type = ip_header_write(end - inner, spec);
		store16(end - UDP_HEADER_LEN + UDP_SOURCE, spec->local_port);
		store16(end - UDP_HEADER_LEN + UDP_DESTINATION, spec->remote_port);
		store16(end - UDP_HEADER_LEN + UDP_CHECKSUM,
			checksum_fold(checksum_pseudo(end - inner, spec->kind == NDN_FACE_UDP6, 0) +
				      spec->local_port + spec->remote_port));
	}
	link.header_len = ETHER_HEADER_LEN + inner;
	link.mtu = mtu > inner ? mtu - inner : 0;
	frame = end - link.header_len;
	memcpy(frame, spec->kind == NDN_FACE_PORT ? group : spec->remote_mac, ETH_ALEN);
	memcpy(frame + ETHER_SOURCE, spec->local_mac, ETH_ALEN);
	store16(frame + ETHER_TYPE, htons(type));
	return link;
}

static struct ndn_link host_link(const struct tables *tables, uint16_t slot)
{
	struct ndn_host_header header = { .face = htons(slot), .ethertype = htons(NDN_ETHERTYPE) };
	struct ndn_link link = {
		.ifindex = tables->settings->host_ifindex,
		.mtu = NDN_FRAME_MAX - sizeof(header),
		.header_len = sizeof(header),
		.flags = NDN_LINK_HOST,
	};

	memcpy(link.header + NDN_LINK_HEADER_MAX - sizeof(header), &header, sizeof(header));
	return link;
}

static void link_publish(struct ndn_face *face, const struct ndn_link *link)
{
	if (!memcmp(&face->links[face->current], link, sizeof(*link)))
		return;
	face->links[!face->current] = *link;
	__atomic_store_n(&face->current, !face->current, __ATOMIC_RELEASE);
}

static struct ndn_bucket *bucket_of(const struct tables *tables, const struct ndn_face *face)
{
	uint64_t hash = hash_face_key(&face->key, tables->settings->seed);

	return &tables->face_index[hash_scale(hash, tables->face_index_count)];
}

static bool is_indexed(const struct ndn_face *face)
{
	return face->key.kind != NDN_FACE_FREE && face->key.kind != NDN_FACE_HOSTED;
}

/* The face keeps its own "next", for a reader that stands on it. */
static void index_remove(struct tables *tables, uint16_t slot)
{
	const struct ndn_face *face = &tables->faces[slot];
	struct ndn_bucket *bucket = bucket_of(tables, face);

	if (!is_indexed(face))
		return;
	if (bucket->first == slot)
		__atomic_store_n(&bucket->first, face->next, __ATOMIC_RELEASE);
	for (uint32_t at = bucket->first; at; at = tables->faces[at].next)
		if (tables->faces[at].next == slot)
			__atomic_store_n(&tables->faces[at].next, face->next, __ATOMIC_RELEASE);
}

static void index_add(struct tables *tables, uint16_t slot)
{
	struct ndn_face *face = &tables->faces[slot];
	struct ndn_bucket *bucket = bucket_of(tables, face);

	if (!is_indexed(face))
		return;
	face->next = bucket->first;
	__atomic_store_n(&bucket->first, slot, __ATOMIC_RELEASE);
}

void face_table_set(struct tables *tables, uint16_t slot, const struct face_spec *spec)
{
	bool hosted = spec->kind == NDN_FACE_HOSTED || spec->link_flags & NDN_LINK_HOST;
	struct ndn_link link = hosted ? host_link(tables, slot) : wire_link(spec);
	struct ndn_face *face = &tables->faces[slot];
	struct ndn_face_key key = key_of(spec);

	if (spec->payload_max)
		link.mtu = MIN(link.mtu, spec->payload_max);
	link_publish(face, &link);
	face->id = spec->id;
	snprintf(face->name, sizeof(face->name), "%s", spec->name ?: "");
	__atomic_store_n(&face->flags, spec->flags, __ATOMIC_RELEASE);
	if (!memcmp(&face->key, &key, sizeof(key)))
		return;
	index_remove(tables, slot);
	face->key = key;
	index_add(tables, slot);
}

void face_table_clear(struct tables *tables, uint16_t slot)
{
	struct ndn_face *face = &tables->faces[slot];

	__atomic_store_n(&face->flags, 0, __ATOMIC_RELEASE);
	index_remove(tables, slot);
	memset(&face->key, 0, sizeof(face->key));
	face->name[0] = '\0';
}

void face_table_set_host(struct tables *tables, uint32_t ifindex)
{
	tables->settings->host_ifindex = ifindex;
	for (uint32_t slot = 1; slot < tables->faces_count; slot++) {
		struct ndn_face *face = &tables->faces[slot];
		struct ndn_link link = face->links[face->current];

		link.ifindex = ifindex;
		if (link.flags & NDN_LINK_HOST)
			link_publish(face, &link);
	}
}
