// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/draft.h"

#include <string.h>

#include "user/util/utf8.h"

#define NODES_STEP 256

struct draft_name {
	UT_hash_handle hh;
	uint32_t node;
	uint32_t uses;
	char text[];
};

static struct draft_name *name_find(const struct draft_name *table, const char *text)
{
	struct draft_name *name;

	HASH_FIND_STR(table, text, name);
	return name;
}

static struct draft_name *name_add(struct draft_name **table, const char *text, uint32_t node)
{
	size_t len = strlen(text);
	struct draft_name *name = calloc(1, sizeof(*name) + len + 1);

	if (!name)
		return NULL;
	memcpy(name->text, text, len + 1);
	name->node = node;
	HASH_ADD_KEYPTR(hh, *table, name->text, len, name);
	return name;
}

static void names_free(struct draft_name **table)
{
	struct draft_name *name = *table, *next;

	HASH_CLEAR(hh, *table);
	for (; name; name = next) {
		next = name->hh.next;
		free(name);
	}
}

static int name_check(const struct draft *draft, const char *name)
{
	if (!*name)
		return text_fail(draft->text, "a node's name is empty; give it one");
	if (strlen(name) > TOPOLOGY_NAME_MAX)
		return text_fail(draft->text, "a node's name is longer than %d bytes; shorten it",
				 TOPOLOGY_NAME_MAX);
	while (*name) {
		uint32_t c = utf8_next(&name);

		if (!utf8_is_printable(c))
			return text_fail(
				draft->text,
				"a node's name holds the control character U+%04X; remove it", c);
	}
	return 0;
}

int draft_find(const struct draft *draft, const char *name)
{
	const struct draft_name *found;
	char key[DRAFT_KEY_SIZE];

	utf8_fold(name, key, sizeof(key));
	found = name_find(draft->keys, key);
	return found ? (int)found->node : -ENOENT;
}

static int node_add(struct draft *draft, const char *name)
{
	uint32_t index = draft->node_count;
	char key[DRAFT_KEY_SIZE];

	if (index == TOPOLOGY_NODES_MAX)
		return draft_too_many(draft, TOPOLOGY_NODES_MAX, "nodes");
	if (index % NODES_STEP == 0) {
		struct draft_node *grown =
			reallocarray(draft->nodes, index + NODES_STEP, sizeof(*grown));

		if (!grown)
			return plan_no_memory();
		draft->nodes = grown;
	}
	utf8_fold(name, key, sizeof(key));
	draft->nodes[draft->node_count++] = (struct draft_node){ .node.key = strdup(key) };
	if (!draft->nodes[index].node.key || !name_add(&draft->keys, key, index))
		return plan_no_memory();
	return (int)index;
}

/* A node is shown as it was declared, or else in its commonest spelling. */
static int node_respell(struct draft_node *node, const struct draft_name *spelling)
{
	int order = node->node.name ? strcmp(spelling->text, node->node.name) : -1;

	if (node->declared_line || spelling->uses < node->name_uses ||
	    (spelling->uses == node->name_uses && order > 0))
		return 0;
	node->name_uses = spelling->uses;
	if (order) {
		free(node->node.name);
		node->node.name = strdup(spelling->text);
	}
	return node->node.name ? 0 : plan_no_memory();
}

int draft_mention(struct draft *draft, const char *name)
{
	struct draft_name *spelling = name_find(draft->spellings, name);

	if (!spelling) {
		int node = name_check(draft, name) ?: draft_find(draft, name);

		if (node == -ENOENT)
			node = node_add(draft, name);
		if (node < 0)
			return node;
		spelling = name_add(&draft->spellings, name, node);
		if (!spelling)
			return plan_no_memory();
	}
	spelling->uses++;
	return node_respell(&draft->nodes[spelling->node], spelling) ?: (int)spelling->node;
}

int draft_declare(struct draft *draft, const char *name)
{
	int index = draft_mention(draft, name);
	struct draft_node *node;

	if (index < 0)
		return index;
	node = &draft->nodes[index];
	if (node->declared_line)
		return text_fail(
			draft->text,
			"node \"%s\" is already on line %u; names must differ in more than case",
			name, node->declared_line);
	node->declared_line = draft->text->line;
	return index;
}

const struct draft_link *draft_find_link(const struct draft_link_entry *links, uint32_t a,
					 uint32_t b)
{
	const uint32_t ends[2] = { a < b ? a : b, a < b ? b : a };
	const struct draft_link_entry *entry;

	HASH_FIND(hh, links, ends, sizeof(ends), entry);
	return entry ? &entry->link : NULL;
}

static bool link_is_better(const struct draft_link *link, const struct draft_link *other)
{
	if (link->weight != other->weight)
		return link->weight && (!other->weight || link->weight < other->weight);
	return link->has_delay && (!other->has_delay || link->delay_ms < other->delay_ms);
}

int draft_add_link(struct draft *draft, const struct draft_link *given)
{
	uint32_t a = given->ends[0], b = given->ends[1];
	struct draft_link *twin = (struct draft_link *)draft_find_link(draft->links, a, b);
	struct draft_link link = *given;
	struct draft_link_entry *entry;

	link.ends[0] = a < b ? a : b;
	link.ends[1] = a < b ? b : a;
	link.line = given->line ?: draft->text->line;
	if (twin && link_is_better(&link, twin))
		*twin = link;
	if (twin || a == b)
		return 0;
	if (HASH_COUNT(draft->links) == TOPOLOGY_LINKS_MAX)
		return draft_too_many(draft, TOPOLOGY_LINKS_MAX, "links");
	entry = calloc(1, sizeof(*entry));
	if (!entry)
		return plan_no_memory();
	entry->link = link;
	HASH_ADD(hh, draft->links, link.ends, sizeof(link.ends), entry);
	return 0;
}

void draft_free_links(struct draft_link_entry **links)
{
	struct draft_link_entry *entry = *links, *next;

	HASH_CLEAR(hh, *links);
	for (; entry; entry = next) {
		next = entry->hh.next;
		free(entry);
	}
}

uint32_t draft_parts(const struct draft *draft, uint32_t *part)
{
	sets_init(part, draft->node_count);
	for (const struct draft_link_entry *entry = draft->links; entry; entry = entry->hh.next) {
		const uint32_t *ends = entry->link.ends;

		if (!draft->nodes[ends[0]].dropped && !draft->nodes[ends[1]].dropped)
			set_join(part, ends[0], ends[1]);
	}
	return sets_number(part, draft->node_count);
}

void draft_release(struct draft *draft)
{
	for (uint32_t i = 0; i < draft->node_count; i++)
		topology_node_release(&draft->nodes[i].node);
	free(draft->nodes);
	draft->nodes = NULL;
	draft->node_count = 0;
	names_free(&draft->spellings);
	names_free(&draft->keys);
	draft_free_links(&draft->links);
}
