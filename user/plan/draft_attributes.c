// SPDX-License-Identifier: GPL-2.0-or-later
/* What the attributes of nodes and links mean, in every format. */
#include <math.h>
#include <string.h>

#include "user/plan/draft.h"

#define COUNT_MAX 1e9
#define PREFIXES_MAX 4096 /* Of one node. */
#define DELAY_MAX_MS 3600000
#define WEIGHT_MIN 1e-6
#define WEIGHT_MAX 1e8 /* In millionths, the longest path then fits 64 bits. */

static const struct {
	const char *names;
	double ms;
} time_units[] = {
	{ "|ms|msec", 1 },
	{ "s|sec", 1e3 },
	{ "us|usec|\u00b5s|\u03bcs", 1e-3 },
	{ "ns", 1e-6 },
};

static int refuse(struct draft *draft, int err, const char *key, const char *value,
		  const char *expected)
{
	if (err == -EDOM)
		expected = "no comma, which could mark decimals or thousands";
	return text_fail(draft->text, "%s is \"%.60s\"; expected %s", key, value, expected);
}

static int parse_count(struct draft *draft, const char *key, const char *value, uint32_t *count)
{
	const char *rest;
	double number;
	int err = text_number(value, &number, &rest);

	if (err || *rest || number < 0 || number > COUNT_MAX || number != floor(number))
		return refuse(draft, err, key, value, "a whole number from 0 to 1000000000");
	*count = (uint32_t)number;
	return 0;
}

/* Keeps the list sorted and free of repeats. Takes the string. */
static int prefix_insert(struct topology_node *node, char *prefix)
{
	char **list = reallocarray(node->prefixes, node->prefix_count + 1, sizeof(*list));
	uint32_t at = 0;

	node->prefixes = list ?: node->prefixes;
	if (!list || !prefix) {
		free(prefix);
		return plan_no_memory();
	}
	while (at < node->prefix_count && strcmp(list[at], prefix) < 0)
		at++;
	if (at < node->prefix_count && !strcmp(list[at], prefix)) {
		free(prefix);
		return 0;
	}
	memmove(list + at + 1, list + at, (node->prefix_count++ - at) * sizeof(*list));
	list[at] = prefix;
	return 0;
}

static int parse_prefixes(struct draft *draft, struct topology_node *node, const char *value)
{
	static const char separators[] = ", \t\n";
	const char *at = value;
	int err = 0;

	while (!err && *(at += strspn(at, separators))) {
		size_t len;

		if (!strncasecmp(at, "ndn:", 4))
			at += 4;
		if (*at != '/')
			return refuse(draft, 0, "prefix", value, "names like /a,/b");
		if (node->prefix_count == PREFIXES_MAX)
			return text_fail(
				draft->text,
				"more than %d prefixes on one node; use shorter, shared ones",
				PREFIXES_MAX);
		len = strcspn(at, separators);
		err = prefix_insert(node, strndup(at, len));
		at += len;
	}
	return err;
}

int draft_node_attribute(struct draft *draft, struct draft_node *node, const char *key,
			 const char *value)
{
	uint32_t slots = 0;
	int err = 0;

	if (!*value)
		return 0;
	if (text_is_one_of(key, "prefix|prefixes")) {
		err = parse_prefixes(draft, &node->node, value);
	} else if (text_is_one_of(key, "users")) {
		err = parse_count(draft, key, value, &node->node.users);
		node->has_users = true;
	} else if (text_is_one_of(key, "cache")) {
		err = parse_count(draft, key, value, &slots);
		node->node.cache = slots;
		node->has_cache = true;
	}
	return err;
}

void draft_take_attributes(struct draft_node *node, struct draft_node *from)
{
	from->node.name = node->node.name;
	from->node.key = node->node.key;
	from->declared_line = node->declared_line;
	*node = *from;
	*from = (struct draft_node){ 0 };
}

static int parse_delay(struct draft *draft, const char *key, const char *value, double *delay_ms)
{
	const char *unit;
	double number;
	int err = text_number(value, &number, &unit);

	for (size_t i = 0; !err && i < ARRAY_SIZE(time_units); i++) {
		*delay_ms = number * time_units[i].ms;
		if (text_is_one_of(unit, time_units[i].names) && number >= 0 &&
		    *delay_ms <= DELAY_MAX_MS)
			return 0;
	}
	return refuse(draft, err, key, value, "a time like 10ms, 250us or 0.5s, up to an hour");
}

static bool is_wanted_weight(const struct draft *draft, const char *key)
{
	const char *wanted = draft->options->weight;

	if (!wanted)
		return false;
	if (text_is_one_of(wanted, DRAFT_DELAY_KEYS))
		return text_is_one_of(key, DRAFT_DELAY_KEYS);
	return strcasecmp(wanted, "weight") ? !strcasecmp(wanted, key)
					    : text_is_one_of(key, DRAFT_WEIGHT_KEYS);
}

int draft_link_attribute(struct draft *draft, struct draft_link *link, const char *key,
			 const char *value)
{
	bool is_delay = text_is_one_of(key, DRAFT_DELAY_KEYS);
	const char *rest = "";
	int err = 0;

	if (!*value)
		return 0;
	if (is_delay) {
		err = parse_delay(draft, key, value, &link->delay_ms);
		link->has_delay = true;
	}
	if (err || !is_wanted_weight(draft, key))
		return err;
	if (is_delay)
		link->weight = link->delay_ms;
	else
		err = text_number(value, &link->weight, &rest);
	if (err || *rest || link->weight < WEIGHT_MIN || link->weight > WEIGHT_MAX)
		return refuse(draft, err, key, value, "a weight from 0.000001 to 100000000");
	return 0;
}
