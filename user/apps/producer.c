// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/apps/producer.h"

#include <errno.h>

#include "user/apps/object.h"

/* Short, so that discovery reaches the producer and finds a new version at once. */
#define METADATA_FRESHNESS_MS 10
#define PING_FRESHNESS_MS 1000

static void write_metadata(const struct producer *producer, struct tlv_writer *w)
{
	struct data data = { .freshness_ms = METADATA_FRESHNESS_MS };
	uint8_t content_bytes[NDN_NAME_MAX + 4];
	struct tlv_writer content = TLV_WRITER(content_bytes);
	struct span object = producer->object;
	struct name_buf name;
	uint64_t version = 0;

	tlv_put(&content, TLV_NAME, object);
	name_take_last_number(&object, TLV_VERSION_COMPONENT, &version);
	object_name(&name, producer->prefix, TLV_KEYWORD_COMPONENT, OBJECT_METADATA);
	name_append_number(&name, TLV_VERSION_COMPONENT, version);
	data.name = object_segment_name(&name, name_span(&name), 0);
	data.content = tlv_written(&content);
	data_encode(w, &data);
}

static bool begins_with(struct span suffix, uint32_t type, struct span value)
{
	struct tlv_element first;

	return !tlv_take(&suffix, &first) && first.type == type && span_equal(first.value, value);
}

/* Writes the one Data that could answer a name, if there is one. */
static int write_candidate(const struct producer *producer, struct span name, struct tlv_writer *w)
{
	struct span suffix;
	uint64_t segment;

	if (name_starts_with(producer->object, name))
		return producer->write_segment(producer->store, 0, w);
	if (object_suffix(name, producer->object, &suffix) &&
	    name_take_number(&suffix, TLV_SEGMENT_COMPONENT, &segment) &&
	    segment < producer->segments)
		return producer->write_segment(producer->store, segment, w);
	if (!object_suffix(name, producer->prefix, &suffix))
		return 0;
	if (begins_with(suffix, TLV_KEYWORD_COMPONENT, OBJECT_METADATA))
		write_metadata(producer, w);
	else if (begins_with(suffix, TLV_GENERIC_COMPONENT, OBJECT_PING))
		data_encode(w, &(struct data){ .name = name, .freshness_ms = PING_FRESHNESS_MS });
	return 0;
}

int producer_answer(struct uplink *uplink, const struct message *interest, void *context)
{
	struct link_headers link = { .pit_token = interest->link.pit_token };
	struct producer *producer = context;
	uint8_t wire[NDN_PACKET_MAX];
	struct tlv_writer w = TLV_WRITER(wire);
	struct data data;
	int err = write_candidate(producer, interest->interest.name, &w);

	if (err)
		return err;
	if (!w.overflow && !data_decode(tlv_written(&w), &data) &&
	    data_satisfies(&data, tlv_written(&w), &interest->interest)) {
		producer->answered++;
		/* A mark picked up on the way here is meant for the consumer. */
		link.congestion_mark = interest->link.congestion_mark;
		uplink_send_packet(uplink, &link, tlv_written(&w));
		return 0;
	}
	producer->refused++;
	link.nack = true;
	link.nack_reason = NACK_NO_ROUTE;
	uplink_send_packet(uplink, &link, interest->packet);
	return 0;
}

int producer_start(struct producer *producer, struct uplink *uplink)
{
	uplink_set_handler(uplink, producer_answer, producer);
	return uplink_register(uplink, producer->prefix);
}

int producer_run(struct uplink *uplink)
{
	struct message ignored;
	int err;

	do
		err = uplink_receive(uplink, UPLINK_FOREVER, &ignored);
	while (!err);
	return err == -EINTR ? 0 : err;
}
