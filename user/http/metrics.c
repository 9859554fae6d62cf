// SPDX-License-Identifier: GPL-2.0-or-later
#include <inttypes.h>

#include "user/agent/part.h"
#include "user/datapath/stats.h"
#include "user/http/status.h"
#include "user/util/util.h"

static const enum ndn_reason outcomes[] = { NDN_OUTCOMES(NDN_COUNTER_ID) };
static const enum ndn_reason events[] = { NDN_EVENTS(NDN_COUNTER_ID) };
static const char *const directions[] = { "in", "out" };

static json_int_t integer(const json_t *object, const char *key)
{
	return json_integer_value(json_object_get(object, key));
}

static const char *text(const json_t *object, const char *key)
{
	return json_string_value(json_object_get(object, key)) ?: "";
}

static void family_begin(FILE *out, const char *name, bool gauge, const char *help)
{
	fprintf(out, "# HELP ndnxdp_%s %s\n# TYPE ndnxdp_%s %s\n", name, help, name,
		gauge ? "gauge" : "counter");
}

/* Jansson has seen to it that the value is UTF-8. */
static void label_write(FILE *out, const char *name, const char *value)
{
	fprintf(out, "%s=\"", name);
	for (const unsigned char *c = (const unsigned char *)value; *c; c++) {
		if (*c == '"' || *c == '\\')
			fputc('\\', out);
		fputc(*c < ' ' ? '?' : *c, out);
	}
	fputc('"', out);
}

static void labels_write(FILE *out, const json_t *object, const char *const *keys)
{
	for (; *keys; keys++) {
		fputc(',', out);
		label_write(out, *keys, text(object, *keys));
	}
}

static void single_write(void *out, const struct part_counter *counter, uint64_t value)
{
	char name[128];

	snprintf(name, sizeof(name), "%s%s", counter->name, counter->gauge ? "" : "_total");
	family_begin(out, name, counter->gauge, counter->help);
	fprintf(out, "ndnxdp_%s %" PRIu64 "\n", name, value);
}

static void counters_write(FILE *out, const json_t *status, const enum ndn_reason *reasons,
			   size_t count, const char *help)
{
	for (size_t i = 0; i < count; i++) {
		struct part_counter counter = { .name = counter_name(reasons[i]), .help = help };

		single_write(out, &counter, integer(status, counter.name));
	}
}

static void reasons_write(FILE *out, const char *name, json_t *reasons, const char *help)
{
	const char *reason;
	json_t *value;

	family_begin(out, name, false, help);
	json_object_foreach(reasons, reason, value)
		fprintf(out, "ndnxdp_%s{reason=\"%s\"} %lld\n", name, reason,
			json_integer_value(value));
}

static void tables_write(FILE *out, const json_t *status, const char *measure, const char *help)
{
	static const char *const tables[] = { "cs", "pit", "sit" };
	char name[32], key[32];

	snprintf(name, sizeof(name), "table_%s", measure);
	family_begin(out, name, true, help);
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
		snprintf(key, sizeof(key), "%s_%s", tables[i], measure);
		fprintf(out, "ndnxdp_%s{table=\"%s\"} %lld\n", name, tables[i],
			integer(status, key));
	}
}

/* Leaves the list of labels open. */
static void face_sample_begin(FILE *out, const char *name, const json_t *face)
{
	fprintf(out, "ndnxdp_%s{id=\"%lld\",", name, integer(face, "id"));
	label_write(out, "face", text(face, "name"));
}

static void face_states_write(FILE *out, const json_t *faces)
{
	json_t *face;
	size_t i;

	family_begin(out, "face_info", true, "What each face is, and how it sends.");
	json_array_foreach(faces, i, face) {
		face_sample_begin(out, "face_info", face);
		labels_write(out, face,
			     (const char *[]){ "uri", "neighbour", "mode", "path", NULL });
		fputs("} 1\n", out);
	}
	family_begin(out, "face_up", true, "Whether a face can send.");
	json_array_foreach(faces, i, face) {
		face_sample_begin(out, "face_up", face);
		fprintf(out, "} %d\n", !strcmp(text(face, "state"), "up"));
	}
}

static void traffic_write(FILE *out, const json_t *faces, const char *key, const char *help)
{
	char name[32];
	json_t *face;
	size_t i;

	snprintf(name, sizeof(name), "face_%s_total", key);
	family_begin(out, name, false, help);
	json_array_foreach(faces, i, face) {
		for (size_t d = 0; d < ARRAY_SIZE(directions); d++) {
			face_sample_begin(out, name, face);
			fprintf(out, ",direction=\"%s\"} %lld\n", directions[d],
				integer(json_object_get(face, directions[d]), key));
		}
	}
}

static void router_write(FILE *out, const json_t *status)
{
	static const struct part_counter bytes = { "table_bytes",
						   "Memory of the fixed-size tables.",
						   .gauge = true };
	static const struct part_counter routes = { "routes", "Routes in the RIB.", .gauge = true };

	family_begin(out, "info", true, "The router's version and settings.");
	fputs("ndnxdp_info{", out);
	label_write(out, "version", text(status, "version"));
	labels_write(out, status, (const char *[]){ "node", "scheme", "rescue", NULL });
	fputs("} 1\n", out);
	tables_write(out, status, "entries", "Entries in use.");
	tables_write(out, status, "capacity", "Entries that a table can hold.");
	single_write(out, &bytes, integer(status, "table_bytes"));
	single_write(out, &routes, integer(status, "route_count"));
}

void metrics_write(FILE *out, const struct agent *agent, const json_t *status)
{
	const json_t *faces = json_object_get(status, "faces");

	router_write(out, status);
	counters_write(out, status, outcomes, ARRAY_SIZE(outcomes),
		       "Arriving packets with this outcome.");
	reasons_write(out, "drops_total", json_object_get(status, "drops"),
		      "Arriving packets that were dropped.");
	reasons_write(out, "send_drops_total", json_object_get(status, "send_drops"),
		      "Packets that should have left and did not.");
	counters_write(out, status, events, ARRAY_SIZE(events),
		       "Times that this happened in the data path.");
	parts_counters_each(agent, single_write, out);
	face_states_write(out, faces);
	traffic_write(out, faces, "interests", "Interests by face.");
	traffic_write(out, faces, "data", "Data packets by face.");
	traffic_write(out, faces, "nacks", "Nacks by face.");
	traffic_write(out, faces, "bytes", "Bytes of NDN and NDNLP by face.");
}
