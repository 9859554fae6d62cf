// SPDX-License-Identifier: GPL-2.0-or-later
#include "selftests/fuzz/router.h"

#include <netinet/ip.h>
#include <netinet/ip6.h>
#include <netinet/udp.h>
#include <string.h>

/* Small, so that a few packets fill them. */
static const struct table_sizes sizes = { .cache = 4,
					  .cache_large = 2,
					  .pit = 1,
					  .fib = 32,
					  .sit = 4,
					  .faces = RIG_FACES,
					  .items = 16,
					  .nodes = 8 };
static struct tables pristine;

static void tables_copy(struct tables *to, const struct tables *from)
{
#define TABLE_COPY(name, type) memcpy(to->name, from->name, from->name##_count * sizeof(type));
	NDN_TABLES(TABLE_COPY)
}

void fuzz_router_open(void)
{
	rig.sizes = sizes;
	for (int port = 0; port < RIG_PORTS; port++)
		rig.ifindexes[port] = 2 + port;
	assert(!host_router_init(&rig.host, &sizes, 1) && !tables_alloc(&pristine, &sizes, 1));
	rig_reset(false);
	for (int face = ROUTER_FACES + 1; face < RIG_FACES; face++)
		face_table_clear(&rig.host.tables, face);
	tables_copy(&pristine, &rig.host.tables);
}

void fuzz_router_reset(void)
{
	tables_cells_clear(&rig.host.tables);
	tables_copy(&rig.host.tables, &pristine);
	memset(&rig.host.counters, 0, sizeof(rig.host.counters));
	for (int face = LAN; face <= ROUTER_FACES; face++)
		rig.faces[face].flags |= NDN_FACE_UP;
}

struct span frame_payload(const struct test_frame *frame)
{
	uint16_t type = frame->bytes[ETH_HLEN - 2] << 8 | frame->bytes[ETH_HLEN - 1];
	size_t at = ETH_HLEN;

	if (type != NDN_ETHERTYPE)
		at += sizeof(struct udphdr) +
		      (type == ETHERTYPE_IP ? sizeof(struct iphdr) : sizeof(struct ip6_hdr));
	assert(at < frame->len);
	return (struct span){ frame->bytes + at, frame->len - at };
}

static bool is_signal(struct span payload)
{
	struct tlv_element outer, field;

	return !tlv_take(&payload, &outer) && !tlv_take(&outer.value, &field) && !outer.value.len &&
	       (field.type == LP_ACK || field.type == LP_GREETING);
}

/* Sent frames are read by the applications' decoder, which shares no code with the pipeline. */
static void sent_check(const struct test_frame *frame, bool is_last)
{
	bool to_host = frame->ifindex == rig.ifindexes[RIG_PORTS - 1];
	uint32_t mtu = rig.faces[frame->ifindex == rig.faces[JUMBO].ifindex ? JUMBO : LAN].mtu;
	struct span packet, name;
	struct tlv_element outer;
	struct link_headers link;

	assert(to_host || frame->len <= ETH_HLEN + mtu);
	assert(!message_unwrap(frame_payload(frame), &link, &packet));
	if (to_host || frame->ifindex == rig.faces[LAN].ifindex)
		assert(!link.has_centrality && !link.has_module && !link.rescue &&
		       !link.leaders.len);
	/* An Ack or a greeting follows all other frames, and holds no packet. */
	if (link.frag_count > 1 || (is_last && !packet.data && is_signal(frame_payload(frame))))
		return;
	assert(packet.len <= NDN_PACKET_MAX);
	assert(!tlv_take(&packet, &outer) && !packet.len);
	assert(outer.type == TLV_INTEREST || outer.type == TLV_DATA);
	assert(!tlv_search(outer.value, TLV_NAME, &name) && name_count(name) >= 0);
	assert(to_host || !name_starts_with(name, SPAN_LITERAL("\010\011localhost")));
}

static uint64_t packets_accounted(void)
{
	static const enum ndn_reason ends[] = { NDN_OUTCOMES(NDN_COUNTER_ID)
							NDN_DROPS(NDN_COUNTER_ID) };
	uint64_t sum = 0;

	for (size_t i = 0; i < ARRAY_SIZE(ends); i++)
		sum += rig.host.counters.value[ends[i]];
	return sum;
}

enum ndn_reason fuzz_router_inject(const struct test_frame *frame)
{
	uint64_t before = packets_accounted();
	enum ndn_reason outcome = rig_inject(frame);

	assert(packets_accounted() == before + (outcome != NDN_PASS));
	assert(!rig.host.counters.value[NDN_INTERNAL]);
	for (unsigned int i = 0; i < rig.sent.count; i++)
		sent_check(&rig.sent.frames[i], i + 1 == rig.sent.count);
	return outcome;
}

enum ndn_reason fuzz_router_receive(enum rig_face face, struct span payload)
{
	struct test_frame frame;

	if (payload.len > FRAME_ROOM - NDN_LINK_HEADER_MAX)
		return NDN_PASS;
	frame_build(&frame, &rig.faces[face], face, FRAME_TO_ROUTER, payload);
	return fuzz_router_inject(&frame);
}
