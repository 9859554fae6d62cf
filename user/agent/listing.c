// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/listing.h"

#include <errno.h>
#include <sys/param.h>

#include "user/agent/journal.h"
#include "user/util/log.h"

int listing_load(const char *state, struct router *router, bool with_routes)
{
	int err = router_init(router)
			  ?: journal_read(state, router, with_routes ? 0 : JOURNAL_NO_ROUTES, NULL);

	if (err != -ENOENT)
		return err;
	return fail(err,
		    "no router in %s; start one with \"ndnxdp run\", or name another with --state",
		    state);
}

/* An interface's name need not be UTF-8. */
static json_t *text_json(const char *text)
{
	return *text ? json_string(text) ?: json_string("?") : json_null();
}

static json_t *traffic_json(const struct ndn_traffic *traffic)
{
	static const char *const kinds[NDN_KIND_COUNT] = { "interests", "data", "nacks" };
	json_t *object = json_object();

	for (unsigned int kind = 0; kind < NDN_KIND_COUNT; kind++)
		json_object_set_new(object, kinds[kind], json_integer(traffic->packets[kind]));
	json_object_set_new(object, "bytes", json_integer(traffic->bytes));
	return object;
}

static const char *path_name(const struct ndn_link *link)
{
	if (link->flags & NDN_LINK_HOST)
		return "agent";
	return link->flags & NDN_LINK_XDP ? "xdp" : "tc";
}

/* The port that a face's frames leave by, if any. */
static const struct face *port_under(const struct router *router, const struct ndn_link *link)
{
	for (const struct face *face = router->faces; face; face = face_next(face))
		if (link->ifindex && face->claim.ifindex == link->ifindex)
			return face;
	return NULL;
}

static void link_put(json_t *row, const struct router *router, const struct ndn_link *link)
{
	const struct face *port = port_under(router, link);

	json_object_set_new(row, "dev", text_json(port ? port->config.uri.dev : ""));
	json_object_set_new(row, "mode", text_json(port ? xdp_mode_names[port->claim.mode] : ""));
	json_object_set_new(row, "path", json_string(path_name(link)));
	json_object_set_new(row, "redirect", json_boolean(link->flags & NDN_LINK_REDIRECT));
	json_object_set_new(row, "mtu", json_integer(link->mtu));
}

json_t *listing_face(const struct router *router, const struct face *face,
		     const struct kernel *kernel, bool agent_runs)
{
	const struct ndn_face *entry = &kernel->tables.faces[face->slot];
	const struct ndn_link *link = &entry->links[entry->current & 1];
	bool up = entry->flags & NDN_FACE_UP && (agent_runs || !(link->flags & NDN_LINK_HOST));
	const char *neighbour = face->config.neighbour;
	struct ndn_face_counters traffic = { 0 };
	json_t *row;

	if (!*neighbour && entry->flags & NDN_FACE_NEIGHBOUR)
		neighbour = face->config.name;
	kernel_face_counters(kernel, face->slot, &traffic);
	row = json_pack("{sI so so ss so sb sb}", "id", (json_int_t)face->id, "name",
			text_json(FACE_NAME(face)), "uri", text_json(FACE_URI(&face->config.uri)),
			"state", up ? "up" : "down", "neighbour", text_json(neighbour),
			"multi_access", entry->flags & NDN_FACE_MULTI_ACCESS, "local",
			entry->flags & NDN_FACE_LOCAL);
	json_object_set_new(row, "persistency",
			    json_string(face_persistency_names[face_persistency(face)]));
	link_put(row, router, link);
	if (face->config.uri.type == FACE_APP) {
		json_object_set_new(row, "pid", json_integer(face->peer.pid));
		json_object_set_new(row, "uid", json_integer(face->peer.uid));
	}
	json_object_set_new(row, "in", traffic_json(&traffic.in));
	json_object_set_new(row, "out", traffic_json(&traffic.out));
	return row;
}

json_t *listing_route(const struct router *router, const struct rib_route *route)
{
	const struct rib_hop *hop = &route->hop;
	const struct face *face = router->slots[hop->face];
	const char *origin = rib_origin_name(hop->origin);
	uint64_t now_ns = MIN(monotonic_ns(), hop->expiry_ns);
	char prefix[NAME_URI_MAX];

	name_to_uri(route->entry->node.name, prefix, sizeof(prefix));
	return json_pack(
		"{ss so sI sI so sb sb so}", "prefix", prefix, "face", text_json(FACE_NAME(face)),
		"face_id", (json_int_t)face->id, "cost", (json_int_t)MIN(hop->cost, INT64_MAX),
		"origin", origin ? json_string(origin) : json_sprintf("%u", hop->origin),
		"child_inherit", hop->flags & RIB_CHILD_INHERIT, "capture",
		hop->flags & RIB_CAPTURE, "expires_ms",
		hop->expiry_ns ? json_integer((hop->expiry_ns - now_ns) / 1000000) : json_null());
}
