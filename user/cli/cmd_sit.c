// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "user/cli/cli.h"
#include "user/cli/face_names.h"
#include "user/datapath/inspect.h"
#include "user/datapath/kernel.h"

static int sit_list_run(const struct cli_args *args)
{
	struct satisfied_item item;
	struct kernel kernel;
	uint32_t cursor = 0;
	size_t rows = 0;
	int err = kernel_open(&kernel, args->state);

	if (err)
		return err;
	while (inspect_sit_next(&kernel.tables, &cursor, &item)) {
		const char *uri = NAME_URI(name_span(&item.name));

		if (args->json) {
			cli_print_row(json_pack("{ss sb so}", "name", uri, "name_cut",
						item.name_cut, "faces",
						face_names_json(&kernel.tables, item.faces,
								item.face_count)),
				      &rows);
			continue;
		}
		printf("%s%s", uri, item.name_cut ? " (cut)" : "");
		face_names_print(&kernel.tables, " to ", item.faces, item.face_count);
		putchar('\n');
	}
	if (args->json)
		cli_end_rows(rows);
	kernel_close(&kernel);
	return 0;
}

static const struct cli_command sit_list = {
	.name = "sit list",
	.summary = "List where items have gone, the freshest face first",
	.group = CLI_ROUTER,
	.json = true,
	.run = sit_list_run,
};
CLI_COMMAND(sit_list);
