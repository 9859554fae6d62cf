// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/cli/table_list.h"

#include "user/datapath/kernel.h"

int table_list(const struct cli_args *args, table_lister *next)
{
	struct kernel kernel;
	uint32_t cursor = 0;
	size_t rows = 0;
	json_t *row;
	int err = kernel_open(&kernel, args->state);

	if (err)
		return err;
	while (next(&kernel.tables, &cursor, args->json ? &row : NULL))
		if (args->json)
			cli_print_row(row, &rows);
	if (args->json)
		cli_end_rows(rows);
	kernel_close(&kernel);
	return 0;
}
