// SPDX-License-Identifier: GPL-2.0-or-later
/* It follows libyaml's events, so nothing is held but the result, and nesting is refused at once.
 */
#include "user/agent/config_file.h"

#include <yaml.h>

#include "user/agent/config_settings.h"
#include "user/agent/face_record.h"
#include "user/util/text.h"

#define KEY_MAX 32

struct reader {
	struct agent_config *config;
	bool resolve;
	yaml_parser_t parser;
	yaml_event_t event; /* The one in hand. Each reading function leaves its value's last. */
	char place[LOG_LINE_MAX / 2];
};

/* An item of a list: a mapping whose values are single. */
struct item {
	const char *const *keys;
	yaml_mark_t start;
	char *values[RECORD_FIELDS_MAX];
	yaml_mark_t marks[RECORD_FIELDS_MAX];
};

static void place_set(struct reader *r, yaml_mark_t mark)
{
	snprintf(r->place, sizeof(r->place), "%s:%zu:%zu", r->config->file, mark.line + 1,
		 mark.column + 1);
	log_place(r->place);
}

static unsigned int line_of(const struct reader *r)
{
	return r->event.start_mark.line + 1;
}

static int syntax_failed(struct reader *r)
{
	const yaml_parser_t *parser = &r->parser;
	const char *problem = parser->problem ?: "out of memory";
	yaml_mark_t mark = parser->problem_mark;

	/* A bad character has only an offset. */
	for (size_t i = 0; parser->error == YAML_READER_ERROR && i < parser->problem_offset; i++) {
		bool newline = parser->input.string.start[i] == '\n';

		mark.line += newline;
		mark.column = newline ? 0 : mark.column + 1;
	}
	place_set(r, mark);
	if (parser->context && parser->context_mark.line != mark.line)
		return fail(-EINVAL,
			    "%s %s from line %zu; check its indentation, quotes and brackets",
			    problem, parser->context, parser->context_mark.line + 1);
	return fail(
		-EINVAL,
		"%s; write \"KEY: VALUE\", indent with spaces, and quote a value with punctuation",
		problem);
}

static int advance(struct reader *r)
{
	yaml_event_delete(&r->event);
	if (!yaml_parser_parse(&r->parser, &r->event))
		return syntax_failed(r);
	place_set(r, r->event.start_mark);
	if (r->event.type == YAML_ALIAS_EVENT)
		return fail(-EINVAL, "aliases are not supported; write the value out");
	return 0;
}

static const char *scalar(const struct reader *r)
{
	return r->event.type == YAML_SCALAR_EVENT ? (const char *)r->event.data.scalar.value : NULL;
}

static bool is_null(const struct reader *r)
{
	return scalar(r) && r->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
	       (!*scalar(r) || text_is_one_of(scalar(r), "~|null"));
}

static int expect_value(const struct reader *r, const char *key)
{
	if (!scalar(r))
		return fail(-EINVAL, "%s takes a single value, not a list or a mapping", key);
	if (is_null(r) || !*scalar(r))
		return fail(-EINVAL, "%s has no value; give one, or delete it", key);
	if (strlen(scalar(r)) != r->event.data.scalar.length)
		return fail(-EINVAL, "%s holds a NUL character; remove it", key);
	return 0;
}

/* Moves to the next key or item. Returns 1 if there is one, 0 at the end, or an error. */
static int next_member(struct reader *r)
{
	return advance(r)
		       ?: r->event.type != YAML_MAPPING_END_EVENT &&
				  r->event.type != YAML_SEQUENCE_END_EVENT;
}

/* Keys are spelt as the flags are, and "_" may stand for "-". */
static int key_read(const struct reader *r, char key[KEY_MAX])
{
	int err = expect_value(r, "a key");

	if (err)
		return err;
	snprintf(key, KEY_MAX, "%s", scalar(r));
	for (char *c = key; (c = strchr(c, '_'));)
		*c = '-';
	return 0;
}

typedef int value_reader(struct reader *r, const void *context);

/* One value stands for a list of one. */
static int list_read(struct reader *r, value_reader *read, const void *context)
{
	int more = 0, err = 0;

	if (r->event.type != YAML_SEQUENCE_START_EVENT)
		return is_null(r) ? 0 : read(r, context);
	while (!err && (more = next_member(r)) > 0)
		err = read(r, context);
	return err ?: more;
}

static int field_read(struct reader *r, struct item *item, const char *expected)
{
	char key[KEY_MAX];
	unsigned int i = 0;
	int err = key_read(r, key);

	if (err)
		return err;
	while (item->keys[i] && strcmp(item->keys[i], key) != 0)
		i++;
	if (!item->keys[i])
		return fail(-EINVAL, "unknown key \"%s\"; expected %s", scalar(r), expected);
	if (item->values[i])
		return fail(-EINVAL, "%s is given twice; begin each item with \"- \"", key);
	err = advance(r) ?: expect_value(r, key);
	if (err)
		return err;
	item->marks[i] = r->event.start_mark;
	item->values[i] = strdup(scalar(r));
	return item->values[i] ? 0 : config_no_memory();
}

/* The first "required" keys must be there. The place is left at the item's start. */
static int item_read(struct reader *r, struct item *item, unsigned int required,
		     const char *expected)
{
	int more = 0, err = 0;

	item->start = r->event.start_mark;
	if (r->event.type != YAML_MAPPING_START_EVENT)
		return fail(-EINVAL, "expected %s, each as \"KEY: VALUE\"", expected);
	while (!err && (more = next_member(r)) > 0)
		err = field_read(r, item, expected);
	if (err || more)
		return err ?: more;
	place_set(r, item->start);
	for (unsigned int i = 0; i < required; i++)
		if (!item->values[i])
			return fail(-EINVAL, "this item has no %s; expected %s", item->keys[i],
				    expected);
	return 0;
}

/* Returns a value, or NULL if it is absent, and blames it for the next error. */
static const char *item_value(struct reader *r, const struct item *item, unsigned int index)
{
	place_set(r, item->values[index] ? item->marks[index] : item->start);
	return item->values[index];
}

static void item_release(struct item *item)
{
	for (unsigned int i = 0; item->keys[i]; i++)
		free(item->values[i]);
}

static int port_read(struct reader *r, const void *key)
{
	return expect_value(r, key) ?: config_add_port(r->config, scalar(r), line_of(r));
}

enum {
	FACE_KEY_URI,
	FACE_KEY_DEV,
	FACE_KEY_FIELDS /* From here on they are as in a face's record. */
};
static const char *const face_keys[] = { "uri", "dev", "name", "neighbour", "mtu", NULL };

static int face_take(struct reader *r, const struct item *item)
{
	struct record record = { .count = 1, .fields[0].key = "uri" };
	struct face_config face = { 0 };
	char uri[FACE_URI_MAX];
	int err = face_uri_parse(&face.uri, item_value(r, item, FACE_KEY_URI), r->resolve);

	if (!err && item_value(r, item, FACE_KEY_DEV))
		err = face_uri_set_dev(&face.uri, item->values[FACE_KEY_DEV]);
	if (err)
		return err;
	record.fields[0].value = face_uri_format(&face.uri, uri);
	/* A field at a time, so that a fault has its own place. */
	for (unsigned int i = FACE_KEY_FIELDS; !err && face_keys[i]; i++) {
		record.fields[record.count].key = face_keys[i];
		record.fields[record.count++].value = item_value(r, item, i) ?: "";
		face = (struct face_config){ 0 };
		err = face_record_get(&record, &face);
	}
	if (face.mtu == FACE_MTU_AUTO)
		face.mtu = 0;
	place_set(r, item->start);
	return err ?: config_add_face(r->config, &face, item->start.line + 1);
}

static int face_read(struct reader *r, const void *expected)
{
	struct item item = { .keys = face_keys };
	int err = item_read(r, &item, 1, expected) ?: face_take(r, &item);

	item_release(&item);
	return err;
}

enum {
	ROUTE_KEY_PREFIX,
	ROUTE_KEY_FACE,
	ROUTE_KEY_COST
};
static const char *const route_keys[] = { "prefix", "face", "cost", NULL };

static int route_take(struct reader *r, const struct item *item)
{
	struct config_route route = { .line = item->start.line + 1 };
	const char *cost = item_value(r, item, ROUTE_KEY_COST);

	if (cost && parse_u64(cost, 0, UINT64_MAX, &route.cost))
		return fail(-EINVAL, "cost is \"%s\"; expected a whole number", cost);
	route.face_name = config_keep(r->config, item->values[ROUTE_KEY_FACE]);
	if (!route.face_name)
		return -ENOMEM;
	return config_keep_prefix(r->config, item_value(r, item, ROUTE_KEY_PREFIX), &route.prefix)
		       ?: config_add_route(r->config, &route);
}

static int route_read(struct reader *r, const void *expected)
{
	struct item item = { .keys = route_keys };
	int err = item_read(r, &item, 2, expected) ?: route_take(r, &item);

	item_release(&item);
	return err;
}

static int strategy_read(struct reader *r)
{
	struct config_strategy strategy = { .line = line_of(r) };
	int err = expect_value(r, "a prefix")
			  ?: config_keep_prefix(r->config, scalar(r), &strategy.prefix);

	err = err ?: advance(r) ?: expect_value(r, "the prefix");
	err = err ?: rib_strategy_parse(scalar(r), &strategy.choice);
	return err ?: config_add_strategy(r->config, &strategy);
}

static int strategies_read(struct reader *r, const void *expected)
{
	int more = 0, err = 0;

	if (r->event.type != YAML_MAPPING_START_EVENT)
		return fail(-EINVAL, "expected %s", (const char *)expected);
	while (!err && (more = next_member(r)) > 0)
		err = strategy_read(r);
	return err ?: more;
}

static bool is_relative(const struct setting *setting, const char *text)
{
	return setting->type == SETTING_PATH && *text != '/' && !topology_is_generator(text);
}

static int setting_read(struct reader *r, const void *context)
{
	const struct setting *setting = context;
	const char *file = r->config->file, *slash = strrchr(file, '/');
	int err = expect_value(r, setting->name);
	char *path;

	if (err || !slash || !is_relative(setting, scalar(r)))
		return err ?: setting_set(setting, r->config, scalar(r), "");
	if (asprintf(&path, "%.*s/%s", (int)(slash - file), file, scalar(r)) < 0)
		return config_no_memory();
	err = setting_set(setting, r->config, path, "");
	free(path);
	return err;
}

/* Every command has this flag, so it is not in the table. */
static int state_read(struct reader *r, const void *key)
{
	const struct setting state = { .name = key,
				       .type = SETTING_PATH,
				       .offset = offsetof(struct agent_config, state) };

	return setting_read(r, &state);
}

static const struct section {
	const char *key;
	value_reader *read;
	const char *context;
	bool single;
} sections[] = {
	{ "state", state_read, "state", true },
	{ "ports", port_read, "a port", false },
	{ "faces", face_read, "uri, and perhaps name, neighbour, dev or mtu", false },
	{ "routes", route_read, "prefix, face and perhaps cost", false },
	{ "strategies", strategies_read, "lines like \"/prefix: multicast\"", false },
};

static int key_claim(struct reader *r, unsigned int *line)
{
	if (*line)
		return fail(-EINVAL, "%s is given twice, first on line %u; keep one", scalar(r),
			    *line);
	*line = line_of(r);
	return advance(r);
}

static int entry_read(struct reader *r, unsigned int *section_lines)
{
	const struct setting *setting;
	char key[KEY_MAX];
	int err = key_read(r, key);

	if (err)
		return err;
	for (const struct section *s = sections; s < sections + ARRAY_SIZE(sections); s++)
		if (!strcmp(key, s->key))
			return key_claim(r, &section_lines[s - sections])
				       ?: s->single ? s->read(r, s->context)
						    : list_read(r, s->read, s->context);
	setting = setting_find(key);
	if (!setting || setting->offset == offsetof(struct agent_config, file))
		return fail(
			-EINVAL,
			"unknown key \"%s\"; use ports, faces, routes, strategies or an option of \"ndnxdp run --help\"",
			scalar(r));
	err = key_claim(r, &r->config->lines[setting - settings]);
	if (err)
		return err;
	return setting->type == SETTING_LIST ? list_read(r, setting_read, setting)
					     : setting_read(r, setting);
}

static int document_read(struct reader *r)
{
	unsigned int section_lines[ARRAY_SIZE(sections)] = { 0 };
	int more = 0, err = advance(r);

	if (err || is_null(r))
		return err;
	if (r->event.type != YAML_MAPPING_START_EVENT)
		return fail(-EINVAL,
			    "expected lines like \"scheme: lce\", with a space after the colon");
	while (!err && (more = next_member(r)) > 0)
		err = entry_read(r, section_lines);
	return err ?: more;
}

static int stream_read(struct reader *r)
{
	int err = advance(r) ?: advance(r);

	if (err || r->event.type == YAML_STREAM_END_EVENT)
		return err;
	err = document_read(r) ?: advance(r) ?: advance(r);
	if (!err && r->event.type != YAML_STREAM_END_EVENT)
		return fail(-EINVAL, "a second document begins here; a file describes one router");
	return err;
}

int config_file_parse(struct agent_config *config, const void *bytes, size_t len, bool resolve)
{
	struct reader r = { .config = config, .resolve = resolve };
	struct text text;
	int err = text_decode(&text, config->file, bytes, len, NULL);

	if (err)
		return err;
	/* Taken at its word, a file that is still being written would remove every face. */
	if (!text.data[strspn(text.data, " \t\n")]) {
		err = fail(-EINVAL, "%s is empty; if that is meant, put a comment in it",
			   config->file);
	} else if (yaml_parser_initialize(&r.parser)) {
		yaml_parser_set_input_string(&r.parser, (uint8_t *)text.data, strlen(text.data));
		err = stream_read(&r);
		log_place(NULL);
		yaml_event_delete(&r.event);
		yaml_parser_delete(&r.parser);
	} else {
		err = config_no_memory();
	}
	text_release(&text);
	return err;
}
