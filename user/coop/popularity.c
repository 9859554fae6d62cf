// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/coop/popularity.h"

#include <math.h>
#include <string.h>

#include "include/coop.h"
#include "user/ndn/name.h"
#include "user/plan/common.h"
#include "user/util/csv.h"

#define FILE_MAX (256 << 20) /* Bytes. */
#define TITLE_ROWS_MAX 3     /* That a spreadsheet may have above its header. */
#define NAME_WORDS "name|item|uri|content"
#define WEIGHT_WORDS "popularity|weight|count|requests|share|hits|probability"

struct columns {
	int name, weight;
	unsigned int count;
};

static int item_append(struct popularity *list, struct span name, double weight)
{
	uint8_t *bytes;

	if (list->count == list->room) {
		struct popular_item *grown =
			reallocarray(list->items, 2 * list->room + 64, sizeof(*grown));

		if (!grown)
			return plan_no_memory();
		list->items = grown;
		list->room = 2 * list->room + 64;
	}
	if (!NEW_ARRAY(bytes, name.len))
		return plan_no_memory();
	memcpy(bytes, name.data, name.len);
	list->items[list->count++] = (struct popular_item){ { bytes, name.len }, weight };
	return 0;
}

/* Where semicolons part the fields, 1.200 is as likely to be twelve hundred. */
static bool may_group_thousands(const struct csv *csv, const char *text)
{
	size_t whole = strspn(text, "0123456789");

	return csv->delimiter == ';' && *text != '0' && whole - 1 < 3 && text[whole] == '.' &&
	       strspn(text + whole + 1, "0123456789") == 3;
}

static int row_read(struct popularity *list, const struct csv *csv, struct columns columns)
{
	const char *uri = csv_field(csv, columns.name), *text = csv_field(csv, columns.weight);
	const char *fault, *rest;
	struct name_buf name;
	double weight;
	int err = text_number(text, &weight, &rest);

	fault = *uri == '/' ? name_read_uri(&name, uri) : "it does not start with /";
	if (fault)
		return text_fail(csv->text, "bad name \"%.80s\": %s", uri, fault);
	if (name.len > NDN_REPORT_NAME)
		return text_fail(
			csv->text,
			"the name takes %zu bytes, and caches cooperate on up to %d; leave it out",
			name.len, NDN_REPORT_NAME);
	if (err == -EDOM || may_group_thousands(csv, text))
		return text_fail(
			csv->text,
			"\"%.40s\" can be read in two ways; write it without grouping the thousands",
			text);
	if (err || weight < 0 || weight > 1e18 || (*rest && strcmp(rest, "%") != 0))
		return text_fail(
			csv->text,
			"the popularity is \"%.40s\"; expected a count or share of 0 or more",
			text);
	return weight > 0 ? item_append(list, name_span(&name), *rest ? weight / 100 : weight) : 0;
}

/* Leaves the first row of figures current. Without a header there are two columns. */
static int columns_find(struct csv *csv, struct columns *columns)
{
	for (int row = 0; row <= TITLE_ROWS_MAX; row++) {
		int more = csv_next(csv);

		if (more < 0 || (!more && !row))
			return more;
		if (!more)
			break;
		*columns = (struct columns){ csv_column(csv, NAME_WORDS),
					     csv_column(csv, WEIGHT_WORDS), csv->count };
		if (columns->name >= 0 && columns->weight >= 0)
			return csv_next(csv);
		columns->name = *csv->fields[0] != '/';
		columns->weight = !columns->name;
		if (*csv_field(csv, columns->name) != '/')
			continue;
		if (csv->count == 2)
			return more;
		break;
	}
	return text_fail(
		csv->text,
		"expected NAME,POPULARITY, or a header with the columns name and popularity");
}

static int rows_read(struct popularity *list, struct csv *csv)
{
	struct columns columns = { 0 };
	int more;

	for (more = columns_find(csv, &columns); more > 0; more = csv_next(csv)) {
		int err;

		if (csv->count > columns.count)
			return text_fail(
				csv->text,
				"%u fields where %u belong; quote a field that holds a comma",
				csv->count, columns.count);
		err = row_read(list, csv, columns);
		if (err)
			return err;
	}
	return more;
}

static int share_compare(const void *a, const void *b)
{
	return COMPARE(((const struct popular_item *)b)->share,
		       ((const struct popular_item *)a)->share);
}

int popularity_read(struct popularity *list, const char *path, const char *encoding)
{
	struct csv csv = { 0 };
	struct text text;
	double sum = 0;
	int err;

	*list = (struct popularity){ 0 };
	err = text_load(&text, path, FILE_MAX, encoding);
	if (err)
		return err;
	csv_open(&csv, &text);
	err = rows_read(list, &csv);
	text_release(&text);
	if (err)
		return err;
	if (!list->count)
		return fail(-EINVAL,
			    "%s gives no item a popularity; add rows like /video/seg=0,120", path);
	for (size_t i = 0; i < list->count; i++)
		sum += list->items[i].share;
	for (size_t i = 0; i < list->count; i++)
		list->items[i].share /= sum;
	qsort(list->items, list->count, sizeof(*list->items), share_compare);
	return 0;
}

void popularity_release(struct popularity *list)
{
	for (size_t i = 0; i < list->count; i++)
		free((void *)list->items[i].name.data);
	free(list->items);
	*list = (struct popularity){ 0 };
}
