// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/apps/fetch.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "user/apps/object.h"
#include "user/apps/window.h"
#include "user/util/log.h"

/* How far the fetch may run ahead of a missing segment. */
#define SLOTS (2 * FETCH_WINDOW_MAX)
/* NoRoute before any Data is final. Later it may be a route that is changing. */
#define FIRST_REFUSALS_MAX 3
#define NACK_PAUSE_NS (20 * NS_PER_MS)

enum slot_state {
	SLOT_IN_FLIGHT,
	SLOT_LOST, /* To be asked for again at "due_ns", window permitting. */
	SLOT_ARRIVED,
};

struct slot {
	enum slot_state state;
	unsigned int sent;
	uint32_t nonce;
	uint64_t sent_ns, due_ns;
	const char *trouble; /* The latest answer that was of no use. */
	uint8_t *wire;	     /* Of a Data that came early. */
	size_t wire_len;
};

/* The segments from fetch->delivered up to "next" each have a slot. */
struct transfer {
	struct fetch *fetch;
	struct uplink *uplink;
	struct window window;
	uint64_t next;
	unsigned int in_flight;
	uint64_t now_ns, give_up_ns;
	uint64_t review_ns; /* No slot is due before this. */
	bool resend_waits;  /* One is due, but the window was full. */
	struct slot slots[SLOTS];
};

static struct slot *slot_of(struct transfer *t, uint64_t segment)
{
	return &t->slots[segment % SLOTS];
}

static void slot_set(struct transfer *t, struct slot *slot, enum slot_state state, uint64_t due_ns)
{
	t->in_flight += (state == SLOT_IN_FLIGHT) - (slot->state == SLOT_IN_FLIGHT);
	slot->state = state;
	slot->due_ns = due_ns;
	if (due_ns < t->review_ns)
		t->review_ns = due_ns;
}

/* The slot of a segment that has been asked for and has not arrived, or NULL. */
static struct slot *slot_awaiting(struct transfer *t, struct span name, uint64_t *segment)
{
	if (!object_segment_of(name, t->fetch->object, segment) || *segment < t->fetch->delivered ||
	    *segment >= t->next || slot_of(t, *segment)->state == SLOT_ARRIVED)
		return NULL;
	return slot_of(t, *segment);
}

static void request(struct transfer *t, uint64_t segment)
{
	struct slot *slot = slot_of(t, segment);
	struct name_buf name;
	const struct interest interest = { .name = object_segment_name(&name, t->fetch->object,
								       segment) };

	slot->nonce = uplink_express(t->uplink, &interest);
	slot->sent_ns = t->now_ns;
	slot_set(t, slot, SLOT_IN_FLIGHT, t->now_ns + window_timeout_ns(&t->window, slot->sent));
	t->fetch->retransmissions += slot->sent++ > 0;
}

static bool window_open(const struct transfer *t)
{
	return t->in_flight < (unsigned int)t->window.size;
}

static void review(struct transfer *t)
{
	t->review_ns = UPLINK_FOREVER;
	t->resend_waits = false;
	for (uint64_t segment = t->fetch->delivered; segment < t->next; segment++) {
		struct slot *slot = slot_of(t, segment);

		if (slot->due_ns > t->now_ns) {
			slot_set(t, slot, slot->state, slot->due_ns);
			continue;
		}
		if (slot->state == SLOT_IN_FLIGHT) {
			window_shrink(&t->window, slot->sent_ns, t->now_ns);
			slot->state = SLOT_LOST;
			t->in_flight--;
		}
		if (!t->resend_waits && window_open(t))
			request(t, segment);
		else
			t->resend_waits = true;
	}
}

/* Lost segments go first, since all later ones wait for them. */
static void send_requests(struct transfer *t)
{
	uint64_t end = t->fetch->segments ?: UINT64_MAX;

	if (t->now_ns >= t->review_ns)
		review(t);
	if (t->resend_waits && window_open(t))
		review(t);
	while (window_open(t) && t->next < end && t->next - t->fetch->delivered < SLOTS) {
		*slot_of(t, t->next) = (struct slot){ .state = SLOT_LOST };
		request(t, t->next++);
	}
}

static int give_up(struct transfer *t, uint64_t segment, const char *cause)
{
	return fail(-EIO, "cannot get %s/seg=%" PRIu64 ": %s", NAME_URI(t->fetch->object), segment,
		    cause);
}

/* Forgets the segments from "end" on. */
static void truncate_to(struct transfer *t, uint64_t end)
{
	while (t->next > end) {
		struct slot *slot = slot_of(t, --t->next);

		slot_set(t, slot, SLOT_LOST, UPLINK_FOREVER);
		free(slot->wire);
		slot->wire = NULL;
	}
}

/* Some producers name the last segment in every packet, and some only in that one. */
static int learn_end(struct transfer *t, const struct data *data, uint64_t segment)
{
	struct span final = data->final_block;
	uint64_t last;

	if (!final.data)
		return 0;
	if (!name_take_number(&final, TLV_SEGMENT_COMPONENT, &last) || last < segment ||
	    last == UINT64_MAX || (t->fetch->segments && t->fetch->segments != last + 1))
		return give_up(
			t, segment,
			"its FinalBlockId does not fit; publish the object under a new version");
	t->fetch->segments = last + 1;
	truncate_to(t, last + 1);
	return 0;
}

static int deliver(struct transfer *t, const struct data *data, struct span wire)
{
	struct fetch *fetch = t->fetch;

	fetch->delivered++;
	return fetch->deliver(fetch, data, wire);
}

static int deliver_waiting(struct transfer *t)
{
	int err = 0;

	while (!err && t->fetch->delivered < t->next && slot_of(t, t->fetch->delivered)->wire) {
		struct slot *slot = slot_of(t, t->fetch->delivered);
		struct span wire = { slot->wire, slot->wire_len };
		struct data data;

		err = data_decode(wire, &data) ?: deliver(t, &data, wire);
		free(slot->wire);
		slot->wire = NULL;
	}
	return err;
}

static int keep_for_later(struct slot *slot, struct span wire)
{
	slot->wire = malloc(wire.len);
	if (!slot->wire)
		return fail(-ENOMEM, "out of memory; lower --window");
	memcpy(slot->wire, wire.data, wire.len);
	slot->wire_len = wire.len;
	return 0;
}

static void retry_later(struct transfer *t, struct slot *slot, const char *trouble)
{
	uint64_t pause_ns =
		slot->sent <= FIRST_REFUSALS_MAX ? NACK_PAUSE_NS : window_timeout_ns(&t->window, 0);

	slot->trouble = trouble;
	slot_set(t, slot, SLOT_LOST, t->now_ns + pause_ns);
}

static void accept_data(struct transfer *t, struct slot *slot, bool marked)
{
	if (slot->sent == 1)
		window_measure(&t->window, t->now_ns - slot->sent_ns);
	if (marked)
		window_shrink(&t->window, slot->sent_ns, t->now_ns);
	else
		window_grow(&t->window);
	slot_set(t, slot, SLOT_ARRIVED, UPLINK_FOREVER);
}

static int on_data(struct transfer *t, const struct message *reply)
{
	const struct data *data = &reply->data;
	uint64_t segment;
	struct slot *slot = slot_awaiting(t, data->name, &segment);
	int err;

	if (!slot)
		return 0;
	if (object_data_damaged(data)) {
		retry_later(
			t, slot,
			"its digest is wrong; erase it from the caches, or publish a new version");
		return 0;
	}
	if (data->content_type == CONTENT_NACK) {
		retry_later(t, slot, "its producer says that it does not exist");
		return 0;
	}
	accept_data(t, slot, reply->link.congestion_mark);
	err = learn_end(t, data, segment);
	if (!err && segment == t->fetch->delivered)
		err = deliver(t, data, reply->packet) ?: deliver_waiting(t);
	else if (!err)
		err = keep_for_later(slot, reply->packet);
	/* Counted from now, since delivery may have waited for a slow reader. */
	t->now_ns = monotonic_ns();
	t->give_up_ns = t->now_ns + t->fetch->timeout_ms * NS_PER_MS;
	return err;
}

static int on_nack(struct transfer *t, const struct message *reply)
{
	uint64_t reason = reply->link.nack_reason, segment;
	struct slot *slot = slot_awaiting(t, reply->interest.name, &segment);

	if (!slot || slot->nonce != reply->interest.nonce)
		return 0;
	if (reason == NACK_DUPLICATE) {
		retry_later(t, slot, "its Interests run in a loop; check the routes");
		return 0;
	}
	window_shrink(&t->window, slot->sent_ns, t->now_ns);
	if (reason == NACK_CONGESTION) {
		retry_later(t, slot, "the network is congested; try again, or raise --timeout");
		return 0;
	}
	retry_later(
		t, slot,
		"there is no route to it, or its producer refuses it; check that it is being served");
	return !segment && slot->sent >= FIRST_REFUSALS_MAX ? give_up(t, segment, slot->trouble)
							    : 0;
}

static int step(struct transfer *t)
{
	uint64_t missing = t->fetch->delivered;
	struct message reply;
	int err;

	send_requests(t);
	err = uplink_receive(t->uplink, t->review_ns < t->give_up_ns ? t->review_ns : t->give_up_ns,
			     &reply);
	t->now_ns = monotonic_ns();
	if (!err)
		err = reply.kind == MESSAGE_DATA ? on_data(t, &reply) : on_nack(t, &reply);
	if (err && err != -ETIME)
		return err;
	if (t->now_ns < t->give_up_ns)
		return 0;
	return give_up(
		t, missing,
		slot_of(t, missing)->trouble
			?: "no answer in time; check the producer, the routes and the MTU, or raise --timeout");
}

int fetch_run(struct fetch *fetch, struct uplink *uplink)
{
	struct transfer *t = calloc(1, sizeof(*t));
	int err = 0;

	if (!t)
		return fail(-ENOMEM, "out of memory");
	t->fetch = fetch;
	t->uplink = uplink;
	t->now_ns = monotonic_ns();
	t->give_up_ns = t->now_ns + fetch->timeout_ms * NS_PER_MS;
	window_init(&t->window, fetch->window_max);
	while (!err && (!fetch->segments || fetch->delivered < fetch->segments))
		err = step(t);
	truncate_to(t, fetch->delivered);
	free(t);
	return err;
}
