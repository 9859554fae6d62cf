// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/trace/event.h"

#include <sys/param.h>
#include <time.h>

#include "user/datapath/stats.h"
#include "user/ndn/name.h"

#define IS_DROP(id, name) [NDN_##id] = true,

static const bool drops[NDN_REASON_COUNT] = { NDN_DROPS(IS_DROP) NDN_SEND_DROPS(IS_DROP) };

static const char *decision_of(const struct ndn_trace_record *record)
{
	if (record->outcome >= NDN_REASON_COUNT || drops[record->outcome])
		return "drop";
	if (record->outcome == NDN_CS_HIT)
		return "answer";
	return record->output_count ? "forward" : "absorb";
}

static json_t *face_json(const struct tables *tables, uint16_t slot)
{
	if (!slot)
		return json_null();
	if (slot < tables->faces_count && tables->faces[slot].key.kind == NDN_FACE_FREE)
		return json_string("(closed)");
	return stats_face_name(tables, slot);
}

static json_t *outputs_json(const struct tables *tables, const struct ndn_trace_record *record)
{
	json_t *faces = json_array();

	if (record->sent)
		json_array_append_new(faces, face_json(tables, record->face));
	for (unsigned int i = 0; i < MIN(record->output_count, NDN_TRACE_OUTPUTS); i++)
		json_array_append_new(faces, face_json(tables, record->outputs[i]));
	return faces;
}

json_t *event_json(const struct tables *tables, const struct trace_event *event,
		   struct timespec time)
{
	static const char *const kinds[NDN_KIND_COUNT] = { "interest", "data", "nack" };
	const struct ndn_trace_record *record = event->record;
	bool whole = record->kind < NDN_KIND_COUNT;
	char uri[NAME_URI_MAX];

	return json_pack("{sf ss ss? ss? si so so si ss ss}", "time_s",
			 (double)time.tv_sec + (double)time.tv_nsec / 1e9, "path",
			 record->by_xdp ? "xdp" : "tc", "type", whole ? kinds[record->kind] : NULL,
			 "name", whole ? name_to_uri(event->name, uri, sizeof(uri)) : NULL, "bytes",
			 record->frame_len, "in",
			 face_json(tables, record->sent ? 0 : record->face), "out",
			 outputs_json(tables, record), "out_count",
			 record->sent ? 1 : record->output_count, "decision", decision_of(record),
			 "reason", counter_name(record->outcome) ?: "unknown");
}

static const char *field(const json_t *row, const char *key)
{
	return json_string_value(json_object_get(row, key)) ?: "-";
}

void event_print(FILE *out, const struct tables *tables, const struct trace_event *event,
		 struct timespec time)
{
	json_t *row = event_json(tables, event, time), *face;
	char clock[sizeof("00:00:00")] = "";
	struct tm parts;
	size_t i;

	if (localtime_r(&time.tv_sec, &parts))
		strftime(clock, sizeof(clock), "%T", &parts);
	fprintf(out, "%s.%06ld %-3s %-8s %s %s", clock, time.tv_nsec / 1000, field(row, "path"),
		field(row, "type"), field(row, "name"), field(row, "in"));
	json_array_foreach(json_object_get(row, "out"), i, face)
		fprintf(out, "%s%s", i ? "," : " > ", json_string_value(face) ?: "-");
	if (event->record->output_count > NDN_TRACE_OUTPUTS)
		fprintf(out, ",+%d", event->record->output_count - NDN_TRACE_OUTPUTS);
	fprintf(out, " %s (%s)\n", field(row, "decision"), field(row, "reason"));
	json_decref(row);
}
