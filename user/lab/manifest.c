// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/lab/manifest.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "user/agent/state.h"
#include "user/lab/failures.h"
#include "user/lab/network.h"
#include "user/util/log.h"
#include "user/util/utf8.h"

#define FOLDED_MAX (2 * TOPOLOGY_NAME_MAX)

static json_t *node_to_json(const struct topology *topology, uint32_t index)
{
	const struct topology_node *node = &topology->nodes[index];
	json_t *prefixes = json_array(), *interfaces = json_array();

	for (uint32_t i = 0; i < node->prefix_count; i++)
		json_array_append_new(prefixes, json_string(node->prefixes[i]));
	for (uint32_t i = 0; i < node->degree; i++) {
		uint32_t neighbour = node->neighbours[i].node;

		json_array_append_new(interfaces,
				      json_pack("{ssss}", "name",
						lab_interface_to(topology, neighbour).name,
						"neighbour", topology->nodes[neighbour].name));
	}
	return json_pack("{sssssoso}", "name", node->name, "id", lab_node_id(topology, index).text,
			 "prefixes", prefixes, "interfaces", interfaces);
}

int lab_manifest_write(const struct lab *lab, const struct topology *topology, const char *source)
{
	const char *path = STATE_PATH(lab->path, LAB_MANIFEST);
	json_t *nodes = json_array(), *manifest;
	int err = 0;

	for (uint32_t i = 0; i < topology->node_count; i++)
		err |= json_array_append_new(nodes, node_to_json(topology, i));
	/* A path need not be UTF-8, and is then null. */
	manifest = json_pack("{so?siso}", "topology", json_string(source), "links",
			     topology->link_count, "nodes", nodes);
	if (err || !manifest || json_dump_file(manifest, path, JSON_INDENT(1)))
		err = fail(-EIO, "cannot write %s: %s", path, strerror(errno));
	json_decref(manifest);
	return err;
}

int lab_manifest_read(const struct lab *lab, json_t **manifest)
{
	*manifest = json_load_file(STATE_PATH(lab->path, LAB_MANIFEST), 0, NULL);
	if (!*manifest)
		return fail(-EIO, "the lab in %s is incomplete; clear it with \"ndnxdp lab down\"",
			    lab->path);
	return 0;
}

static const char *text_of(const json_t *node, const char *key)
{
	return json_string_value(json_object_get(node, key)) ?: "";
}

const char *lab_manifest_find(const json_t *manifest, const char *name)
{
	char wanted[FOLDED_MAX], own[FOLDED_MAX];
	const json_t *node;
	size_t i;

	utf8_fold(name, wanted, sizeof(wanted));
	json_array_foreach(json_object_get(manifest, "nodes"), i, node) {
		utf8_fold(text_of(node, "name"), own, sizeof(own));
		if (!strcmp(own, wanted))
			return text_of(node, "id");
	}
	return NULL;
}

const char *lab_manifest_neighbour(const json_t *manifest, const char *id, size_t index)
{
	const json_t *node, *interface = NULL;
	size_t i;

	json_array_foreach(json_object_get(manifest, "nodes"), i, node)
		if (!strcmp(text_of(node, "id"), id))
			interface = json_array_get(json_object_get(node, "interfaces"), index);
	return interface ? lab_manifest_find(manifest, text_of(interface, "neighbour")) : NULL;
}

static void failures_add(const struct lab *lab, const json_t *manifest, json_t *node)
{
	const char *id = text_of(node, "id");
	json_t *interface;
	size_t i;

	json_object_set_new(node, "failed", json_boolean(lab_has_failed(lab, id, NULL)));
	json_array_foreach(json_object_get(node, "interfaces"), i, interface) {
		const char *peer = lab_manifest_neighbour(manifest, id, i);

		json_object_set_new(interface, "failed",
				    json_boolean(lab_has_failed(lab, id, peer)));
	}
}

void lab_manifest_add_state(const struct lab *lab, json_t *manifest)
{
	json_t *node;
	size_t i;

	json_array_foreach(json_object_get(manifest, "nodes"), i, node) {
		const char *id = text_of(node, "id"), *state = LAB_FILE(lab, LAB_NODES, id);
		pid_t pid;

		json_object_set_new(node, "pid",
				    state_locked(state, &pid) ? json_integer(pid) : json_null());
		failures_add(lab, manifest, node);
		json_object_set_new(node, "state", json_string(state));
		json_object_set_new(node, "netns", json_string(LAB_FILE(lab, LAB_NETNS, id)));
		json_object_set_new(node, "log", json_string(LAB_FILE(lab, LAB_LOGS, id)));
	}
}
