/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Small charts as inline SVG. Axes start at 0, and NAN values are left out. */
#ifndef NDNXDP_SIM_CHART_H
#define NDNXDP_SIM_CHART_H

#include <stdbool.h>
#include <stdio.h>

struct chart_bar {
	const char *label;
	double value, error;
	bool marked;
};

struct chart_line {
	const char *label;
	const double *values; /* One for each x. */
};

struct chart_lines {
	const char *x_title;
	const double *x; /* Ascending shares. */
	unsigned int x_count;
	const struct chart_line *lines;
	unsigned int line_count;
};

/* With "percent", values are shares. Write errors are left to ferror(). */
void chart_write_bars(FILE *out, const char *title, bool percent, const struct chart_bar *bars,
		      unsigned int count);
void chart_write_lines(FILE *out, const char *title, bool percent, const struct chart_lines *chart);

#endif
