// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "user/cli/face_names.h"
#include "user/cli/table_list.h"
#include "user/datapath/inspect.h"

static bool item_next(const struct tables *tables, uint32_t *cursor, json_t **row)
{
	struct satisfied_item item;

	if (!inspect_sit_next(tables, cursor, &item))
		return false;
	if (row) {
		*row = json_pack("{ss sb so}", "name", NAME_URI(name_span(&item.name)), "name_cut",
				 item.name_cut, "faces",
				 face_names_json(tables, item.faces, item.face_count));
		return true;
	}
	printf("%s%s", NAME_URI(name_span(&item.name)), item.name_cut ? " (cut)" : "");
	face_names_print(tables, " to ", item.faces, item.face_count);
	putchar('\n');
	return true;
}

static int sit_list_run(const struct cli_args *args)
{
	return table_list(args, item_next);
}

static const struct cli_command sit_list = {
	.name = "sit list",
	.summary = "List where items have gone, the freshest face first",
	.group = CLI_ROUTER,
	.json = true,
	.run = sit_list_run,
};
CLI_COMMAND(sit_list);
