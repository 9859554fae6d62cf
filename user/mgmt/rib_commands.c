// SPDX-License-Identifier: GPL-2.0-or-later
/* rib/register and rib/unregister. */
#include <errno.h>

#include "user/agent/face_app.h"
#include "user/mgmt/dispatch.h"
#include "user/util/log.h"

/* An ordinary user's connection cannot fill the FIB. */
#define ROUTES_PER_APP_MAX 256
/* A longer period is as good as for ever, and would overflow. */
#define EXPIRATION_MAX_MS (100ULL * 365 * 24 * 3600 * 1000)

/* Checks what both commands share, and fills in the reply's name, face and origin. */
static enum mgmt_status route_identify(const struct mgmt_request *request, struct rib_hop *hop,
				       struct mgmt_response *response)
{
	const struct mgmt_parameters *asked = &request->parameters;
	uint64_t id = asked->face_id.value ?: request->face->id;
	const struct face *face = router_face_by_id(&request->agent->router, id);

	if (!asked->name.data || name_count(asked->name) < 0 || asked->origin.value > UINT16_MAX)
		return mgmt_refuse(response, MGMT_MALFORMED,
				   "a Name and a 16-bit Origin are needed");
	if (name_count(asked->name) > NDN_PREFIX_COMPONENTS_MAX || asked->name.len > NDN_NAME_MAX)
		return mgmt_refuse(response, MGMT_PREFIX_TOO_LONG, "the prefix is too long");
	if (asked->origin.value == RIB_ORIGIN_TOPOLOGY)
		return mgmt_refuse(response, MGMT_REFUSED, "this origin is the topology's");
	if (face != request->face && !peer_is_privileged(&request->face->peer))
		return mgmt_refuse(response, MGMT_REFUSED, "only root may route to other faces");
	*hop = (struct rib_hop){ .face = face ? face->slot : 0, .origin = asked->origin.value };
	response->body = (struct mgmt_parameters){ .name = asked->name,
						   .face_id = MGMT_NUMBER(id),
						   .origin = MGMT_NUMBER(hop->origin) };
	return MGMT_OK;
}

static bool over_quota(const struct mgmt_request *request, const struct rib_hop *hop)
{
	const struct rib *rib = &request->agent->router.rib;

	return !peer_is_privileged(&request->face->peer) &&
	       rib->faces[hop->face].count >= ROUTES_PER_APP_MAX &&
	       !rib_find_route(rib, request->parameters.name, hop->face, hop->origin);
}

enum mgmt_status mgmt_rib_register(const struct mgmt_request *request,
				   struct mgmt_response *response)
{
	const struct mgmt_parameters *asked = &request->parameters;
	struct rib_hop hop;
	enum mgmt_status status = route_identify(request, &hop, response);

	if (status != MGMT_OK)
		return status;
	if (!hop.face)
		return mgmt_refuse(response, MGMT_NO_FACE, "no such face");
	if (over_quota(request, &hop))
		return mgmt_refuse(response, MGMT_REFUSED, "this face has too many routes");
	hop.cost = asked->cost.value;
	hop.flags = asked->flags.present ? asked->flags.value & (RIB_CHILD_INHERIT | RIB_CAPTURE)
					 : RIB_CHILD_INHERIT;
	if (asked->expiration_ms.present && asked->expiration_ms.value <= EXPIRATION_MAX_MS)
		hop.expiry_ns = monotonic_ns() + asked->expiration_ms.value * 1000000;
	if (rib_add(&request->agent->router.rib, asked->name, &hop))
		return mgmt_refuse(response, MGMT_FAILED, log_last_error());
	agent_commit(request->agent);
	response->body.cost = MGMT_NUMBER(hop.cost);
	response->body.flags = MGMT_NUMBER(hop.flags);
	response->body.expiration_ms = asked->expiration_ms;
	return MGMT_OK;
}

/* As in NFD, it is no error if the route or even the face is not there. */
enum mgmt_status mgmt_rib_unregister(const struct mgmt_request *request,
				     struct mgmt_response *response)
{
	struct rib *rib = &request->agent->router.rib;
	struct rib_route *route;
	struct rib_hop hop;
	enum mgmt_status status = route_identify(request, &hop, response);

	if (status != MGMT_OK)
		return status;
	route = rib_find_route(rib, request->parameters.name, hop.face, hop.origin);
	if (route) {
		rib_remove(rib, route);
		agent_commit(request->agent);
	}
	return MGMT_OK;
}
