// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/route_load.h"

#include <inttypes.h>

#include "user/agent/listing.h"
#include "user/agent/part.h"

#define BATCH_BYTES (RECORD_LINE_MAX - 64)
#define ITEM_BYTES (NAME_URI_MAX + 48)

struct loader {
	const char *state;
	struct route_file *file;
	struct router router;  /* For its faces. */
	const char *face_text; /* The latest that was looked up. */
	const struct face *face;
	uint64_t known, room; /* Prefixes that the router has, and how many more it takes. */
	size_t len;
	char batch[BATCH_BYTES];
};

static const struct face *face_of(struct loader *loader, const struct route_line *route)
{
	if (!loader->face || strcmp(loader->face_text, route->face) != 0) {
		loader->face_text = route->face;
		loader->face = router_face_lookup(&loader->router, route->face);
	}
	return loader->face;
}

static int faces_check(struct loader *loader)
{
	struct route_file *file = loader->file;
	const struct route_line *first = NULL;

	for (const struct route_line *route = file->routes; route < file->routes + file->count;
	     route++)
		if ((!first || route->line < first->line) && !face_of(loader, route))
			first = route;
	if (!first)
		return 0;
	file->text.line = first->line;
	return text_fail(
		&file->text,
		"\"%.100s\" is no face; give a name, id or URI as \"ndnxdp face list\" shows it",
		first->face);
}

static int batch_send(struct loader *loader, const char *verb)
{
	const struct control_field fields[] = { { "routes", loader->batch }, { 0 } };
	struct control_reply reply;
	int err;

	loader->batch[loader->len] = '\0';
	loader->len = 0;
	err = control_call(loader->state, verb, fields, &reply);
	if (err)
		return err;
	loader->known += record_number(&reply.record, "known", UINT32_MAX);
	loader->room = record_number(&reply.record, "room", UINT32_MAX);
	return 0;
}

static int batch_add(struct loader *loader, const char *verb, const struct route_line *route)
{
	char item[ITEM_BYTES];
	size_t len = strlen(name_to_uri(route->prefix, item, NAME_URI_MAX));
	int err = 0;

	len += snprintf(item + len, sizeof(item) - len, ",%" PRIu64 ",%u;",
			face_of(loader, route)->id, route->cost);
	if (loader->len + len >= sizeof(loader->batch))
		err = batch_send(loader, verb);
	memcpy(loader->batch + loader->len, item, len);
	loader->len += len;
	return err;
}

static bool repeats_prefix(const struct route_file *file, size_t i)
{
	return i && span_equal(file->routes[i].prefix, file->routes[i - 1].prefix);
}

static int routes_send(struct loader *loader, const char *verb, bool each_prefix_once)
{
	const struct route_file *file = loader->file;
	int err = 0;

	for (size_t i = 0; !err && i < file->count; i++)
		if (!each_prefix_once || !repeats_prefix(file, i))
			err = batch_add(loader, verb, &file->routes[i]);
	return err ?: batch_send(loader, verb);
}

static int room_check(struct loader *loader)
{
	uint64_t prefixes = 0;
	int err = batch_send(loader, "route-room");

	for (size_t i = 0; i < loader->file->count; i++)
		prefixes += !repeats_prefix(loader->file, i);
	if (!err && prefixes > loader->room)
		err = routes_send(loader, "route-room", true);
	if (err || prefixes - loader->known <= loader->room)
		return err;
	return fail(-ENOSPC,
		    "%s has %" PRIu64 " new prefixes and the FIB has room for %" PRIu64
		    "; run the router with a larger --fib",
		    loader->file->text.source, prefixes - loader->known, loader->room);
}

int route_load(const char *state, struct route_file *file)
{
	struct loader loader = { .state = state, .file = file };
	int err = listing_load(state, &loader.router, false);

	err = err ?: faces_check(&loader) ?: room_check(&loader);
	err = err ?: routes_send(&loader, "route-load", false);
	router_release(&loader.router);
	return err;
}

static int item_parse(const struct router *router, char *item, struct name_buf *prefix,
		      struct rib_hop *hop)
{
	const char *uri = strsep(&item, ","), *id_text = strsep(&item, ",");
	const struct face *face;
	uint64_t id;

	*hop = (struct rib_hop){ .origin = RIB_ORIGIN_STATIC };
	if (!item || parse_u64(id_text, 0, UINT64_MAX, &id) ||
	    parse_u64(item, 0, UINT64_MAX, &hop->cost))
		return fail(-EINVAL, "malformed batch of routes");
	face = router_face_by_id(router, id);
	if (!face)
		return fail(-ENOENT,
			    "face %s has gone during the load; add it, and load the file again",
			    id_text);
	hop->face = face->slot;
	return name_from_uri(prefix, uri);
}

static int batch_serve(struct router *router, const struct record *request, FILE *reply, bool add)
{
	char *batch = strdup(record_text(request, "routes")), *rest = batch, *item;
	struct rib *rib = &router->rib;
	struct name_buf prefix;
	struct rib_hop hop;
	uint64_t known = 0;
	int err = batch ? 0 : agent_no_memory();

	while (!err && (item = strsep(&rest, ";")) && *item) {
		err = item_parse(router, item, &prefix, &hop);
		if (!err && add)
			err = rib_add(rib, name_span(&prefix), &hop);
		else if (!err)
			known += rib_find(rib, name_span(&prefix)) != NULL;
	}
	free(batch);
	record_put_number(reply, "known", known);
	record_put_number(reply, "room", rib->capacity - rib->entries.count);
	return err;
}

static int load_serve(struct agent *agent, UNUSED void *state, struct record *request, FILE *reply)
{
	int err = batch_serve(&agent->router, request, reply, true);

	return agent_commit(agent) ?: err;
}

/* Only counts what a batch would take. */
static int room_serve(struct agent *agent, UNUSED void *state, struct record *request, FILE *reply)
{
	return batch_serve(&agent->router, request, reply, false);
}

static const struct part_verb verbs[] = {
	{ "route-load", load_serve },
	{ "route-room", room_serve },
	{ 0 },
};

static const struct agent_part route_load_part = { .verbs = verbs };
AGENT_PART(route_load_part);
