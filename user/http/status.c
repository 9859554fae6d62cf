// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/http/status.h"

#include "user/agent/listing.h"
#include "user/agent/part.h"
#include "user/datapath/stats.h"
#include "user/util/util.h"

#define ROUTES_SHOWN 100

static json_t *faces_json(const struct agent *agent)
{
	json_t *faces = json_array();

	for (const struct face *face = agent->router.faces; face; face = face_next(face))
		json_array_append_new(faces,
				      listing_face(&agent->router, face, &agent->kernel, true));
	return faces;
}

static json_t *routes_json(const struct router *router)
{
	json_t *routes = json_array();
	unsigned int count = 0;

	for (const struct rib_entry *e = rib_first(&router->rib); e && count < ROUTES_SHOWN;
	     e = rib_next(e))
		for (const struct rib_route *route = e->routes; route && count++ < ROUTES_SHOWN;
		     route = route->next)
			json_array_append_new(routes, listing_route(router, route));
	return routes;
}

json_t *status_collect(const struct agent *agent)
{
	const struct placement *placement = &agent->placement;
	json_t *status = stats_collect(&agent->kernel);

	if (!status)
		return NULL;
	json_object_update_new(status, parts_counters_json(agent));
	json_object_update_new(
		status,
		json_pack("{ss ss? sf so sI so}", "version", NDNXDP_VERSION, "node",
			  placement->topology ? placement->topology->nodes[placement->node].name
					      : NULL,
			  "time_s", (double)monotonic_ns() / 1e9, "faces", faces_json(agent),
			  "route_count", (json_int_t)agent->router.rib.route_count, "routes",
			  routes_json(&agent->router)));
	return status;
}
