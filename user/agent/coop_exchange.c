// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/coop_exchange.h"

#include <stdlib.h>
#include <sys/param.h>
#include <utlist.h>

#include "user/agent/endpoint.h"
#include "user/agent/node_routes.h"
#include "user/util/log.h"

#define SEGMENT_BYTES 1024
#define SEGMENTS_MAX (DIGEST_BYTES_MAX / SEGMENT_BYTES)
#define WINDOW 8
#define TRIES 3 /* For a segment. News is asked for again anyway. */
#define LIFETIME_MS 1000

/* One digest on its way here. Each lane fetches one segment at a time. */
struct transfer {
	struct exchange *exchange;
	struct transfer *prev, *next;
	uint32_t node;
	enum digest_kind kind;
	uint64_t version;
	uint32_t segments; /* 0 until the first has come. */
	uint32_t asked, received;
	uint8_t *bytes;
	size_t len;
	struct lane {
		struct transfer *transfer;
		uint32_t segment, tries;
	} lanes[WINDOW];
};

static void prefix_of(const struct agent *agent, uint32_t node, struct name_buf *name)
{
	node_prefix(agent->placement.topology, node, name);
	name_append(name, TLV_GENERIC_COMPONENT, SPAN_LITERAL("coop"));
}

static bool request_read(struct span name, enum digest_kind *kind, uint64_t *version,
			 uint64_t *segment)
{
	struct tlv_element word;

	if (tlv_take(&name, &word) || !name_take_number(&name, TLV_VERSION_COMPONENT, version) ||
	    !name_take_number(&name, TLV_SEGMENT_COMPONENT, segment))
		return false;
	for (*kind = 0; *kind < DIGEST_KIND_COUNT; (*kind)++)
		if (span_equal(word.value, span_of_text(digest_kind_names[*kind])))
			return true;
	return false;
}

static void on_request(struct agent *agent, void *context, const struct message *request,
		       UNUSED struct face *from)
{
	struct exchange *exchange = context;
	struct span name = request->interest.name, whole;
	struct data data = { .name = name };
	struct name_buf last = { 0 };
	uint64_t version, segment;
	enum digest_kind kind;

	if (!hmac_interest_valid(&request->interest, &agent->config->key)) {
		exchange->counts.requests_forged++;
		return;
	}
	name = (struct span){ name.data + exchange->prefix.len, name.len - exchange->prefix.len };
	if (!request_read(name, &kind, &version, &segment))
		return;
	whole = coop_digest(exchange->coop, kind, version);
	if (segment >= howmany(whole.len, SEGMENT_BYTES))
		return;
	name_append_number(&last, TLV_SEGMENT_COMPONENT, (whole.len - 1) / SEGMENT_BYTES);
	data.final_block = name_span(&last);
	data.content.data = whole.data + segment * SEGMENT_BYTES;
	data.content.len = MIN(whole.len - segment * SEGMENT_BYTES, SEGMENT_BYTES);
	exchange->counts.bytes_served += data.content.len;
	endpoint_reply(agent, request, &data, &agent->config->key);
}

static void transfer_end(struct transfer *transfer)
{
	for (int i = 0; i < WINDOW; i++)
		endpoint_cancel(transfer->exchange->agent, &transfer->lanes[i]);
	DL_DELETE(transfer->exchange->transfers, transfer);
	free(transfer->bytes);
	free(transfer);
}

static void on_segment(struct agent *agent, void *context, const struct message *answer);

static int lane_ask(struct lane *lane)
{
	const struct transfer *transfer = lane->transfer;
	struct agent *agent = transfer->exchange->agent;
	struct endpoint_request request = { .interest.lifetime_ms = LIFETIME_MS,
					    .key = &agent->config->key,
					    .answer = on_segment,
					    .context = lane };
	struct name_buf name;

	prefix_of(agent, transfer->node, &name);
	name_append(&name, TLV_GENERIC_COMPONENT, span_of_text(digest_kind_names[transfer->kind]));
	name_append_number(&name, TLV_VERSION_COMPONENT, transfer->version);
	name_append_number(&name, TLV_SEGMENT_COMPONENT, lane->segment);
	request.interest.name = name_span(&name);
	lane->tries++;
	return endpoint_express(agent, &request);
}

/* A lane is idle when it has made no try. */
static void window_fill(struct transfer *transfer)
{
	for (struct lane *lane = transfer->lanes;
	     lane < transfer->lanes + WINDOW && transfer->asked < MAX(transfer->segments, 1);
	     lane++) {
		if (lane->tries)
			continue;
		*lane = (struct lane){ transfer, transfer->asked++, 0 };
		if (lane_ask(lane)) {
			transfer_end(transfer);
			return;
		}
	}
}

static void warn_once(struct exchange *exchange, uint32_t node, const char *fault)
{
	if (!exchange->warned)
		log_info("a digest of %s %s", exchange->agent->placement.topology->nodes[node].name,
			 fault);
	exchange->warned = true;
}

/* The controller may ask for another digest of this kind, so the transfer ends first. */
static void transfer_deliver(struct transfer *transfer)
{
	struct exchange *exchange = transfer->exchange;
	struct exchange_counts *counts = &exchange->counts;
	const struct transfer done = *transfer;
	enum coop_verdict verdict;

	transfer->bytes = NULL;
	transfer_end(transfer);
	verdict = coop_receive(exchange->coop, done.node, done.kind,
			       (struct span){ done.bytes, done.len }, monotonic_ns());
	free(done.bytes);
	counts->accepted += verdict == COOP_ACCEPTED;
	counts->malformed += verdict == COOP_MALFORMED;
	counts->replayed += verdict == COOP_REPLAYED;
	counts->foreign += verdict == COOP_FOREIGN;
	if (verdict == COOP_FOREIGN)
		warn_once(exchange, done.node,
			  "is for another network; give all routers the same --topology");
}

/* All segments must agree on the last, and all before it must be full. */
static bool segment_store(struct transfer *transfer, uint32_t segment, const struct data *data)
{
	struct span final_block = data->final_block;
	uint64_t last;

	if (!name_take_number(&final_block, TLV_SEGMENT_COMPONENT, &last) || last >= SEGMENTS_MAX)
		return false;
	if (!transfer->segments) {
		transfer->segments = last + 1;
		transfer->bytes = malloc((size_t)transfer->segments * SEGMENT_BYTES);
	}
	if (!transfer->bytes || last + 1 != transfer->segments ||
	    data->content.len - 1 >= SEGMENT_BYTES ||
	    (segment < last && data->content.len != SEGMENT_BYTES))
		return false;
	memcpy(transfer->bytes + (size_t)segment * SEGMENT_BYTES, data->content.data,
	       data->content.len);
	transfer->len += data->content.len;
	transfer->received++;
	return true;
}

static void on_segment(struct agent *agent, void *context, const struct message *answer)
{
	struct lane *lane = context;
	struct transfer *transfer = lane->transfer;
	struct exchange *exchange = transfer->exchange;

	if (!answer || answer->kind != MESSAGE_DATA) {
		if (transfer->kind != DIGEST_NEWS && lane->tries < TRIES && !lane_ask(lane))
			return;
		exchange->counts.unanswered++;
		transfer_end(transfer);
	} else if (!hmac_data_valid(&answer->data, &agent->config->key)) {
		exchange->counts.forged++;
		warn_once(exchange, transfer->node,
			  "has a bad signature; check who else answers under /ndnxdp");
		transfer_end(transfer);
	} else if (!segment_store(transfer, lane->segment, &answer->data)) {
		exchange->counts.malformed++;
		transfer_end(transfer);
	} else {
		exchange->counts.bytes_fetched += answer->data.content.len;
		lane->tries = 0;
		if (transfer->received == transfer->segments)
			transfer_deliver(transfer);
		else
			window_fill(transfer);
	}
}

/* News may overlap, so that one lost packet does not make a peer seem silent. */
void exchange_fetch(struct exchange *exchange, uint32_t node, enum digest_kind kind,
		    uint64_t version)
{
	struct transfer *transfer;

	DL_FOREACH(exchange->transfers, transfer)
		if (kind != DIGEST_NEWS && transfer->node == node && transfer->kind == kind)
			return;
	transfer = malloc(sizeof(*transfer));
	if (!transfer)
		return;
	if (kind == DIGEST_NEWS)
		arc4random_buf(&version, sizeof(version));
	*transfer = (struct transfer){
		.exchange = exchange, .node = node, .kind = kind, .version = version
	};
	DL_APPEND(exchange->transfers, transfer);
	window_fill(transfer);
}

int exchange_start(struct exchange *exchange, struct agent *agent, struct coop *coop)
{
	exchange->agent = agent;
	exchange->coop = coop;
	exchange->warned = false;
	prefix_of(agent, agent->placement.node, &exchange->prefix);
	return endpoint_serve(agent, name_span(&exchange->prefix), on_request, exchange);
}

void exchange_stop(struct exchange *exchange)
{
	struct transfer *transfer, *next;

	DL_FOREACH_SAFE(exchange->transfers, transfer, next)
		transfer_end(transfer);
	if (exchange->coop)
		endpoint_unserve(exchange->agent, name_span(&exchange->prefix));
	exchange->coop = NULL;
}
