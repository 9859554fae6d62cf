// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/cli/face_names.h"

#include <stdio.h>

#include "user/datapath/stats.h"

json_t *face_names_json(const struct tables *tables, const uint16_t *slots, unsigned int count)
{
	json_t *names = json_array();

	for (unsigned int i = 0; i < count; i++)
		json_array_append_new(names, stats_face_name(tables, slots[i]));
	return names;
}

void face_names_print(const struct tables *tables, const char *title, const uint16_t *slots,
		      unsigned int count)
{
	for (unsigned int i = 0; i < count; i++) {
		json_t *name = stats_face_name(tables, slots[i]);

		printf("%s%s", i ? "," : title, json_string_value(name));
		json_decref(name);
	}
}
