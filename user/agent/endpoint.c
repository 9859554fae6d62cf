// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/endpoint.h"

#include <errno.h>
#include <sys/random.h>
#include <utlist.h>

#include "user/agent/host_port.h"
#include "user/util/log.h"

#define ENDPOINT_SLOT (NDN_FACES_MAX - 1)

struct service {
	struct name_buf prefix;
	endpoint_handler *handle;
	void *context;
	struct service *next;
};

struct pending {
	struct agent *agent;
	struct event *timeout;
	endpoint_answer *answer;
	void *context;
	uint64_t serial;
	struct pending *prev, *next;
	struct interest interest; /* Points into "wire". */
	uint8_t wire[];
};

struct endpoint {
	struct face *face;
	struct service *services;
	struct pending *pending; /* Oldest first. */
	uint64_t serial;
};

int endpoint_open(struct agent *agent)
{
	struct face *face;

	agent->endpoint = calloc(1, sizeof(*agent->endpoint));
	if (!agent->endpoint)
		return agent_no_memory();
	face = router_face_restore(&agent->router, ENDPOINT_FACE_ID, ENDPOINT_SLOT);
	if (!face)
		return -ENOMEM;
	face->config = (struct face_config){ .uri.type = FACE_AGENT, .name = "(agent)" };
	agent->endpoint->face = face;
	return 0;
}

static void pending_free(struct pending *pending)
{
	DL_DELETE(pending->agent->endpoint->pending, pending);
	agent_event_free(pending->timeout);
	free(pending);
}

void endpoint_close(struct agent *agent)
{
	struct endpoint *endpoint = agent->endpoint;
	struct service *service, *next_service;
	struct pending *pending, *next;

	if (!endpoint)
		return;
	DL_FOREACH_SAFE(endpoint->pending, pending, next)
		pending_free(pending);
	LL_FOREACH_SAFE(endpoint->services, service, next_service)
		free(service);
	free(endpoint);
	agent->endpoint = NULL;
}

void endpoint_send(struct agent *agent, struct span packet)
{
	host_port_inject(agent, agent->endpoint->face, packet);
}

static int send_wrapped(struct agent *agent, const struct link_headers *link,
			const struct tlv_writer *packet)
{
	uint8_t buffer[NDN_FRAME_MAX];
	struct tlv_writer frame = TLV_WRITER(buffer);

	if (packet->overflow)
		return fail(-EMSGSIZE, "a packet of the agent's exceeds %d bytes", NDN_PACKET_MAX);
	message_wrap(&frame, link, tlv_written(packet));
	endpoint_send(agent, tlv_written(&frame));
	return 0;
}

static struct service *service_find(const struct endpoint *endpoint, struct span prefix)
{
	struct service *service = endpoint->services;

	while (service && !span_equal(name_span(&service->prefix), prefix))
		service = service->next;
	return service;
}

int endpoint_serve(struct agent *agent, struct span prefix, endpoint_handler *handle, void *context)
{
	const struct rib_hop hop = { .face = ENDPOINT_SLOT, .origin = RIB_ORIGIN_AGENT };
	struct service *service = service_find(agent->endpoint, prefix);
	int err = rib_add(&agent->router.rib, prefix, &hop);

	if (err)
		return err;
	if (!service) {
		service = calloc(1, sizeof(*service));
		if (!service)
			return agent_no_memory();
		name_set(&service->prefix, prefix);
		LL_PREPEND(agent->endpoint->services, service);
	}
	service->handle = handle;
	service->context = context;
	return rib_commit(&agent->router.rib);
}

void endpoint_unserve(struct agent *agent, struct span prefix)
{
	struct rib *rib = &agent->router.rib;
	struct rib_route *route = rib_find_route(rib, prefix, ENDPOINT_SLOT, RIB_ORIGIN_AGENT);
	struct service *service = service_find(agent->endpoint, prefix);

	if (route)
		rib_remove(rib, route);
	rib_commit(rib);
	if (service)
		LL_DELETE(agent->endpoint->services, service);
	free(service);
}

int endpoint_reply(struct agent *agent, const struct message *request, const struct data *data,
		   const struct hmac_key *key)
{
	const struct link_headers link = { .pit_token = request->link.pit_token, .no_cache = true };
	uint8_t buffer[NDN_PACKET_MAX];
	struct tlv_writer packet = TLV_WRITER(buffer);

	if (key)
		hmac_data_encode(&packet, data, key);
	else
		data_encode(&packet, data);
	return send_wrapped(agent, &link, &packet);
}

static void pending_finish(struct pending *pending, const struct message *answer)
{
	endpoint_answer *callback = pending->answer;
	struct agent *agent = pending->agent;
	void *context = pending->context;

	pending_free(pending);
	callback(agent, context, answer);
}

static void on_timeout(UNUSED_EVENT, void *pending)
{
	pending_finish(pending, NULL);
}

static int pending_add(struct agent *agent, const struct endpoint_request *request,
		       struct span wire)
{
	struct pending *pending = calloc(1, sizeof(*pending) + wire.len);
	struct timeval lifetime;

	if (!pending)
		return agent_no_memory();
	*pending = (struct pending){ .agent = agent,
				     .timeout = evtimer_new(agent->events, on_timeout, pending),
				     .answer = request->answer,
				     .context = request->context,
				     .serial = ++agent->endpoint->serial };
	DL_APPEND(agent->endpoint->pending, pending);
	memcpy(pending->wire, wire.data, wire.len);
	if (interest_decode((struct span){ pending->wire, wire.len }, &pending->interest)) {
		pending_free(pending);
		return fail(-EINVAL, "an Interest of the agent's is malformed");
	}
	lifetime = timeval_of_ms(pending->interest.lifetime_ms);
	if (pending->timeout && !evtimer_add(pending->timeout, &lifetime))
		return 0;
	pending_free(pending);
	return agent_no_memory();
}

int endpoint_express(struct agent *agent, const struct endpoint_request *request)
{
	const struct link_headers link = { .next_hop_face = request->by ? request->by->id : 0 };
	struct interest interest = request->interest;
	uint8_t buffer[NDN_PACKET_MAX];
	struct tlv_writer packet = TLV_WRITER(buffer);
	int err = 0;

	/* Failing that, the data path supplies one. */
	interest.has_nonce = getrandom(&interest.nonce, sizeof(interest.nonce), 0) > 0;
	interest.has_lifetime = interest.lifetime_ms;
	if (request->key)
		hmac_interest_encode(&packet, &interest, request->key);
	else
		interest_encode(&packet, &interest);
	if (request->answer && !packet.overflow)
		err = pending_add(agent, request, tlv_written(&packet));
	return err ?: send_wrapped(agent, &link, &packet);
}

void endpoint_cancel(struct agent *agent, const void *context)
{
	struct pending *pending, *next;

	DL_FOREACH_SAFE(agent->endpoint->pending, pending, next)
		if (pending->context == context)
			pending_free(pending);
}

static void interest_receive(struct agent *agent, const struct message *request)
{
	const struct service *best = NULL;

	for (const struct service *s = agent->endpoint->services; s; s = s->next)
		if (name_starts_with(request->interest.name, name_span(&s->prefix)) &&
		    (!best || s->prefix.len > best->prefix.len))
			best = s;
	if (best)
		best->handle(agent, best->context, request,
			     router_face_by_id(&agent->router, request->link.incoming_face));
}

static bool answers(const struct message *answer, const struct interest *interest)
{
	if (answer->kind == MESSAGE_DATA)
		return data_satisfies(&answer->data, answer->packet, interest);
	return answer->kind == MESSAGE_NACK && span_equal(answer->interest.name, interest->name);
}

/* A callback may cancel and express, so the search starts again, and passes over what is new. */
static void answer_receive(struct endpoint *endpoint, const struct message *answer)
{
	uint64_t last = endpoint->serial;

	for (struct pending *p = endpoint->pending; p && p->serial <= last;) {
		if (answers(answer, &p->interest)) {
			pending_finish(p, answer);
			p = endpoint->pending;
		} else {
			p = p->next;
		}
	}
}

static void endpoint_receive(struct agent *agent, UNUSED struct face *face, struct span packet)
{
	struct message message;

	if (message_decode(packet, &message))
		return;
	if (message.kind == MESSAGE_INTEREST)
		interest_receive(agent, &message);
	else
		answer_receive(agent->endpoint, &message);
}

static void endpoint_describe(UNUSED const struct agent *agent, UNUSED const struct face *face,
			      struct face_spec *spec)
{
	spec->kind = NDN_FACE_HOSTED;
	spec->flags = NDN_FACE_UP | NDN_FACE_LOCAL | NDN_FACE_AGENT | NDN_FACE_LOCAL_FIELDS;
}

const struct face_ops endpoint_ops = {
	.describe = endpoint_describe,
	.send = endpoint_receive,
};
