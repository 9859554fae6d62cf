// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/bench/results.h"

#include <math.h>
#include <stdio.h>

#include "user/util/util.h"

#define NAME_COLUMN "%-26s"
#define DISTURBED 1.5

static double link_filled(double wire_gbit_per_s)
{
	static const double speeds[] = { 800, 400, 200, 100, 50, 40, 25, 10, 5, 2.5, 1, 0.1, 0.01 };

	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++)
		if (wire_gbit_per_s >= speeds[i])
			return speeds[i];
	return 0;
}

json_t *results_throughput(double ns, uint32_t packet_len, uint32_t wire_len)
{
	return json_pack("{sf sf sf sf sf}", "ns", ns, "packets_per_s", 1e9 / ns, "gbit_per_s",
			 packet_len * 8 / ns, "wire_gbit_per_s", wire_len * 8 / ns,
			 "fills_link_gbit", link_filled(wire_len * 8 / ns));
}

/* Keeps a row, and says whether to print it, which it has then begun. */
static bool row_add(struct results *results, const char *name, json_t *fields)
{
	json_t *row = json_pack("{ss}", "name", name);

	json_object_update_new(row, fields);
	json_array_append_new(results->rows, row);
	if (results->quiet)
		return false;
	if (!results->titled)
		printf(NAME_COLUMN " %9s %10s %7s %6s %-4s %7s  %-18s %s\n", "CASE", "NS",
		       "PACKETS/S", "GBIT/S", "FILLS", "PATH", "RATIO", "OF", "TARGET");
	results->titled = true;
	printf(NAME_COLUMN, name);
	return true;
}

static void target_note(struct results *results, json_t *fields, const char *key, double target,
			bool met)
{
	if (!target)
		return;
	json_object_update_new(fields, json_pack("{sf sb}", key, target, "met", met));
	results->missed += !met;
}

static void row_end(const char *relation, double target, bool met)
{
	if (target)
		printf(" %s %g %s", relation, round(target * 1000) / 1000, met ? "met" : "MISSED");
	putchar('\n');
	fflush(stdout);
}

void results_rate(struct results *results, const char *name, const char *base,
		  const struct measure_result *result, double target)
{
	const struct measure_rate *own = &result->own;
	json_t *fields = results_throughput(own->ns, own->packet_len, own->wire_len);
	bool met = result->ratio >= target;

	json_object_update_new(fields,
			       json_pack("{sf sI si}", "wall_ns", own->wall_ns, "exchanges",
					 (json_int_t)own->exchanges, "rounds", result->rounds));
	if (own->path)
		json_object_update_new(fields, json_pack("{ss sf}", "path", own->path, "hit_ratio",
							 own->hit_ratio));
	if (base)
		json_object_update_new(fields, json_pack("{ss sf sf s[ff]}", "base", base,
							 "base_ns", result->base.ns, "ratio",
							 result->ratio, "ratio_quartiles",
							 result->ratio_low, result->ratio_high));
	target_note(results, fields, "at_least", target, met);
	results->disturbed += own->wall_ns > DISTURBED * own->ns;
	if (!row_add(results, name, fields))
		return;
	printf(" %9.1f %10.0f %7.2f %5gG", own->ns, 1e9 / own->ns, own->packet_len * 8 / own->ns,
	       link_filled(own->wire_len * 8 / own->ns));
	if (own->path || base)
		printf(" %-4s", own->path ?: "");
	if (base)
		printf(" %7.3f  %-*s", result->ratio, target ? 18 : 0, base);
	row_end(">=", target, met);
}

void results_figure(struct results *results, const char *name, double value, const char *unit,
		    double target)
{
	json_t *fields = json_pack("{sf ss}", "value", value, "unit", unit);

	target_note(results, fields, "at_most", target, value <= target);
	if (!row_add(results, name, fields))
		return;
	printf(" %9.*f %-*s", value == (double)(int64_t)value ? 0 : 2, value, target ? 58 : 0,
	       unit);
	row_end("<=", target, value <= target);
}

void results_error(struct results *results, const char *name, const char *text)
{
	if (!row_add(results, name, json_pack("{ss}", "error", text)))
		return;
	puts("    FAILED");
	fflush(stdout);
}

void results_skip(struct results *results, const char *name, const char *reason)
{
	if (row_add(results, name, json_pack("{ss}", "skipped", reason)))
		printf("   skipped: %s\n", reason);
}
