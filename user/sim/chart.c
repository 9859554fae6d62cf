// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/chart.h"

#include <math.h>

#include "user/util/markup.h"
#include "user/util/util.h"

#define WIDTH 480
#define TOP 34
#define BAR_LEFT 100
#define BAR_SPAN 325
#define BAR_PITCH 24
#define PLOT_LEFT 46
#define PLOT_WIDTH 335
#define PLOT_HEIGHT 220
#define GRID "#dfe3e8"

static void text_write(FILE *out, double x, double y, const char *anchor, const char *text)
{
	fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", x, y, anchor);
	markup_write(out, text);
	fputs("</text>\n", out);
}

static void number_write(FILE *out, double x, double y, const char *anchor, double value,
			 bool percent)
{
	char text[32];

	snprintf(text, sizeof(text), value < 100 ? "%.3g%s" : "%.0f%s",
		 percent ? 100 * value : value, percent ? "%" : "");
	text_write(out, x, y, anchor, text);
}

static void rule_write(FILE *out, double x, double y, char direction, double len,
		       const char *colour)
{
	fprintf(out, "<path d=\"M%.1f %.1f%c%.1f\" stroke=\"%s\"/>\n", x, y, direction, len,
		colour);
}

static void chart_begin(FILE *out, const char *title, unsigned int height)
{
	fprintf(out,
		"<svg viewBox=\"0 0 %d %u\" role=\"img\" font-size=\"13\" fill=\"#1f2933\"><title>",
		WIDTH, height);
	markup_write(out, title);
	fputs("</title>\n<g font-weight=\"600\" font-size=\"14\">", out);
	text_write(out, 0, 16, "start", title);
	fputs("</g>\n", out);
}

static void bar_write(FILE *out, const struct chart_bar *bar, double y, double scale, bool percent)
{
	double error = isnan(bar->error) ? 0 : bar->error, low = fmax(bar->value - error, 0);

	text_write(out, BAR_LEFT - 8, y + 4, "end", bar->label);
	if (isnan(bar->value))
		return;
	fprintf(out, "<rect x=\"%d\" y=\"%.1f\" width=\"%.1f\" height=\"16\" fill=\"%s\"/>\n",
		BAR_LEFT, y - 8, bar->value * scale, bar->marked ? "#2f6fb3" : "#b4c3d3");
	rule_write(out, BAR_LEFT + low * scale, y, 'h', (bar->value + error - low) * scale,
		   "#1f2933");
	number_write(out, BAR_LEFT + (bar->value + error) * scale + 6, y + 4, "start", bar->value,
		     percent);
}

void chart_write_bars(FILE *out, const char *title, bool percent, const struct chart_bar *bars,
		      unsigned int count)
{
	double max = 1e-9;

	for (unsigned int i = 0; i < count; i++)
		max = fmax(max, bars[i].value + fmax(bars[i].error, 0));
	chart_begin(out, title, TOP + count * BAR_PITCH);
	for (unsigned int i = 0; i < count; i++)
		bar_write(out, &bars[i], TOP + 8 + i * BAR_PITCH, BAR_SPAN / max, percent);
	fputs("</svg>\n", out);
}

/* Draws up to five round steps that reach the maximum, and returns the value at the top. */
static double grid_write(FILE *out, double max, bool percent)
{
	double unit = pow(10, floor(log10(max / 5)));
	double step = unit * (max <= 5 * unit	 ? 1
			      : max <= 10 * unit ? 2
			      : max <= 25 * unit ? 5
						 : 10);
	int steps = (int)ceil(max / step - 1e-9);

	for (int i = 0; i <= steps; i++) {
		double y = TOP + PLOT_HEIGHT * (1 - (double)i / steps);

		rule_write(out, PLOT_LEFT, y, 'h', PLOT_WIDTH, GRID);
		number_write(out, PLOT_LEFT - 8, y + 4, "end", i * step, percent);
	}
	return steps * step;
}

static double x_of(const struct chart_lines *chart, unsigned int i)
{
	return PLOT_LEFT + PLOT_WIDTH * (chart->x[i] - chart->x[0]) /
				   (chart->x[chart->x_count - 1] - chart->x[0]);
}

/* Dashes tell lines apart where colours do not. */
static void line_write(FILE *out, const struct chart_lines *chart, unsigned int number, double top)
{
	static const char *const styles[] = {
		"stroke=\"#6f7b86\" stroke-dasharray=\"2 3\"",
		"stroke=\"#e8892b\" stroke-dasharray=\"7 4\"",
		"stroke=\"#2f6fb3\" stroke-dasharray=\"7 4\"",
		"stroke=\"#e8892b\"",
		"stroke=\"#2f6fb3\"",
	};
	const struct chart_line *line = &chart->lines[number];
	unsigned int key_y = TOP + 20 * (chart->line_count - number) - 10;
	char command = 'M';

	fprintf(out, "<path fill=\"none\" stroke-width=\"2\" %s d=\"M%d %uh22",
		styles[number % ARRAY_SIZE(styles)], PLOT_LEFT + PLOT_WIDTH + 14, key_y);
	for (unsigned int i = 0; i < chart->x_count; i++) {
		if (isnan(line->values[i]))
			continue;
		fprintf(out, "%c%.1f %.1f", command, x_of(chart, i),
			TOP + PLOT_HEIGHT * (1 - line->values[i] / top));
		command = 'L';
	}
	fputs("\"/>\n", out);
	text_write(out, PLOT_LEFT + PLOT_WIDTH + 42, key_y + 4, "start", line->label);
}

void chart_write_lines(FILE *out, const char *title, bool percent, const struct chart_lines *chart)
{
	double max = 1, top;

	for (unsigned int i = 0; i < chart->line_count * chart->x_count; i++)
		max = fmax(max, chart->lines[i / chart->x_count].values[i % chart->x_count]);
	chart_begin(out, title, TOP + PLOT_HEIGHT + 46);
	top = grid_write(out, max, percent);
	for (unsigned int i = 0; i < chart->x_count; i++)
		number_write(out, x_of(chart, i), TOP + PLOT_HEIGHT + 20, "middle", chart->x[i],
			     true);
	text_write(out, PLOT_LEFT + PLOT_WIDTH / 2.0, TOP + PLOT_HEIGHT + 40, "middle",
		   chart->x_title);
	for (unsigned int i = 0; i < chart->line_count; i++)
		line_write(out, chart, i, top);
	fputs("</svg>\n", out);
}
