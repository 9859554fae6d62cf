// SPDX-License-Identifier: GPL-2.0-or-later
/* A config as JSON, which is also YAML that reads as the same config. */
#include "user/agent/config_settings.h"

static json_t *text_json(const char *text)
{
	return json_string(text) ?: json_string("?");
}

static json_t *setting_json(const struct setting *setting, const void *field)
{
	const struct cli_list *list = field;
	json_t *array;

	if (setting->type == SETTING_SWITCH)
		return json_boolean(*(const bool *)field);
	if (setting->type == SETTING_NUMBER && *(const uint64_t *)field > INT64_MAX)
		return json_sprintf("%ju", (uintmax_t)(*(const uint64_t *)field));
	if (setting->type == SETTING_NUMBER)
		return json_integer(*(const json_int_t *)field);
	if (setting->type == SETTING_REAL)
		return json_real(*(const double *)field);
	if (setting->type != SETTING_LIST)
		return text_json(*(const char *const *)field);
	array = json_array();
	for (unsigned int i = 0; i < list->count; i++)
		json_array_append_new(array, text_json(list->items[i]));
	return array;
}

static json_t *face_json(const struct face_config *face)
{
	return json_pack("{so ss* ss* so*}", "uri", text_json(FACE_URI(&face->uri)), "name",
			 face->name[0] ? face->name : NULL, "neighbour",
			 face->neighbour[0] ? face->neighbour : NULL, "mtu",
			 face->mtu ? json_integer(face->mtu) : NULL);
}

static json_t *route_json(const struct config_route *route)
{
	return json_pack("{ss so so}", "prefix", NAME_URI(route->prefix), "face",
			 text_json(route->face_name), "cost",
			 setting_json(&(struct setting){ .type = SETTING_NUMBER }, &route->cost));
}

json_t *config_json(const struct agent_config *config)
{
	json_t *object = json_object(), *faces = json_array(), *routes = json_array(),
	       *strategies = json_object();

	for (const struct setting *s = settings; s->name; s++)
		if (s->offset != offsetof(struct agent_config, file) &&
		    !setting_equal(s, config, &config_defaults))
			json_object_set_new(object, s->name,
					    setting_json(s, setting_field(s, config)));
	for (size_t i = 0; i < config->face_count; i++)
		json_array_append_new(faces, face_json(&config->faces[i].face));
	for (size_t i = 0; i < config->route_count; i++)
		json_array_append_new(routes, route_json(&config->routes[i]));
	for (size_t i = 0; i < config->strategy_count; i++)
		json_object_set_new(strategies, NAME_URI(config->strategies[i].prefix),
				    json_string(rib_strategy_name(config->strategies[i].choice)));
	json_object_set_new(object, "faces", faces);
	json_object_set_new(object, "routes", routes);
	json_object_set_new(object, "strategies", strategies);
	return object;
}
