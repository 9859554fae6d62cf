// SPDX-License-Identifier: GPL-2.0-or-later
/* A comparison as text and as JSON. */
#include "user/sim/compare.h"
#include "user/sim/report.h"

static int cell_width(const struct comparison *c)
{
	return c->batch->runs > 1 ? 17 : 12;
}

static void ranking_print(FILE *out, const struct comparison *c)
{
	struct compare_column columns[SIM_METRIC_COUNT];
	unsigned int count = compare_columns(c, columns);

	fprintf(out, "%-16s", "    Scheme");
	for (unsigned int i = 0; i < count; i++)
		fprintf(out, " %*s", cell_width(c), columns[i].title);
	for (unsigned int rank = 0; rank < c->scheme_count; rank++) {
		const struct compared_scheme *row = &c->ranking[rank];

		fprintf(out, "\n%2u  %-12s", rank + 1, row->scheme);
		for (unsigned int i = 0; i < count; i++)
			fprintf(out, " %*s", cell_width(c),
				SUMMARY_TEXT(&row->summary, columns[i].metric, "+-"));
	}
	fprintf(out, "\n\nRecommended: --scheme %s\n%s\n", c->ranking[0].scheme,
		COMPARE_TEXT(compare_scheme_advice, c));
}

static void resilience_print(FILE *out, const struct comparison *c, enum sim_metric metric,
			     const char *title)
{
	fprintf(out, "\n%-16s", title);
	for (unsigned int share = 0; share < COMPARE_SHARES; share++)
		fprintf(out, " %*.0f%% failed", cell_width(c) - 8, 100 * compare_shares[share]);
	for (unsigned int rescue = 0; rescue < COMPARE_RESCUES; rescue++) {
		fprintf(out, "\n    %-12s", compare_rescues[rescue]);
		for (unsigned int share = 0; share < COMPARE_SHARES; share++)
			fprintf(out, " %*s", cell_width(c),
				SUMMARY_TEXT(&c->resilience[rescue][share], metric, "+-"));
	}
	fputc('\n', out);
}

void compare_print(FILE *out, const struct comparison *c)
{
	fprintf(out, "%s\n\n", SETUP_TEXT(c->batch, &c->setup));
	ranking_print(out, c);
	if (!c->has_resilience)
		return;
	fprintf(out, "\n%s\n", COMPARE_TEXT(compare_failure_text, c));
	resilience_print(out, c, SIM_SATISFACTION, "Satisfaction");
	resilience_print(out, c, SIM_INTEREST_HOPS, "Interest hops");
	fprintf(out, "\nRecommended: --rescue %s\n%s\n", compare_rescues[c->best_rescue],
		COMPARE_TEXT(compare_rescue_advice, c));
}

static json_t *resilience_json(const struct comparison *c)
{
	json_t *rows = json_array();

	for (unsigned int rescue = 0; rescue < COMPARE_RESCUES; rescue++) {
		for (unsigned int share = 0; share < COMPARE_SHARES; share++) {
			json_t *row = json_pack("{sssf}", "rescue", compare_rescues[rescue],
						"fail_nodes", compare_shares[share]);

			json_array_append_new(rows,
					      sim_summary_json(row, &c->resilience[rescue][share]));
		}
	}
	return rows;
}

json_t *compare_json(const struct comparison *c)
{
	json_t *json = sim_setup_json(c->batch, &c->setup), *rows = json_array(), *results;

	for (const struct compared_scheme *row = c->ranking; row < c->ranking + c->scheme_count;
	     row++)
		json_array_append_new(
			rows,
			sim_summary_json(json_pack("{ss}", "scheme", row->scheme), &row->summary));
	results =
		json_pack("{ssss?soso?}", "recommended", c->ranking[0].scheme, "recommended_rescue",
			  c->has_resilience ? compare_rescues[c->best_rescue] : NULL, "schemes",
			  rows, "resilience", c->has_resilience ? resilience_json(c) : NULL);
	if (!json_object_update_new(json, results))
		return json;
	json_decref(json);
	return NULL;
}
