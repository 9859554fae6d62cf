// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/router.h"

#include <errno.h>
#include <stdio.h>
#include <sys/param.h>

#include "user/util/log.h"
#include "user/util/utf8.h"

int router_init(struct router *router)
{
	*router = (struct router){ .last_face_id = FACE_ID_FIRST - 1 };
	return rib_init(&router->rib, NDN_FACES_MAX);
}

void router_release(struct router *router)
{
	HASH_CLEAR(hh, router->faces);
	for (unsigned int slot = 0; slot < NDN_FACES_MAX; slot++) {
		free(router->slots[slot]);
		router->slots[slot] = NULL;
	}
	rib_release(&router->rib);
}

struct face *router_face_restore(struct router *router, uint64_t id, uint16_t slot)
{
	struct face *face = calloc(1, sizeof(*face));

	if (!face) {
		log_error("out of memory for faces");
		return NULL;
	}
	face->id = id;
	face->slot = slot;
	router->slots[slot] = face;
	HASH_ADD(hh, router->faces, id, sizeof(id), face);
	if (id > router->last_face_id)
		router->last_face_id = id;
	return face;
}

struct face *router_face_add(struct router *router, const struct face_config *config,
			     uint32_t slots)
{
	struct face *face;
	uint16_t best = 0;

	for (uint32_t slot = 1; slot < slots; slot++)
		if (!router->slots[slot] && (!best || router->freed[slot] < router->freed[best]))
			best = slot;
	if (!best) {
		log_error("the router has %u faces, which is its limit; delete one first",
			  slots - 1);
		return NULL;
	}
	face = router_face_restore(router, router->last_face_id + 1, best);
	if (face)
		face->config = *config;
	return face;
}

void router_face_remove(struct router *router, struct face *face)
{
	rib_remove_face(&router->rib, face->slot);
	router->slots[face->slot] = NULL;
	router->freed[face->slot] = ++router->frees;
	HASH_DEL(router->faces, face);
	free(face);
}

struct face *router_face_by_id(const struct router *router, uint64_t id)
{
	struct face *face;

	HASH_FIND(hh, router->faces, &id, sizeof(id), face);
	return face;
}

static struct face *next_match(struct face *face, const struct face_uri *uri)
{
	while (face && !face_uri_matches(&face->config.uri, uri))
		face = face_next(face);
	return face;
}

struct face *router_face_by_uri(const struct router *router, const struct face_uri *uri)
{
	return next_match(router->faces, uri);
}

struct face *router_face_by_name(const struct router *router, const char *name)
{
	struct face *port = NULL;

	for (struct face *face = router->faces; face && *name; face = face_next(face)) {
		if (!strcmp(face->config.name, name))
			return face;
		if (face->config.uri.type == FACE_PORT && !strcmp(face->config.uri.dev, name))
			port = face;
	}
	return port;
}

struct face *router_face_lookup(const struct router *router, const char *text)
{
	struct face *face = router_face_by_name(router, text);
	uint64_t id;

	if (!face && !parse_u64(text, 0, UINT64_MAX, &id))
		return router_face_by_id(router, id);
	for (struct face *f = router->faces; f && strstr(text, "://"); f = face_next(f))
		if (!strcmp(FACE_URI(&f->config.uri), text))
			return f;
	return face;
}

struct face *router_face_find(const struct router *router, const char *text)
{
	struct face *face = router_face_lookup(router, text);
	struct face_uri uri;

	if (!face && strstr(text, "://")) {
		if (face_uri_parse(&uri, text, false))
			return NULL;
		face = router_face_by_uri(router, &uri);
		if (face && next_match(face_next(face), &uri)) {
			log_error(
				"several faces match %s; give a name or id from \"ndnxdp face list\"",
				text);
			return NULL;
		}
	}
	if (!face)
		log_error(
			"there is no face \"%s\"; see \"ndnxdp face list\", or make it with \"ndnxdp face add\"",
			text);
	return face;
}

bool router_owns(const struct router *router, uint32_t program)
{
	for (unsigned int i = 0; program && i < ROUTER_PROGRAMS_MAX; i++)
		if (router->programs[i] == program)
			return true;
	return false;
}

void router_own(struct router *router, uint32_t program)
{
	if (!program || router_owns(router, program))
		return;
	memmove(router->programs + 1, router->programs, sizeof(router->programs) - sizeof(program));
	router->programs[0] = program;
}

static int label_copy(char *to, size_t size, const char *what, const char *text)
{
	if (!text || !*text)
		return 0;
	if (strlen(text) >= size)
		return fail(-EINVAL, "%s \"%.40s...\" is too long; use at most %zu bytes", what,
			    text, size - 1);
	for (const char *at = text; *at;) {
		uint32_t c = utf8_next(&at);

		if (c == UTF8_INVALID || !utf8_is_printable(c))
			return fail(-EINVAL, "%s \"%s\" must be printable UTF-8", what, text);
	}
	snprintf(to, size, "%s", text);
	return 0;
}

int face_config_set(struct face_config *config, const char *name, const char *neighbour)
{
	uint64_t id;

	if (name && (strstr(name, "://") || !parse_u64(name, FACE_ID_FIRST, UINT64_MAX, &id)))
		return fail(-EINVAL, "name \"%s\" reads as the id or URI of a face; choose another",
			    name);
	return label_copy(config->name, sizeof(config->name), "name", name)
		       ?: label_copy(config->neighbour, sizeof(config->neighbour), "neighbour",
				     neighbour);
}

int face_config_set_mtu(struct face_config *config, uint64_t mtu)
{
	if (mtu != FACE_MTU_AUTO && face_is_stream(config))
		return fail(-EINVAL, "a TCP or Unix face sends whole packets; leave out the MTU");
	if (mtu < FACE_MTU_MIN)
		return fail(-EINVAL, "an MTU of %lu is too small; use at least %d",
			    (unsigned long)mtu, FACE_MTU_MIN);
	config->mtu = mtu == FACE_MTU_AUTO ? mtu : MIN(mtu, NDN_PACKET_MAX);
	return 0;
}

const char *const face_persistency_names[] = { "persistent", "on-demand", "permanent" };

enum face_persistency face_persistency(const struct face *face)
{
	enum face_type type = face->config.uri.type;

	return type == FACE_PORT || type == FACE_GROUP || type == FACE_AGENT
		       ? FACE_PERMANENT
		       : face->config.persistency;
}

const char *face_name(const struct face *face, char buffer[FACE_URI_MAX])
{
	if (face->config.name[0])
		return face->config.name;
	if (face->config.uri.type == FACE_PORT)
		return face->config.uri.dev;
	return face_uri_format(&face->config.uri, buffer);
}
