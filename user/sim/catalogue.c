// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>

#include "user/ndn/message.h"
#include "user/sim/engine.h"

int catalogue_build(struct sim *sim)
{
	struct chance chance = chance_start(sim->seed, CHANCE_PLACEMENT);
	uint32_t origins = sim->scene->origins.count, only = chance_below(&chance, origins);
	const struct sim_trace *trace = sim->setup->trace;

	if (!NEW_ARRAY(sim->items, sim->setup->items))
		return sim_no_memory();
	for (uint32_t i = 0; i < sim->setup->items; i++) {
		if (trace && trace->items[i].origin != ORIGIN_NONE)
			sim->items[i].origin = trace->items[i].origin;
		else
			sim->items[i].origin =
				sim->rules.one_origin ? only : chance_below(&chance, origins);
	}
	return 0;
}

void catalogue_release(struct sim *sim)
{
	for (uint32_t i = 0; sim->items && i < sim->setup->items; i++)
		free(sim->items[i].wire);
	free(sim->items);
}

static int name_build(const struct sim *sim, uint32_t item, struct name_buf *name)
{
	struct span prefix = sim->scene->origins.list[sim->items[item].origin].prefix;
	const struct sim_trace *trace = sim->setup->trace;

	if (trace && trace->items[item].origin != ORIGIN_NONE)
		return name_set(name, trace->items[item].name);
	if (name_set(name, prefix) || name_append_number(name, TLV_SEQUENCE_COMPONENT, item))
		return fail(-ENAMETOOLONG, "no name fits under %.60s...; shorten that prefix",
			    NAME_URI(prefix));
	return 0;
}

/* Where the value of one of an Interest's fields starts. */
static uint16_t field_at(struct span interest, uint32_t type)
{
	struct span fields, value;

	if (tlv_search(interest, TLV_INTEREST, &fields) || tlv_search(fields, type, &value))
		return 0;
	return value.data - interest.data;
}

/* A store counts packets and not bytes, so the content is left empty. */
static struct item_wire *wire_encode(struct span name, uint64_t lifetime_ms)
{
	const struct interest interest = {
		.name = name, .has_nonce = true, .has_lifetime = true, .lifetime_ms = lifetime_ms
	};
	uint8_t bytes[NDN_PACKET_MAX];
	struct tlv_writer w = TLV_WRITER(bytes);
	struct item_wire head = { .name_len = name.len }, *wire;

	interest_encode(&w, &interest);
	head.interest_len = w.len;
	head.name_at = field_at(tlv_written(&w), TLV_NAME);
	head.nonce_at = field_at(tlv_written(&w), TLV_NONCE);
	data_encode(&w, &(struct data){ .name = name });
	head.data_len = w.len - head.interest_len;
	wire = malloc(sizeof(head) + w.len);
	if (wire) {
		*wire = head;
		memcpy(wire->bytes, bytes, w.len);
	}
	return wire;
}

const struct item_wire *catalogue_wire(struct sim *sim, uint32_t item)
{
	struct item_wire **wire = &sim->items[item].wire;
	struct name_buf name;

	if (*wire)
		return *wire;
	sim->err = sim->err ?: name_build(sim, item, &name);
	if (!sim->err)
		*wire = wire_encode(name_span(&name), sim->lifetime_ms);
	if (!*wire)
		sim_out_of_memory(sim);
	else if (sim->cooperation)
		cooperation_note_item(sim, item);
	return *wire;
}

void catalogue_answer(struct sim *sim, uint32_t node, uint16_t slot, struct sim_label label)
{
	label.kind = NDN_DATA;
	traffic_inject(sim, node, slot, label, item_data(sim->items[label.item].wire));
}

void catalogue_refuse(struct sim *sim, uint32_t node, uint16_t slot, struct sim_label label,
		      struct span interest)
{
	const struct link_headers link = { .nack = true, .nack_reason = NACK_NO_ROUTE };
	uint8_t bytes[NDN_PACKET_MAX];
	struct tlv_writer w = TLV_WRITER(bytes);

	message_wrap(&w, &link, interest);
	label.kind = NDN_NACK;
	traffic_inject(sim, node, slot, label, tlv_written(&w));
}
