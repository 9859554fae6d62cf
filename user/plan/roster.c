// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/roster.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* A file may list each link in both directions, and parallel ones. */
#define LISTED_LINKS_MAX ((size_t)4 * TOPOLOGY_LINKS_MAX)

struct roster_node {
	const char *id;
	char *label; /* On one line. The id, if the file gives none. */
	unsigned int line;
	struct draft_node attributes;
	int label_index; /* The same for labels that differ only in case. */
	int index;	 /* In the draft. */
	UT_hash_handle hh;
};

struct roster_link {
	const char *ends[2];
	struct draft_link link;
};

void roster_item_label(struct roster_item *item, const char *key, const char *value)
{
	if (*value && (!strcasecmp(key, "label") || (!strcasecmp(key, "name") && !item->label)))
		item->label = value;
}

void roster_item_clear(struct roster_item *item)
{
	topology_node_release(&item->node.node);
	*item = (struct roster_item){ 0 };
}

static struct roster_node *roster_find(const struct roster *roster, const char *id)
{
	struct roster_node *node;

	HASH_FIND_STR(roster->nodes, id, node);
	return node;
}

/* Drawing programs break labels over lines. */
static char *one_line(const char *label)
{
	char *copy = malloc(strlen(label) + 1), *out = copy;

	if (!copy)
		return NULL;
	for (; *label; label++)
		if (!isspace((unsigned char)*label))
			*out++ = *label;
		else if (out > copy && label[1] && !isspace((unsigned char)label[1]))
			*out++ = ' ';
	*out = '\0';
	return copy;
}

static int node_check(const struct roster *roster, const struct roster_item *item)
{
	struct text place = { .source = roster->draft->text->source, .line = item->line };
	const struct roster_node *twin;

	if (!item->id || !*item->id)
		return text_fail(&place, "a node has no id; give it one");
	twin = roster_find(roster, item->id);
	if (twin)
		return text_fail(&place, "node \"%.60s\" is already on line %u; ids must differ",
				 item->id, twin->line);
	return HASH_COUNT(roster->nodes) < TOPOLOGY_NODES_MAX
		       ? 0
		       : draft_too_many(roster->draft, TOPOLOGY_NODES_MAX, "nodes");
}

static int node_keep(struct roster *roster, struct roster_item *item)
{
	struct roster_node *node = calloc(1, sizeof(*node));

	if (!node)
		return plan_no_memory();
	node->id = item->id;
	node->label = one_line(item->label && *item->label ? item->label : item->id);
	node->line = item->line;
	node->attributes = item->node;
	item->node = (struct draft_node){ 0 };
	HASH_ADD_KEYPTR(hh, roster->nodes, node->id, strlen(node->id), node);
	return node->label ? 0 : plan_no_memory();
}

int roster_add_node(struct roster *roster, struct roster_item *item)
{
	int err = node_check(roster, item) ?: node_keep(roster, item);

	roster_item_clear(item);
	return err;
}

int roster_add_link(struct roster *roster, struct roster_item *item)
{
	struct roster_link link = { { item->ends[0], item->ends[1] }, item->link };

	link.link.line = item->line;
	roster_item_clear(item);
	if (roster->link_count == LISTED_LINKS_MAX)
		return draft_too_many(roster->draft, TOPOLOGY_LINKS_MAX, "links");
	if (roster->link_count == roster->link_room) {
		size_t room = 2 * roster->link_room + 64;
		struct roster_link *grown = reallocarray(roster->links, room, sizeof(*grown));

		if (!grown)
			return plan_no_memory();
		roster->links = grown;
		roster->link_room = room;
	}
	roster->links[roster->link_count++] = link;
	return 0;
}

static int count_labels(struct roster *roster, uint32_t *uses)
{
	struct draft labels = { .text = roster->draft->text };
	int index = 0;

	for (struct roster_node *node = roster->nodes; node && index >= 0; node = node->hh.next) {
		labels.text->line = node->line;
		index = node->label_index = draft_mention(&labels, node->label);
		if (index >= 0)
			uses[index]++;
	}
	draft_release(&labels);
	return index < 0 ? index : 0;
}

static int node_enter(struct roster *roster, struct roster_node *node, bool label_is_shared)
{
	struct draft *draft = roster->draft;
	char name[2 * TOPOLOGY_NAME_MAX];

	draft->text->line = node->line;
	if (roster->merge) {
		node->index = draft_mention(draft, node->label);
	} else {
		snprintf(name, sizeof(name), "%s#%s", node->label, node->id);
		node->index = draft_declare(draft, label_is_shared ? name : node->label);
	}
	if (node->index < 0)
		return node->index;
	if (!roster->merge)
		draft_take_attributes(&draft->nodes[node->index], &node->attributes);
	return 0;
}

static int link_enter(struct roster *roster, struct roster_link *link)
{
	struct text *text = roster->draft->text;

	text->line = link->link.line;
	if (!link->ends[0] || !link->ends[1])
		return text_fail(text, "an edge needs both a source and a target");
	for (int end = 0; end < 2; end++) {
		const struct roster_node *node = roster_find(roster, link->ends[end]);

		if (!node && roster->partial)
			return 0;
		if (!node)
			return text_fail(text, "an edge ends at \"%.60s\", which is no node's id",
					 link->ends[end]);
		link->link.ends[end] = node->index;
	}
	return draft_add_link(roster->draft, &link->link);
}

static int roster_enter(struct roster *roster)
{
	uint32_t *uses;
	int err;

	if (!NEW_ARRAY(uses, HASH_COUNT(roster->nodes)))
		return plan_no_memory();
	err = count_labels(roster, uses);
	for (struct roster_node *node = roster->nodes; node && !err; node = node->hh.next)
		err = node_enter(roster, node, uses[node->label_index] > 1);
	for (size_t i = 0; i < roster->link_count && !err; i++)
		err = link_enter(roster, &roster->links[i]);
	free(uses);
	return err;
}

int roster_close(struct roster *roster, int err)
{
	struct roster_node *node = roster->nodes, *next;

	err = err ?: roster_enter(roster);
	HASH_CLEAR(hh, roster->nodes);
	for (; node; node = next) {
		next = node->hh.next;
		topology_node_release(&node->attributes.node);
		free(node->label);
		free(node);
	}
	free(roster->links);
	return err;
}
