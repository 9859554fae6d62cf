// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/trace.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "user/plan/common.h"
#include "user/sim/setup.h"
#include "user/util/csv.h"

#define SPAN_MAX_S 1e9

struct row {
	double time_s;
	uint32_t node, item, number;
};

struct reader {
	const struct sim_trace_source *source;
	struct sim_trace *trace;
	struct text text;
	struct csv csv;
	int time, node, name; /* Columns. */
	json_t *items;	      /* Their numbers, by the text in the file. */
	struct row *rows;
};

/* Makes room for one more element. An array doubles whenever its count is a power of two. */
static void *array_grow(void *array, size_t count, size_t size)
{
	return count & (count - 1) ? array : reallocarray(array, count ? 2 * count : 1, size);
}

/* ISO 8601, in UTC unless it has an offset. */
static bool date_parse(const char *text, double *time_s)
{
	struct tm tm = { 0 }, zone = { 0 };
	const char *rest = strptime(text, "%Y-%m-%d", &tm);
	double fraction = 0, unit = 1;

	rest = rest && *rest ? strptime(rest + 1, "%H:%M:%S", &tm) : NULL;
	if (rest && (*rest == '.' || *rest == ','))
		while (*++rest >= '0' && *rest <= '9')
			fraction += (*rest - '0') * (unit /= 10);
	if (rest && *rest)
		rest = strptime(rest, "%z", &zone);
	*time_s = (double)(timegm(&tm) - zone.tm_gmtoff) + fraction;
	return rest && !*rest;
}

static int time_read(struct reader *r, double *time_s)
{
	const char *text = csv_field(&r->csv, r->time), *rest;
	int err = text_number(text, time_s, &rest);

	if (err == -EDOM)
		return text_fail(
			&r->text,
			"the comma in the time \"%s\" may group thousands; use a decimal point",
			text);
	if ((!err && !*rest) || date_parse(text, time_s))
		return 0;
	return text_fail(
		&r->text,
		"the time is \"%s\"; expected seconds, or a date like 2026-01-31T12:00:00.5", text);
}

static int node_read(struct reader *r, uint32_t *node)
{
	const char *name = csv_field(&r->csv, r->node);
	int found = r->source->node_find(r->source->nodes, name);

	/* csv_write_text() guards a name that looks like a formula in this way. */
	if (found < 0 && *name == '\'')
		found = r->source->node_find(r->source->nodes, name + 1);
	if (found < 0)
		return text_fail(&r->text, "no node is called \"%s\"; use the topology's names",
				 name);
	*node = found;
	return 0;
}

static int name_read(const struct reader *r, const char *uri, struct name_buf *name)
{
	char place[LOG_LINE_MAX / 2];
	int err;

	snprintf(place, sizeof(place), "%s:%u", r->text.source, r->text.line);
	log_place(place);
	err = name_from_uri(name, uri);
	log_place(NULL);
	return err;
}

static int item_describe(struct reader *r, const char *text, struct sim_trace_item *item)
{
	struct name_buf name;
	uint8_t *bytes;

	*item = (struct sim_trace_item){ .origin = origins_find(r->source->origins, text) };
	if (item->origin == ORIGIN_NONE && r->source->names_only)
		return text_fail(&r->text,
				 "\"%s\" has no origin; use names under a prefix= of the topology",
				 text);
	if (item->origin == ORIGIN_NONE)
		return 0;
	if (name_read(r, text, &name))
		return -EINVAL;
	if (!name.len)
		return text_fail(&r->text, "\"/\" names no item; add a component");
	if (!NEW_ARRAY(bytes, name.len))
		return sim_no_memory();
	item->name = (struct span){ memcpy(bytes, name.data, name.len), name.len };
	return 0;
}

static int item_add(struct reader *r, const char *text)
{
	struct sim_trace *trace = r->trace;
	struct sim_trace_item *items = array_grow(trace->items, trace->item_count, sizeof(*items));
	int err;

	if (!items)
		return sim_no_memory();
	trace->items = items;
	if (trace->item_count == SIM_ITEMS_MAX)
		return text_fail(&r->text, "more than %d different names; use a part of the trace",
				 SIM_ITEMS_MAX);
	err = item_describe(r, text, &items[trace->item_count]);
	if (!err && json_object_set_new_nocheck(r->items, text, json_integer(trace->item_count++)))
		return sim_no_memory();
	return err;
}

static int item_read(struct reader *r, uint32_t *item)
{
	const char *text = csv_field(&r->csv, r->name);
	const json_t *known = json_object_get(r->items, text);

	if (!*text)
		return text_fail(&r->text, "the row has no name; expected %snode,name",
				 r->trace->timed ? "time," : "");
	*item = known ? (uint32_t)json_integer_value(known) : r->trace->item_count;
	return known ? 0 : item_add(r, text);
}

static int row_read(struct reader *r)
{
	struct row row = { .number = r->trace->request_count };
	struct row *rows = array_grow(r->rows, row.number, sizeof(row));
	int err;

	if (!rows)
		return sim_no_memory();
	r->rows = rows;
	err = item_read(r, &row.item) ?: node_read(r, &row.node);
	if (!err && r->trace->timed)
		err = time_read(r, &row.time_s);
	if (!err && row.number && fabs(row.time_s - rows[0].time_s) > SPAN_MAX_S)
		err = text_fail(&r->text,
				"this time is over 30 years from the first; give times in seconds");
	if (!err)
		rows[r->trace->request_count++] = row;
	return err;
}

/* Finds the columns from the first row, and reads that row unless it is a header. */
static int columns_find(struct reader *r)
{
	bool header;

	r->time = csv_column(&r->csv, "time|time_s|timestamp|seconds|date");
	r->node = csv_column(&r->csv, "node|router|consumer");
	r->name = csv_column(&r->csv, "name|item|content|object|uri|url");
	header = r->node >= 0 && r->name >= 0;
	if (!header && (r->csv.count > 3 || r->time >= 0))
		return text_fail(
			&r->text,
			"expected time,node,name or node,name, or a header with those words");
	if (!header) {
		r->name = (int)r->csv.count - 1;
		r->node = r->name - 1;
		r->time = r->node - 1;
	}
	r->trace->timed = r->time >= 0;
	return header ? 0 : row_read(r);
}

static int row_compare(const void *a, const void *b)
{
	const struct row *x = a, *y = b;

	return COMPARE(x->time_s, y->time_s) ?: COMPARE(x->number, y->number);
}

static int requests_order(struct sim_trace *trace, struct row *rows)
{
	if (!NEW_ARRAY(trace->requests, trace->request_count))
		return sim_no_memory();
	qsort(rows, trace->request_count, sizeof(*rows), row_compare);
	for (uint32_t i = 0; i < trace->request_count; i++)
		trace->requests[i] =
			(struct sim_request){ llround((rows[i].time_s - rows[0].time_s) * 1e9),
					      rows[i].node, rows[i].item };
	return 0;
}

static int rows_read(struct reader *r)
{
	int err;

	csv_open(&r->csv, &r->text);
	/* A title may stand above the table. */
	do
		err = csv_next(&r->csv);
	while (err > 0 && r->csv.count < 2);
	if (err > 0)
		err = columns_find(r);
	while (!err && (err = csv_next(&r->csv)) > 0)
		err = row_read(r);
	if (!err && !r->rows)
		return fail(-EINVAL, "%s holds no requests; expected rows of time,node,name",
			    r->source->path);
	return err ?: requests_order(r->trace, r->rows);
}

int sim_trace_read(struct sim_trace *trace, const struct sim_trace_source *source)
{
	struct reader r = { .source = source, .trace = trace };
	int err;

	*trace = (struct sim_trace){ 0 };
	err = text_load(&r.text, source->path, SIM_TRACE_FILE_MAX, source->encoding);
	if (err)
		return err;
	r.items = json_object();
	err = rows_read(&r);
	json_decref(r.items);
	free(r.rows);
	text_release(&r.text);
	return err;
}

void sim_trace_release(struct sim_trace *trace)
{
	for (uint32_t i = 0; i < trace->item_count; i++)
		free((void *)trace->items[i].name.data);
	free(trace->items);
	free(trace->requests);
	*trace = (struct sim_trace){ 0 };
}

void sim_trace_write_header(FILE *out)
{
	fputs("time,node,name\n", out);
}

void sim_trace_write(FILE *out, uint64_t time_ns, const char *node, struct span name)
{
	char uri[NAME_URI_MAX];

	fprintf(out, "%.9f,", (double)time_ns / 1e9);
	csv_write_text(out, node);
	fputc(',', out);
	csv_write_text(out, name_to_uri(name, uri, sizeof(uri)));
	fputc('\n', out);
}
