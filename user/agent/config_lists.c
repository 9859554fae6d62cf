// SPDX-License-Identifier: GPL-2.0-or-later
/* The faces, routes and strategies of a config. */
#include <errno.h>
#include <stdio.h>

#include "user/agent/config.h"
#include "user/util/log.h"

/* Makes room for one more element. A list is full whenever its length is a power of two. */
static int list_append(void *list, size_t *count, const void *element, size_t size)
{
	char *elements;

	memcpy(&elements, list, sizeof(elements));
	if (!(*count & (*count - 1)))
		elements = reallocarray(elements, *count ? 2 * *count : 1, size);
	if (!elements)
		return config_no_memory();
	memcpy(list, &elements, sizeof(elements));
	memcpy(elements + (*count)++ * size, element, size);
	return 0;
}

static int face_repeated(struct config_face *old, const struct face_config *face, unsigned int line)
{
	if (line)
		return fail(-EINVAL, "%s is given twice, first on line %u; keep one",
			    FACE_URI(&face->uri), old->line);
	if (old->argument)
		return fail(-EINVAL, "%s is given twice; name each interface once", face->uri.dev);
	old->argument = true;
	return face_config_set(&old->face, NULL, face->neighbour);
}

static const char *own_name(const struct face_config *face)
{
	return face->name[0] || face->uri.type != FACE_PORT ? face->name : face->uri.dev;
}

int config_add_face(struct agent_config *config, const struct face_config *face, unsigned int line)
{
	const struct config_face added = { *face, line, !line };

	for (size_t i = 0; i < config->face_count; i++) {
		struct config_face *old = &config->faces[i];

		if (face_uri_matches(&old->face.uri, &face->uri))
			return face_repeated(old, face, line);
		if (*own_name(face) && !strcmp(own_name(face), own_name(&old->face)))
			return fail(-EINVAL, "the name \"%s\" belongs to %s; choose another",
				    own_name(face), FACE_URI(&old->face.uri));
	}
	if (config->face_count == CONFIG_FACES_MAX)
		return fail(-E2BIG, "a router has at most %d faces", CONFIG_FACES_MAX);
	return list_append(&config->faces, &config->face_count, &added, sizeof(added));
}

int config_add_port(struct agent_config *config, const char *text, unsigned int line)
{
	struct face_config port = { .uri.type = FACE_PORT };
	const char *equals = strchr(text, '=');
	char dev[LOG_LINE_MAX / 4];

	if (equals && !equals[1])
		return fail(-EINVAL, "\"%s\" names no neighbour; write IFACE or IFACE=NEIGHBOUR",
			    text);
	snprintf(dev, sizeof(dev), "%.*s", (int)strcspn(text, "="), text);
	return face_uri_set_dev(&port.uri, dev)
		       ?: face_config_set(&port, NULL, equals ? equals + 1 : NULL)
		       ?: config_add_face(config, &port, line);
}

int config_add_route(struct agent_config *config, const struct config_route *route)
{
	return list_append(&config->routes, &config->route_count, route, sizeof(*route));
}

const struct config_strategy *config_find_strategy(const struct agent_config *config,
						   struct span prefix)
{
	for (size_t i = 0; i < config->strategy_count; i++)
		if (span_equal(config->strategies[i].prefix, prefix))
			return &config->strategies[i];
	return NULL;
}

int config_add_strategy(struct agent_config *config, const struct config_strategy *strategy)
{
	const struct config_strategy *old = config_find_strategy(config, strategy->prefix);

	if (old)
		return fail(-EINVAL, "%s has a strategy on line %u already; keep one",
			    NAME_URI(strategy->prefix), old->line);
	if (config->strategy_count == CONFIG_STRATEGIES_MAX)
		return fail(-E2BIG, "more than %d strategies; choose them for shorter prefixes",
			    CONFIG_STRATEGIES_MAX);
	return list_append(&config->strategies, &config->strategy_count, strategy,
			   sizeof(*strategy));
}

static int face_index(const struct agent_config *config, const char *text)
{
	bool is_uri = strstr(text, "://");
	struct face_uri uri;

	if (is_uri && face_uri_parse(&uri, text, false))
		return -EINVAL;
	for (size_t i = 0; i < config->face_count; i++) {
		const struct face_config *face = &config->faces[i].face;

		if (is_uri ? face_uri_matches(&face->uri, &uri)
			   : !strcmp(face->name, text) ||
				     (face->uri.type == FACE_PORT && !strcmp(face->uri.dev, text)))
			return (int)i;
	}
	return fail(-ENOENT, "there is no face \"%s\"; list it under ports or faces", text);
}

static int route_compare(const void *a, const void *b)
{
	const struct config_route *x = a, *y = b;

	return prefix_compare(x->prefix, y->prefix) ?: (x->line > y->line) - (x->line < y->line);
}

/* Those before it have their faces. */
static int route_link(struct agent_config *config, struct config_route *route)
{
	int face = face_index(config, route->face_name);

	if (face < 0)
		return face;
	route->face = face;
	for (const struct config_route *r = route;
	     r > config->routes && span_equal((--r)->prefix, route->prefix);)
		if (r->face == route->face)
			return fail(-EINVAL, "this route is on line %u already; keep one", r->line);
	return 0;
}

int config_link_routes(struct agent_config *config)
{
	int err = 0;

	if (config->routes)
		qsort(config->routes, config->route_count, sizeof(*config->routes), route_compare);
	for (size_t i = 0; !err && i < config->route_count; i++) {
		config_blame_line(config, config->routes[i].line);
		err = route_link(config, &config->routes[i]);
	}
	log_place(NULL);
	return err;
}
