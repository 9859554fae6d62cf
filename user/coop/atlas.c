// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/coop/atlas.h"

#include <uthash.h>

#include "include/hash.h"
#include "user/plan/common.h"

/* The key is the prefix of the origin with the same index. */
struct atlas_prefix {
	UT_hash_handle hh;
};

uint64_t atlas_hash(struct span bytes)
{
	uint64_t hash = bytes.len;

	for (size_t i = 0; i < bytes.len; i++)
		hash = hash_mix(hash + HASH_GOLDEN + bytes.data[i]);
	return hash;
}

static void atlas_survey(struct atlas *atlas)
{
	const struct topology *topology = atlas->topology;
	uint64_t hash = 0;

	for (uint32_t v = 0; v < topology->node_count; v++) {
		hash = hash_mix(hash + atlas_hash(span_of_text(topology->nodes[v].key)));
		atlas->users += topology->nodes[v].users;
	}
	atlas->link_cost = !topology->link_count;
	for (uint32_t i = 0; i < topology->link_count; i++) {
		const struct topology_link *link = &topology->links[i];

		hash = hash_mix(hash_mix(hash + ((uint64_t)link->a << 32 | link->b)) + link->cost);
		atlas->link_cost += (double)link->cost / topology->link_count;
	}
	atlas->fingerprint = hash;
}

int atlas_init(struct atlas *atlas, const struct topology *topology)
{
	int err;

	*atlas = (struct atlas){ .topology = topology };
	atlas_survey(atlas);
	err = origins_of_topology(&atlas->origins, topology);
	if (err)
		return err;
	if (!NEW_ARRAY(atlas->prefixes, atlas->origins.count))
		return plan_no_memory();
	for (uint32_t i = 0; i < atlas->origins.count; i++) {
		struct span prefix = atlas->origins.list[i].prefix;

		HASH_ADD_KEYPTR(hh, atlas->by_name, prefix.data, prefix.len, &atlas->prefixes[i]);
	}
	return nice_create(topology, NULL, &atlas->nice);
}

void atlas_release(struct atlas *atlas)
{
	HASH_CLEAR(hh, atlas->by_name);
	free(atlas->prefixes);
	origins_release(&atlas->origins);
	nice_free(atlas->nice);
	*atlas = (struct atlas){ 0 };
}

uint32_t atlas_origin(const struct atlas *atlas, struct span name)
{
	const struct atlas_prefix *found;
	struct tlv_element last;

	do {
		HASH_FIND(hh, atlas->by_name, name.data, name.len, found);
	} while (!found && !name_take_last(&name, &last));
	return found ? found - atlas->prefixes : ORIGIN_NONE;
}
