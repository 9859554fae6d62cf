// SPDX-License-Identifier: GPL-2.0-or-later
/* The rib and fib modules. All of the FIB follows from the RIB, so fib commands make routes too. */
#include "user/mgmt/dispatch.h"
#include "user/util/log.h"

/* An ordinary user's connections cannot fill the FIB. */
#define ROUTES_PER_APP_MAX 256
#define FIB_SHARE_PER_USER 4
/* A longer period is as good as for ever, and would overflow. */
#define EXPIRATION_MAX_MS (100ULL * 365 * 24 * 3600 * 1000)
#define ANNOUNCEMENT_COST 2048 /* As in NFD. */

#define ROUTES_PER_RECORD 256
#define RECORD_BYTES (NDN_NAME_MAX + 48 * ROUTES_PER_RECORD)

/* Checks what all commands share, and fills in the reply's name and face. */
static enum mgmt_status route_identify(const struct mgmt_request *request, struct rib_hop *hop,
				       struct mgmt_response *response)
{
	const struct mgmt_parameters *asked = &request->parameters;
	uint64_t id = asked->face_id.value ?: request->face->id;
	const struct face *face = router_face_by_id(&request->agent->router, id);

	hop->face = face ? face->slot : 0;
	response->body.name = asked->name;
	response->body.face_id = MGMT_NUMBER(id);
	if (face && id < FACE_ID_FIRST)
		return mgmt_refuse(response, MGMT_REFUSED, "this face is the router's own");
	return mgmt_prefix_check(asked->name, response);
}

static bool over_quota(const struct mgmt_request *request, const struct rib_hop *hop)
{
	const struct router *router = &request->agent->router;
	uint64_t users_routes = 0;

	if (request->face->privileged ||
	    rib_find_route(&router->rib, request->parameters.name, hop->face, hop->origin))
		return false;
	for (const struct face *face = router->faces; face; face = face_next(face))
		if (face_is_local(face) && !face->privileged &&
		    face->peer.uid == request->face->peer.uid)
			users_routes += router->rib.faces[face->slot].count;
	return router->rib.faces[hop->face].count >= ROUTES_PER_APP_MAX ||
	       users_routes >= router->rib.capacity / FIB_SHARE_PER_USER;
}

static enum mgmt_status route_add(const struct mgmt_request *request, struct rib_hop *hop,
				  struct mgmt_response *response)
{
	const struct mgmt_parameters *asked = &request->parameters;
	enum mgmt_status status = route_identify(request, hop, response);

	if (status != MGMT_OK)
		return status;
	if (!hop->face)
		return mgmt_refuse(response, MGMT_NO_FACE, "no such face");
	if (over_quota(request, hop))
		return mgmt_refuse(response, MGMT_REFUSED,
				   "this face or its user has too many routes");
	if (asked->expiration_ms.present && asked->expiration_ms.value <= EXPIRATION_MAX_MS)
		hop->expiry_ns = monotonic_ns() + asked->expiration_ms.value * 1000000;
	if (rib_add(&request->agent->router.rib, asked->name, hop))
		return mgmt_refuse(response, MGMT_FAILED, log_last_error());
	response->body.cost = MGMT_NUMBER(hop->cost);
	return MGMT_OK;
}

/* As in NFD, it is no error if the route or even the face is not there. */
static enum mgmt_status route_remove(const struct mgmt_request *request, uint16_t origin,
				     struct mgmt_response *response)
{
	struct rib *rib = &request->agent->router.rib;
	struct rib_route *route;
	struct rib_hop hop;
	enum mgmt_status status = route_identify(request, &hop, response);

	route = status == MGMT_OK ? rib_find_route(rib, request->parameters.name, hop.face, origin)
				  : NULL;
	if (route)
		rib_remove(rib, route);
	return status;
}

static enum mgmt_status origin_check(uint64_t origin, struct mgmt_response *response)
{
	response->body.origin = MGMT_NUMBER(origin);
	if (origin > UINT16_MAX)
		return mgmt_refuse(response, MGMT_MALFORMED, "an Origin has 16 bits");
	if (origin >= RIB_ORIGIN_CONFIG && origin <= RIB_ORIGIN_TOPOLOGY)
		return mgmt_refuse(response, MGMT_REFUSED,
				   "origins 252 to 254 are the router's own");
	return MGMT_OK;
}

static enum mgmt_status route_register(const struct mgmt_request *request, struct rib_hop hop,
				       struct mgmt_response *response)
{
	response->body.origin = MGMT_NUMBER(hop.origin);
	response->body.flags = MGMT_NUMBER(hop.flags);
	response->body.expiration_ms = request->parameters.expiration_ms;
	return route_add(request, &hop, response);
}

enum mgmt_status mgmt_rib_register(const struct mgmt_request *request,
				   struct mgmt_response *response)
{
	const struct mgmt_parameters *asked = &request->parameters;
	enum mgmt_status status = origin_check(asked->origin.value, response);
	const struct rib_hop hop = {
		.origin = asked->origin.value,
		.cost = asked->cost.value,
		.flags = asked->flags.present
				 ? asked->flags.value & (RIB_CHILD_INHERIT | RIB_CAPTURE)
				 : RIB_CHILD_INHERIT,
	};

	return status == MGMT_OK ? route_register(request, hop, response) : status;
}

enum mgmt_status mgmt_rib_announce(const struct mgmt_request *request,
				   struct mgmt_response *response)
{
	const struct rib_hop hop = { .origin = RIB_ORIGIN_ANNOUNCEMENT,
				     .cost = ANNOUNCEMENT_COST,
				     .flags = RIB_CHILD_INHERIT };

	return route_register(request, hop, response);
}

enum mgmt_status mgmt_rib_unregister(const struct mgmt_request *request,
				     struct mgmt_response *response)
{
	uint64_t origin = request->parameters.origin.value;
	enum mgmt_status status = origin_check(origin, response);

	return status == MGMT_OK ? route_remove(request, origin, response) : status;
}

enum mgmt_status mgmt_fib_add(const struct mgmt_request *request, struct mgmt_response *response)
{
	struct rib_hop hop = { .origin = RIB_ORIGIN_FIB, .cost = request->parameters.cost.value };

	return route_add(request, &hop, response);
}

enum mgmt_status mgmt_fib_remove(const struct mgmt_request *request, struct mgmt_response *response)
{
	return route_remove(request, RIB_ORIGIN_FIB, response);
}

static void route_put(struct tlv_writer *w, const struct router *router, const struct rib_hop *hop)
{
	size_t opened = tlv_open(w, MGMT_HOP, 0);
	uint64_t now_ns = hop->expiry_ns ? monotonic_ns() : 0;

	tlv_put_nni(w, MGMT_FACE_ID, router->slots[hop->face]->id);
	tlv_put_nni(w, MGMT_ORIGIN, hop->origin);
	tlv_put_nni(w, MGMT_COST, hop->cost);
	tlv_put_nni(w, MGMT_FLAGS, hop->flags);
	if (hop->expiry_ns)
		tlv_put_nni(w, MGMT_EXPIRATION,
			    hop->expiry_ns > now_ns ? (hop->expiry_ns - now_ns) / 1000000 : 0);
	tlv_close(w, opened);
}

/* Returns the first route that it had no room for. */
static const struct rib_route *rib_record_write(FILE *out, const struct router *router,
						const struct rib_route *route)
{
	uint8_t buffer[RECORD_BYTES];
	struct tlv_writer w = TLV_WRITER(buffer);
	size_t opened = tlv_open(&w, MGMT_RECORD, 0);

	tlv_put(&w, TLV_NAME, route->entry->node.name);
	for (unsigned int i = 0; route && i < ROUTES_PER_RECORD; i++, route = route->next)
		route_put(&w, router, &route->hop);
	tlv_close(&w, opened);
	mgmt_write(out, &w);
	return route;
}

void mgmt_rib_list(const struct mgmt_request *request, FILE *out)
{
	const struct router *router = &request->agent->router;

	for (const struct rib_entry *entry = rib_first(&router->rib); entry;
	     entry = rib_next(entry))
		for (const struct rib_route *route = entry->routes; route;)
			route = rib_record_write(out, router, route);
}

static void fib_record_write(FILE *out, const struct router *router, const struct rib_entry *entry)
{
	uint8_t buffer[RECORD_BYTES];
	struct tlv_writer w = TLV_WRITER(buffer);
	size_t opened = tlv_open(&w, MGMT_RECORD, 0);
	uint64_t costs[NDN_NEXT_HOPS_MAX];
	struct ndn_route route;

	rib_resolve_costs(entry, &route, costs);
	tlv_put(&w, TLV_NAME, entry->node.name);
	for (unsigned int i = 0; i < route.count; i++) {
		size_t hop = tlv_open(&w, MGMT_HOP, 0);

		tlv_put_nni(&w, MGMT_FACE_ID, router->slots[route.faces[i]]->id);
		tlv_put_nni(&w, MGMT_COST, costs[i]);
		tlv_close(&w, hop);
	}
	tlv_close(&w, opened);
	mgmt_write(out, &w);
}

void mgmt_fib_list(const struct mgmt_request *request, FILE *out)
{
	const struct router *router = &request->agent->router;

	for (const struct rib_entry *entry = rib_first(&router->rib); entry;
	     entry = rib_next(entry))
		if (entry->routes)
			fib_record_write(out, router, entry);
}
