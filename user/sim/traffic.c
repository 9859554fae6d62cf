// SPDX-License-Identifier: GPL-2.0-or-later
/* Every face is a hosted one, so a frame starts with the slot that it comes from or goes to. */
#include <arpa/inet.h>
#include <errno.h>
#include <string.h>

#include "include/inet.h"
#include "user/datapath/stats.h"
#include "user/sim/engine.h"
#include "user/util/log.h"

#define HEADER_LEN sizeof(struct ndn_host_header)
#define SLOT_AT offsetof(struct ndn_host_header, face)

/* What a router sends in answer to one frame. */
struct outputs {
	struct sim *sim;
	struct sim_packet *first, **end;
};

uint8_t *traffic_inject(struct sim *sim, uint32_t node, uint16_t slot, struct sim_label label,
			struct span bytes)
{
	struct ndn_host_header header = { .face = htons(slot), .ethertype = htons(NDN_ETHERTYPE) };
	struct sim_packet *packet = queue_packet_new(&sim->queue, HEADER_LEN + bytes.len);

	if (!packet) {
		sim_out_of_memory(sim);
		return NULL;
	}
	packet->label = label;
	packet->node = node;
	memcpy(packet->frame, &header, HEADER_LEN);
	queue_push_now(&sim->queue, packet);
	return memcpy(packet->frame + HEADER_LEN, bytes.data, bytes.len);
}

static void output_collect(void *context, uint32_t ifindex, const uint8_t *frame, uint32_t len)
{
	struct outputs *outputs = context;
	struct sim_packet *packet = queue_packet_new(&outputs->sim->queue, len);

	(void)ifindex;
	if (!packet) {
		sim_out_of_memory(outputs->sim);
		return;
	}
	memcpy(packet->frame, frame, len);
	*outputs->end = packet;
	outputs->end = &packet->next;
}

static struct sim_label output_label(struct sim_label label, enum ndn_reason outcome)
{
	if (outcome == NDN_CS_HIT) {
		label.kind = NDN_DATA;
		label.source = SIM_FROM_CACHE;
		label.hops = 0;
	} else if (outcome == NDN_INTEREST_FORWARDED || outcome == NDN_NACK_RESCUED) {
		label.kind = NDN_INTEREST;
	} else if (label.kind == NDN_INTEREST) {
		label.kind = NDN_NACK;
	}
	return label;
}

static void link_send(struct sim *sim, uint32_t node, uint16_t slot, struct sim_packet *packet)
{
	const struct topology_neighbour *peer = &sim->topology->nodes[node].neighbours[slot - 1];
	uint64_t delay_ns = sim->links[peer->link].delay_ns;

	sim->counts.link_packets[packet->label.kind] += packet->label.measured;
	packet->label.hops++;
	packet->node = peer->node;
	store16(packet->frame + SLOT_AT, htons(link_slot(sim, peer->link, peer->node)));
	if (!delay_ns)
		queue_push_now(&sim->queue, packet);
	else if (!queue_push_at(&sim->queue, packet, sim->now_ns + delay_ns))
		sim_out_of_memory(sim);
}

/* The producer's link is no hop, as in the papers. A user's is, if the user answers. */
static bool application_answer(struct sim *sim, uint32_t node, uint16_t slot,
			       struct sim_label label)
{
	bool producer = slot == producer_slot(&sim->nodes[node]);

	if (producer ? !origin_is_at(&sim->scene->origins.list[sim->items[label.item].origin], node)
		     : !users_hold(sim, node, slot, label.item))
		return false;
	if (producer) {
		sim->nodes[node].counts.origin_requests++;
		sim->counts.origin_requests += label.measured;
	} else {
		sim->counts.link_packets[NDN_INTEREST] += label.measured;
		sim->counts.link_packets[NDN_DATA] += label.measured;
	}
	label.source = producer ? SIM_FROM_ORIGIN : SIM_FROM_USER;
	label.hops = !producer;
	catalogue_answer(sim, node, slot, label);
	return true;
}

static void output_deliver(struct sim *sim, uint32_t node, struct sim_packet *packet, bool flooded)
{
	struct span bytes = { packet->frame + HEADER_LEN, packet->len - HEADER_LEN };
	uint16_t slot = ntohs(load16(packet->frame + SLOT_AT));
	struct tlv_element unpadded;

	if (slot < producer_slot(&sim->nodes[node])) {
		link_send(sim, node, slot, packet);
		return;
	}
	if (packet->len == ETHER_FRAME_MIN && !tlv_take(&bytes, &unpadded))
		bytes = unpadded.whole;
	/* A router ignores Nacks to a flood, so the time for them is saved. */
	if (packet->label.kind != NDN_INTEREST)
		users_receive(sim, node, slot, packet->label, bytes);
	else if (!application_answer(sim, node, slot, packet->label) && !flooded)
		catalogue_refuse(sim, node, slot, packet->label, bytes);
	queue_packet_free(&sim->queue, packet);
}

static void router_receive(struct sim *sim, const struct sim_packet *packet)
{
	struct host_router *router = &sim->nodes[packet->node].router;
	struct ndn_settings *settings = router->tables.settings;
	const __u64 *counters = router->counters.value;
	uint64_t floods = counters[NDN_FLOODED], insertions = counters[NDN_CS_INSERT];
	struct outputs outputs = { .sim = sim, .end = &outputs.first };
	enum ndn_reason outcome;
	struct sim_label label;

	if (packet->label.kind == NDN_INTEREST)
		routes_supply(sim, packet->node, packet->label.item);
	/* A router's chance is a function of the time, so no two frames may share a moment. */
	settings->clock_ns = ++sim->now_ns;
	outcome = host_receive(router, settings->host_ifindex, packet->frame, packet->len,
			       output_collect, &outputs);
	/* No link here damages a packet, so the results would be wrong without a sign. */
	if (outcome >= NDN_TRUNCATED && outcome <= NDN_UNKNOWN_FACE && !sim->err)
		sim->err = fail(
			-EPROTO,
			"a simulated router dropped a packet as %s; please report this as a bug",
			counter_name(outcome));
	label = output_label(packet->label, outcome);
	if (sim->survival.items && counters[NDN_CS_INSERT] != insertions)
		survival_note_stored(sim, packet->node, label.item);
	for (struct sim_packet *output = outputs.first, *next; output; output = next) {
		next = output->next;
		output->label = label;
		output_deliver(sim, packet->node, output, counters[NDN_FLOODED] != floods);
	}
}

void traffic_run(struct sim *sim, uint64_t until_ns)
{
	struct sim_packet *packet;

	while (!sim->err && (packet = queue_pop(&sim->queue, until_ns, &sim->now_ns))) {
		if (!sim->nodes[packet->node].failed)
			router_receive(sim, packet);
		queue_packet_free(&sim->queue, packet);
	}
}
