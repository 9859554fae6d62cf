// SPDX-License-Identifier: GPL-2.0-or-later
/* A comparison as one page, which has no scripts and loads nothing. */
#include "user/plan/svg.h"
#include "user/sim/chart.h"
#include "user/sim/compare.h"
#include "user/sim/report.h"
#include "user/util/markup.h"

#define PLUS_MINUS "&plusmn;"

static const char head[] =
	"<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
	"<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
	"<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
	"<style>\n"
	"body { font: 15px/1.5 system-ui, sans-serif; color: #1f2933; background: #fff;\n"
	"  max-width: 1040px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word }\n"
	"h1 { font-size: 1.6em } h2 { margin-top: 2em; border-bottom: 1px solid #dfe3e8 }\n"
	".advice { background: #eef4fb; border-left: 4px solid #2f6fb3; padding: .7em 1em }\n"
	".note { color: #52606d }\n"
	".charts { display: flex; flex-wrap: wrap; gap: 2em; margin: 1.5em 0 }\n"
	".charts svg { flex: 1 1 320px } svg { max-width: 100%; height: auto }\n"
	".table { overflow-x: auto; margin: 1em 0 }\n"
	"table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }\n"
	"th, td { padding: .3em .6em; text-align: right; white-space: nowrap;\n"
	"  border-bottom: 1px solid #dfe3e8 }\n"
	"th:first-child { text-align: left } tr.best { background: #eef4fb }\n"
	"th small { display: block; font-weight: normal; color: #52606d }\n"
	"</style>\n";

static void element_write(FILE *out, const char *open, const char *text, const char *close)
{
	fputs(open, out);
	markup_write(out, text);
	fputs(close, out);
}

static void advice_write(FILE *out, const char *option, const char *choice, const char *reason)
{
	fprintf(out, "<p class=\"advice\"><strong>Recommended: <code>--%s %s</code></strong><br>\n",
		option, choice);
	element_write(out, "", reason, "</p>\n");
}

static void bars_write(FILE *out, const struct comparison *c, enum sim_metric metric,
		       const char *title)
{
	struct chart_bar bars[COMPARE_SCHEMES_MAX];

	for (unsigned int i = 0; i < c->scheme_count; i++)
		bars[i] = (struct chart_bar){ c->ranking[i].scheme,
					      c->ranking[i].summary.mean[metric],
					      c->ranking[i].summary.ci95[metric], !i };
	chart_write_bars(out, title, metric == SIM_SERVER_RATIO, bars, c->scheme_count);
}

static void ranking_write(FILE *out, const struct comparison *c)
{
	struct compare_column columns[SIM_METRIC_COUNT];
	unsigned int count = compare_columns(c, columns);

	fputs("<div class=\"table\"><table>\n<tr><th>Scheme", out);
	for (unsigned int i = 0; i < count; i++)
		fprintf(out, "<th title=\"%s\">%s", sim_metrics[columns[i].metric].meaning,
			columns[i].title);
	for (unsigned int rank = 0; rank < c->scheme_count; rank++) {
		const struct compared_scheme *row = &c->ranking[rank];

		fprintf(out, "\n<tr%s><th>%s<small>%s</small>", rank ? "" : " class=\"best\"",
			row->scheme, row->meaning);
		for (unsigned int i = 0; i < count; i++)
			fprintf(out, "<td>%s",
				SUMMARY_TEXT(&row->summary, columns[i].metric, PLUS_MINUS));
	}
	fputs("\n</table></div>\n", out);
}

static void lines_write(FILE *out, const struct comparison *c, enum sim_metric metric,
			const char *title)
{
	double values[COMPARE_RESCUES][COMPARE_SHARES];
	struct chart_line lines[COMPARE_RESCUES];
	const struct chart_lines chart = { "Nodes failed", compare_shares, COMPARE_SHARES, lines,
					   COMPARE_RESCUES };

	for (unsigned int rescue = 0; rescue < COMPARE_RESCUES; rescue++) {
		for (unsigned int share = 0; share < COMPARE_SHARES; share++)
			values[rescue][share] = c->resilience[rescue][share].mean[metric];
		lines[rescue] = (struct chart_line){ compare_rescues[rescue], values[rescue] };
	}
	chart_write_lines(out, title, metric == SIM_SATISFACTION, &chart);
}

static void cells_write(FILE *out, const struct comparison *c, enum sim_metric metric,
			const char *title)
{
	fprintf(out, "<div class=\"table\"><table>\n<tr><th>%s", title);
	for (unsigned int share = 0; share < COMPARE_SHARES; share++)
		fprintf(out, "<th>%.0f%% failed", 100 * compare_shares[share]);
	for (unsigned int rescue = 0; rescue < COMPARE_RESCUES; rescue++) {
		fprintf(out, "\n<tr%s><th>%s", rescue == c->best_rescue ? " class=\"best\"" : "",
			compare_rescues[rescue]);
		for (unsigned int share = 0; share < COMPARE_SHARES; share++)
			fprintf(out, "<td>%s",
				SUMMARY_TEXT(&c->resilience[rescue][share], metric, PLUS_MINUS));
	}
	fputs("\n</table></div>\n", out);
}

static void resilience_write(FILE *out, const struct comparison *c)
{
	fputs("<h2>Resilience</h2>\n", out);
	element_write(out, "<p class=\"note\">", COMPARE_TEXT(compare_failure_text, c), "</p>\n");
	advice_write(out, "rescue", compare_rescues[c->best_rescue],
		     COMPARE_TEXT(compare_rescue_advice, c));
	fputs("<div class=\"charts\">\n", out);
	lines_write(out, c, SIM_SATISFACTION, "Requests answered");
	lines_write(out, c, SIM_INTEREST_HOPS, "Interest hops for each request");
	fputs("</div>\n", out);
	cells_write(out, c, SIM_SATISFACTION, "Satisfaction");
	cells_write(out, c, SIM_INTEREST_HOPS, "Interest hops");
}

int compare_write_html(FILE *out, const struct comparison *c)
{
	int err;

	fputs(head, out);
	element_write(out, "<title>Caching on ", c->setup.topology, "</title>\n");
	element_write(out, "<h1>Caching on ", c->setup.topology, "</h1>\n");
	element_write(out, "<p class=\"note\">", SETUP_TEXT(c->batch, &c->setup), "</p>\n");
	fputs("<h2>Schemes</h2>\n", out);
	advice_write(out, "scheme", c->ranking[0].scheme, COMPARE_TEXT(compare_scheme_advice, c));
	fputs("<div class=\"charts\">\n", out);
	bars_write(out, c, SIM_MEAN_HOPS, "Hops to the answer");
	bars_write(out, c, SIM_SERVER_RATIO, "Requests that reach an origin");
	fputs("</div>\n", out);
	ranking_write(out, c);
	if (c->has_resilience)
		resilience_write(out, c);
	fputs("<h2>Network</h2>\n", out);
	err = plan_write_svg(out, &c->batch->scene->plan, PLAN_NO_NODE);
	fputs("<p class=\"note\">Simulated by ndnxdp " NDNXDP_VERSION ".</p>\n</html>\n", out);
	return err;
}
