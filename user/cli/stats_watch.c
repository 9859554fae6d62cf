// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/cli/stats_watch.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "user/agent/part.h"
#include "user/datapath/stats.h"
#include "user/util/log.h"
#include "user/util/signals.h"

#define CLEAR_SCREEN "\033[H\033[J"
#define UPGRADE_PAUSE_US 100000

extern const struct agent_part *const __start_agent_parts[] __attribute__((weak));
extern const struct agent_part *const __stop_agent_parts[] __attribute__((weak));

json_t *stats_sample(const char *state)
{
	struct kernel kernel;
	json_t *stats;

	if (kernel_open(&kernel, state))
		return NULL;
	stats = stats_collect(&kernel);
	kernel_close(&kernel);
	if (stats)
		json_object_update_new(stats, control_counters(state));
	return stats;
}

/* An upgrade renews the pins, and leaves none for a moment. */
static json_t *sample_again(const char *state)
{
	json_t *stats;

	log_silence(true);
	stats = stats_sample(state);
	log_silence(false);
	if (stats)
		return stats;
	usleep(UPGRADE_PAUSE_US);
	return stats_sample(state);
}

static double number(const json_t *object, const char *key)
{
	return json_number_value(json_object_get(object, key));
}

static const char *text(const json_t *object, const char *key)
{
	return json_string_value(json_object_get(object, key)) ?: "";
}

/* A counter that fell has started again, with new tables or a new face. */
static void rate_set(json_t *rates, const json_t *before, const char *key, double seconds)
{
	double now = number(rates, key), then = number(before, key);

	if (json_is_integer(json_object_get(rates, key)))
		json_object_set_new(rates, key,
				    json_real((now < then ? now : now - then) / seconds));
}

static void group_rates_set(json_t *parent, const json_t *before, const char *group, double seconds)
{
	json_t *rates = json_object_get(parent, group), *value;
	const char *key;

	json_object_foreach(rates, key, value)
		rate_set(rates, json_object_get(before, group), key, seconds);
}

static const json_t *face_find(const json_t *stats, const char *name)
{
	json_t *face;
	size_t i;

	json_array_foreach(json_object_get(stats, "faces"), i, face)
		if (!strcmp(text(face, "name"), name))
			return face;
	return NULL;
}

/* Has the keys of "stats", with each counter replaced by its rate. */
static json_t *rates_between(const json_t *before, const json_t *after, double seconds)
{
	json_t *rates = json_deep_copy(after), *face;
	double hits, lookups;
	size_t i;

	for (enum ndn_reason reason = 0; reason < NDN_REASON_COUNT; reason++)
		if (counter_name(reason))
			rate_set(rates, before, counter_name(reason), seconds);
	for (const struct agent_part *const *p = __start_agent_parts; p < __stop_agent_parts; p++)
		for (const struct part_counter *c = (*p)->counters; c && c->name; c++)
			if (!c->gauge)
				rate_set(rates, before, c->name, seconds);
	group_rates_set(rates, before, "drops", seconds);
	group_rates_set(rates, before, "send_drops", seconds);
	json_array_foreach(json_object_get(rates, "faces"), i, face) {
		const json_t *earlier = face_find(before, text(face, "name"));

		group_rates_set(face, earlier, "in", seconds);
		group_rates_set(face, earlier, "out", seconds);
	}
	hits = number(rates, "cs_hits");
	lookups = hits + number(rates, "cs_misses");
	json_object_set_new(rates, "hit_ratio", json_real(lookups ? hits / lookups : 0));
	json_object_set_new(rates, "interval_s", json_real(seconds));
	return rates;
}

static void amount_print(double value, int width)
{
	static const char *const prefixes[] = { "", "k", "M", "G" };
	unsigned int i = 0;

	for (; value >= 999.5 && i + 1 < ARRAY_SIZE(prefixes); i++)
		value /= 1000;
	printf(" %*.*f%s", width - !!i, value && value < 99.95, value, prefixes[i]);
}

static void faces_print(const json_t *faces)
{
	json_t *face;
	size_t i;

	printf("\n%-24s %-32s %s\n", "", "   IN", "   OUT");
	printf("%-24s %9s %7s %6s %7s %9s %7s %6s %7s\n", "PER SECOND", "INTERESTS", "DATA",
	       "NACKS", "BITS", "INTERESTS", "DATA", "NACKS", "BITS");
	json_array_foreach(faces, i, face) {
		printf("%-24s", text(face, "name"));
		for (int out = 0; out <= 1; out++) {
			const json_t *traffic = json_object_get(face, out ? "out" : "in");

			amount_print(number(traffic, "interests"), 9);
			amount_print(number(traffic, "data"), 7);
			amount_print(number(traffic, "nacks"), 6);
			amount_print(8 * number(traffic, "bytes"), 7);
		}
		putchar('\n');
	}
}

static void drops_print(json_t *drops)
{
	const char *key;
	json_t *value;

	json_object_foreach(drops, key, value) {
		if (!json_number_value(value))
			continue;
		printf("drop %-19s", key);
		amount_print(json_number_value(value), 9);
		putchar('\n');
	}
}

static void rates_print(const json_t *rates)
{
	if (isatty(STDOUT_FILENO))
		fputs(CLEAR_SCREEN, stdout);
	printf("scheme %s, hit ratio %.3f, store %.0f of %.0f, PIT %.0f of %.0f\n",
	       text(rates, "scheme"), number(rates, "hit_ratio"), number(rates, "cs_entries"),
	       number(rates, "cs_capacity"), number(rates, "pit_entries"),
	       number(rates, "pit_capacity"));
	faces_print(json_object_get(rates, "faces"));
	drops_print(json_object_get(rates, "drops"));
	drops_print(json_object_get(rates, "send_drops"));
}

static int rates_show(json_t *rates, bool json)
{
	if (!rates)
		return fail(-ENOMEM, "out of memory for rates");
	if (json)
		json_dumpf(rates, stdout, JSON_COMPACT | JSON_REAL_PRECISION(9));
	else
		rates_print(rates);
	json_decref(rates);
	putchar('\n');
	return fflush(stdout) ? fail(-errno, "cannot write the output: %s", strerror(errno)) : 0;
}

int stats_watch(const struct cli_args *args, double interval_s, uint64_t count)
{
	struct pollfd signals = { .fd = signals_catch(), .events = POLLIN };
	json_t *before = signals.fd < 0 ? NULL : stats_sample(args->state);
	uint64_t before_ns = monotonic_ns();
	int err = before ? 0 : -EIO;

	for (uint64_t shown = 0; !err && (!count || shown < count); shown++) {
		uint64_t after_ns;
		json_t *after;

		if (poll(&signals, 1, (int)lround(interval_s * 1000)) > 0)
			break;
		after = sample_again(args->state);
		after_ns = monotonic_ns();
		err = after ? rates_show(rates_between(before, after,
						       (double)(after_ns - before_ns) / 1e9),
					 args->json)
			    : -EIO;
		json_decref(before);
		before = after;
		before_ns = after_ns;
	}
	json_decref(before);
	if (signals.fd >= 0)
		close(signals.fd);
	return err;
}
