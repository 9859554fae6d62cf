// SPDX-License-Identifier: GPL-2.0-or-later
/* GraphML, as the Topology Zoo, NetworkX, igraph, Gephi and yEd write it. */
#include <string.h>

#include "user/plan/readers.h"
#include "user/plan/roster.h"
#include "user/plan/xml.h"

#define KEYS_MAX 256

struct key {
	const char *id, *name, *domain;
	const char *fallback; /* Its <default>. */
	bool given;	      /* By the current node or edge. */
};

struct graphml {
	struct roster roster;
	struct xml xml;
	struct key keys[KEYS_MAX];
	unsigned int key_count;
	const char *kind;      /* "node" or "edge" inside one, else NULL. */
	const char *attribute; /* The name of the <data> that is open. */
	bool had_graph;
	struct roster_item item;
};

static bool key_applies(const struct graphml *file, const struct key *key)
{
	return !strcmp(key->domain, file->kind) || !strcmp(key->domain, "all");
}

static int key_open(struct graphml *file)
{
	const struct xml *xml = &file->xml;
	const char *id = xml_attribute(xml, "id") ?: "";

	if (file->key_count == KEYS_MAX)
		return draft_too_many(file->roster.draft, KEYS_MAX, "keys");
	file->keys[file->key_count++] = (struct key){
		.id = id,
		.name = xml_attribute(xml, "attr.name") ?: id,
		.domain = xml_attribute(xml, "for") ?: "all",
	};
	return 0;
}

/* Files written by hand often leave the keys undeclared, and use names for ids. */
static void data_open(struct graphml *file)
{
	const char *id = xml_attribute(&file->xml, "key") ?: "";

	file->attribute = id;
	for (struct key *key = file->keys; key < file->keys + file->key_count; key++)
		if (!strcmp(key->id, id) && key_applies(file, key)) {
			file->attribute = key->name;
			key->given = true;
		}
}

static int item_value(struct graphml *file, const char *name, const char *value)
{
	struct draft *draft = file->roster.draft;

	if (!strcmp(file->kind, "edge"))
		return draft_link_attribute(draft, &file->item.link, name, value);
	roster_item_label(&file->item, name, value);
	return draft_node_attribute(draft, &file->item.node, name, value);
}

static int item_open(struct graphml *file)
{
	const struct xml *xml = &file->xml;

	if (file->kind)
		return text_fail(xml->text, "<%s> inside <%s>; close that first", xml->name,
				 file->kind);
	file->kind = xml->name;
	file->item = (struct roster_item){
		.id = xml_attribute(xml, "id"),
		.ends = { xml_attribute(xml, "source"), xml_attribute(xml, "target") },
		.line = xml->text->line,
	};
	for (unsigned int i = 0; i < file->key_count; i++)
		file->keys[i].given = false;
	return 0;
}

static int item_close(struct graphml *file)
{
	bool is_node = !strcmp(file->kind, "node");
	int err = 0;

	for (struct key *key = file->keys; key < file->keys + file->key_count && !err; key++)
		if (key->fallback && !key->given && key_applies(file, key))
			err = item_value(file, key->name, key->fallback);
	file->kind = NULL;
	if (err)
		return err;
	return is_node ? roster_add_node(&file->roster, &file->item)
		       : roster_add_link(&file->roster, &file->item);
}

/* A node that holds a graph is a group in a drawing, not a router. */
static int graph_open(struct graphml *file)
{
	if (file->had_graph && file->xml.depth == 2)
		return text_fail(file->xml.text, "a second graph; keep one in each file");
	file->had_graph = true;
	file->kind = NULL;
	roster_item_clear(&file->item);
	return 0;
}

static int element_open(struct graphml *file)
{
	const char *name = file->xml.name;

	if (file->xml.depth == 1 && !text_is_one_of(name, "graphml|graph"))
		return text_fail(file->xml.text, "<%.60s> is not GraphML; export the graph as that",
				 name);
	if (!strcmp(name, "hyperedge"))
		return text_fail(file->xml.text, "a hyperedge; replace it by edges");
	if (!strcmp(name, "key"))
		return key_open(file);
	if (!strcmp(name, "graph"))
		return graph_open(file);
	if (!strcmp(name, "node") || !strcmp(name, "edge"))
		return item_open(file);
	if (!strcmp(name, "data") && file->kind)
		data_open(file);
	return 0;
}

static int element_text(struct graphml *file)
{
	const struct xml *xml = &file->xml;

	if (!strcmp(xml->name, "default") && file->key_count)
		file->keys[file->key_count - 1].fallback = xml->content;
	if (!file->kind)
		return 0;
	/* yEd keeps a node's name in its drawing. */
	if (!strcmp(xml->name, "NodeLabel"))
		roster_item_label(&file->item, "name", xml->content);
	if (strcmp(xml->name, "data") != 0 || !file->attribute)
		return 0;
	return item_value(file, file->attribute, xml->content);
}

static int read_events(struct graphml *file)
{
	int event, err = 0;

	while (!err && (event = xml_next(&file->xml)) != XML_END) {
		if (event == XML_OPEN)
			err = element_open(file);
		else if (event == XML_TEXT)
			err = element_text(file);
		else if (event != XML_CLOSE)
			err = event;
		else if (file->kind && !strcmp(file->xml.name, file->kind))
			err = item_close(file);
	}
	return err;
}

int read_graphml(struct draft *draft)
{
	struct graphml file = { .roster.draft = draft };
	int err = xml_init(&file.xml, draft->text) ?: read_events(&file);

	err = roster_close(&file.roster, err);
	roster_item_clear(&file.item);
	xml_release(&file.xml);
	return err;
}
