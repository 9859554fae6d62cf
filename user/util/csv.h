/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tables as spreadsheets and people write them. */
#ifndef NDNXDP_UTIL_CSV_H
#define NDNXDP_UTIL_CSV_H

#include <stdio.h>

#include "user/util/text.h"

#define CSV_FIELDS_MAX 256
#define CSV_ROW_MAX 16384 /* Bytes. */

struct csv {
	struct text *text;	      /* Its line is where the current row begins. */
	char delimiter;		      /* A space stands for any run of spaces and tabs. */
	unsigned int count;	      /* Fields in the row, up to the last that is not empty. */
	char *fields[CSV_FIELDS_MAX]; /* Unquoted and trimmed; valid until the next row. */
	unsigned int next_line;
	char row[CSV_ROW_MAX];
};

/*
 * Chooses the delimiter: that of a "sep=;" line, or else the first of tab, semicolon, comma and
 * bar that most lines hold, or else blanks. The caller may change it before the first row.
 */
void csv_open(struct csv *csv, struct text *text);

/*
 * Reads a row, passing over empty ones and comments, which begin with #, % or //. Returns 1, 0 at
 * the end, or a negative errno that it has reported.
 */
int csv_next(struct csv *csv);

/* The field of a column in this row; "" if there is none. */
const char *csv_field(const struct csv *csv, int column);

/* In a header row, the column named one of "a|b|c" in any case, or -1. */
int csv_column(const struct csv *csv, const char *names);

/* Writes one field so that a spreadsheet takes it as text, never as a formula. */
void csv_write_text(FILE *out, const char *string);

#endif
