// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/node_routes.h"

#include "user/agent/endpoint.h"
#include "user/agent/part.h"

struct node_routes {
	bool wanted;
};

/* Links are undirected, so searches from this node and its neighbours serve all destinations. */
struct survey {
	const struct topology *topology;
	uint32_t node;
	uint64_t *from; /* A row of distances for each neighbour, and then for the node. */
	uint64_t *to;	/* The distances to one destination, of those nodes alone. */
	struct plan_next_hop *hops;
};

void node_prefix(const struct topology *topology, uint32_t node, struct name_buf *prefix)
{
	name_set(prefix, SPAN_LITERAL("\x08\x06ndnxdp\x08\x04node"));
	name_append(prefix, TLV_GENERIC_COMPONENT, span_of_text(topology->nodes[node].key));
}

static uint32_t row_node(const struct survey *s, uint32_t row)
{
	const struct topology_node *own = &s->topology->nodes[s->node];

	return row < own->degree ? own->neighbours[row].node : s->node;
}

static int destination_route(struct agent *agent, const struct survey *s, uint32_t destination)
{
	uint32_t degree = s->topology->nodes[s->node].degree;
	struct neighbour_face faces[NDN_FACES_MAX];
	size_t face_count = placement_faces(&agent->placement, &agent->router, faces);
	struct name_buf prefix;
	unsigned int count;
	int err = 0;

	for (size_t row = 0; row <= degree; row++)
		s->to[row_node(s, row)] = s->from[row * s->topology->node_count + destination];
	count = plan_next_hops(s->topology, s->to, s->node, s->hops, degree);
	node_prefix(s->topology, destination, &prefix);
	for (const struct plan_next_hop *hop = s->hops; count--; hop++)
		for (size_t i = 0; !err && i < face_count; i++)
			if (faces[i].node == hop->node)
				err = rib_add(&agent->router.rib, name_span(&prefix),
					      &(struct rib_hop){ .cost = hop->cost,
								 .face = faces[i].face,
								 .origin = RIB_ORIGIN_AGENT });
	return err;
}

static void routes_add(struct agent *agent, const struct topology *topology, uint32_t node)
{
	size_t rows = topology->nodes[node].degree + 1, nodes = topology->node_count;
	struct survey s = { topology, node, calloc(rows * nodes, sizeof(*s.from)),
			    calloc(nodes, sizeof(*s.to)), calloc(rows, sizeof(*s.hops)) };
	int err = s.from && s.to && s.hops ? 0 : agent_no_memory();

	for (size_t row = 0; !err && row < rows; row++)
		err = plan_distances(topology, row_node(&s, row), s.from + row * nodes);
	for (uint32_t destination = 0; !err && destination < nodes; destination++)
		err = destination_route(agent, &s, destination);
	free(s.from);
	free(s.to);
	free(s.hops);
}

/* The data path sees only the difference, at the commit. */
static void routes_sync(struct agent *agent, void *state)
{
	const struct node_routes *routes = state;
	struct rib *rib = &agent->router.rib;

	for (const struct face *face = agent->router.faces; face; face = face_next(face)) {
		for (struct rib_route *route = rib->faces[face->slot].routes, *next; route;
		     route = next) {
			next = route->face_next;
			if (route->hop.origin == RIB_ORIGIN_AGENT && face->id != ENDPOINT_FACE_ID)
				rib_remove(rib, route);
		}
	}
	if (routes->wanted && agent->placement.topology)
		routes_add(agent, agent->placement.topology, agent->placement.node);
	rib_commit(rib);
}

static void on_face(struct agent *agent, void *state, struct face *face, enum face_event event)
{
	const struct node_routes *routes = state;

	if (routes->wanted &&
	    (event == FACE_CHANGED ||
	     (event == FACE_CREATED && placement_neighbour(&agent->placement, &face->config))))
		routes_sync(agent, state);
}

static const struct agent_part part = {
	.state_size = sizeof(struct node_routes),
	.reload = routes_sync,
	.face_event = on_face,
};
AGENT_PART(part);

void node_routes_want(struct agent *agent, bool wanted)
{
	struct node_routes *routes = part_state(agent, &part);

	if (routes->wanted == wanted)
		return;
	routes->wanted = wanted;
	routes_sync(agent, routes);
}
