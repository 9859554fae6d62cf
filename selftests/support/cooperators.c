// SPDX-License-Identifier: GPL-2.0-or-later
#include "selftests/support/cooperators.h"

#include <arpa/inet.h>
#include <string.h>

#include "maps/items.h"
#include "selftests/support/testing.h"
#include "user/datapath/face_table.h"
#include "user/datapath/scheme.h"
#include "user/ndn/message.h"

#define HOST_IFINDEX 1
#define USER_FACE 1

void cooperator_start(struct cooperator *c, const char *scheme, struct coop_config config)
{
	const struct topology *topology = config.atlas->topology;
	const struct topology_node *node = &topology->nodes[config.node];
	struct table_sizes sizes = { .cache = topology_cache_slots(node, 64), .faces = 64 };
	struct face_spec face = { .kind = NDN_FACE_HOSTED, .flags = NDN_FACE_UP | NDN_FACE_LOCAL };
	struct neighbour_face faces[64];
	struct ndn_policy policy = { 0 };

	assert_int_equal(scheme_parse(scheme, &policy), 0);
	coop_table_sizes(&policy, topology, &sizes);
	assert_int_equal(host_router_init(&c->router, &sizes, config.node + 1), 0);
	config.tables = &c->router.tables;
	config.interval_ns = SECOND_NS;
	config.tables->settings->policy = policy;
	face_table_set_host(config.tables, HOST_IFINDEX);
	face_table_set(config.tables, USER_FACE, &face);
	face.flags = NDN_FACE_UP | NDN_FACE_NEIGHBOUR;
	for (uint32_t i = 0; i < node->degree; i++) {
		faces[i] = (struct neighbour_face){ node->neighbours[i].node, USER_FACE + 1 + i };
		face_table_set(config.tables, faces[i].face, &face);
	}
	assert_int_equal(coop_create(&config, &c->coop), 0);
	coop_set_faces(c->coop, faces, node->degree);
}

void cooperator_stop(struct cooperator *c)
{
	coop_free(c->coop);
	c->coop = NULL;
	host_router_free(&c->router);
}

struct span item_named(unsigned int number)
{
	static struct name_buf name;

	name_set(&name, SPAN_LITERAL("\010\001o"));
	name_append_number(&name, TLV_SEQUENCE_COMPONENT, number);
	return name_span(&name);
}

static struct span frame_of(const struct message *message)
{
	const struct ndn_host_header header = { .face = htons(USER_FACE),
						.ethertype = htons(NDN_ETHERTYPE) };
	static uint8_t bytes[256];
	struct tlv_writer w = TLV_WRITER(bytes);

	tlv_put_raw(&w, (struct span){ (const uint8_t *)&header, sizeof(header) });
	message_encode(&w, message);
	return tlv_written(&w);
}

void cooperator_store(struct cooperator *c, unsigned int item)
{
	struct span frame =
		frame_of(&(struct message){ .kind = MESSAGE_DATA, .data.name = item_named(item) });

	host_store(&c->router, HOST_IFINDEX, frame.data, frame.len);
}

static void discard(void *context, uint32_t ifindex, const uint8_t *frame, uint32_t len)
{
}

void cooperator_ask(struct cooperator *c, unsigned int item)
{
	struct span frame = frame_of(
		&(struct message){ .kind = MESSAGE_INTEREST, .interest.name = item_named(item) });

	host_receive(&c->router, HOST_IFINDEX, frame.data, frame.len, discard, NULL);
}

union ndn_item advice_on(struct cooperator *c, unsigned int item)
{
	struct span name = item_named(item);

	host_current = &c->router;
	return (union ndn_item){ item_lookup(
		tables_hash_name(&c->router.tables, name.data, name.len)) };
}

const struct ndn_holders *holders_of(struct cooperator *c, unsigned int item)
{
	return &c->router.tables.holders[advice_on(c, item).holders];
}
