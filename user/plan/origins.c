// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/origins.h"

#include <string.h>

#include "user/plan/common.h"
#include "user/rib/route_plan.h"

/* A URI is filed without a final slash, so the root is "". */
static size_t key_len(const char *uri)
{
	size_t len = strlen(uri);

	return len - (len && uri[len - 1] == '/');
}

static uint32_t index_get(const struct origins *origins, const char *uri, size_t len)
{
	const json_t *number = json_object_getn(origins->by_uri, uri, len);

	return number ? (uint32_t)json_integer_value(number) : ORIGIN_NONE;
}

static int index_set(struct origins *origins, const char *uri, uint32_t number)
{
	origins->by_uri = origins->by_uri ?: json_object();
	if (json_object_setn_new_nocheck(origins->by_uri, uri, key_len(uri), json_integer(number)))
		return plan_no_memory();
	return 0;
}

static int origin_append(struct origins *origins, struct span prefix)
{
	struct origin *list = reallocarray(origins->list, origins->count + 1, sizeof(*list));
	uint8_t *bytes;

	if (!list)
		return plan_no_memory();
	origins->list = list;
	if (!NEW_ARRAY(bytes, prefix.len))
		return plan_no_memory();
	memcpy(bytes, prefix.data, prefix.len);
	list[origins->count] = (struct origin){ .prefix = { bytes, prefix.len } };
	return index_set(origins, NAME_URI(prefix), origins->count++);
}

static int host_append(struct origin *origin, uint32_t host)
{
	uint32_t *hosts = reallocarray(origin->hosts, origin->host_count + 1, sizeof(*hosts));

	if (!hosts)
		return plan_no_memory();
	origin->hosts = hosts;
	hosts[origin->host_count++] = host;
	return 0;
}

int origins_add(struct origins *origins, const char *uri, uint32_t host, const char *host_name)
{
	char canonical[NAME_URI_MAX];
	struct name_buf prefix;
	uint32_t number;
	int err = route_plan_prefix_parse(&prefix, uri, host_name);

	if (err)
		return err;
	name_to_uri(name_span(&prefix), canonical, sizeof(canonical));
	number = index_get(origins, canonical, key_len(canonical));
	if (number == ORIGIN_NONE) {
		number = origins->count;
		err = origin_append(origins, name_span(&prefix));
	}
	return err ?: index_set(origins, uri, number) ?: host_append(&origins->list[number], host);
}

static int origins_of_names(struct origins *origins, const struct topology *topology)
{
	int err = 0;

	for (uint32_t v = 0; !err && v < topology->node_count; v++) {
		struct name_buf prefix = { 0 };

		name_append(&prefix, TLV_GENERIC_COMPONENT, span_of_text(topology->nodes[v].name));
		err = origins_add(origins, NAME_URI(name_span(&prefix)), v,
				  topology->nodes[v].name);
	}
	return err;
}

int origins_of_topology(struct origins *origins, const struct topology *topology)
{
	int err = 0;

	for (uint32_t v = 0; !err && v < topology->node_count; v++)
		for (uint32_t i = 0; !err && i < topology->nodes[v].prefix_count; i++)
			err = origins_add(origins, topology->nodes[v].prefixes[i], v,
					  topology->nodes[v].name);
	return err || origins->count ? err : origins_of_names(origins, topology);
}

void origins_release(struct origins *origins)
{
	for (uint32_t i = 0; i < origins->count; i++) {
		free((void *)origins->list[i].prefix.data);
		free(origins->list[i].hosts);
	}
	free(origins->list);
	json_decref(origins->by_uri);
	*origins = (struct origins){ 0 };
}

uint32_t origins_find(const struct origins *origins, const char *uri)
{
	const char *end = *uri == '/' ? uri + key_len(uri) : NULL;

	for (; end; end = memrchr(uri, '/', end - uri)) {
		uint32_t number = index_get(origins, uri, end - uri);

		if (number != ORIGIN_NONE)
			return number;
	}
	return ORIGIN_NONE;
}

bool origin_is_at(const struct origin *origin, uint32_t node)
{
	for (uint32_t i = 0; i < origin->host_count; i++)
		if (origin->hosts[i] == node)
			return true;
	return false;
}
