// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <stdio.h>

#include "user/cli/cli.h"
#include "user/util/log.h"

int cli_print_json(json_t *value)
{
	if (!value)
		return fail(-ENOMEM, "out of memory while writing JSON");
	json_dumpf(value, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
	putchar('\n');
	json_decref(value);
	return 0;
}

void cli_print_row(json_t *row, size_t *rows)
{
	if (!row)
		return;
	fputs((*rows)++ ? ",\n  " : "[\n  ", stdout);
	json_dumpf(row, stdout, JSON_REAL_PRECISION(15));
	json_decref(row);
}

void cli_end_rows(size_t rows)
{
	puts(rows ? "\n]" : "[]");
}
