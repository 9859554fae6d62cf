// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/datapath/stats.h"

#include <string.h>

#include "user/datapath/inspect.h"
#include "user/datapath/rescue.h"
#include "user/datapath/scheme.h"
#include "user/util/util.h"

#define COUNTER_NAME(id, name) [NDN_##id] = #name,

static const char *const counter_names[NDN_REASON_COUNT] = { NDN_COUNTERS(COUNTER_NAME) };
static const enum ndn_reason outcomes[] = { NDN_OUTCOMES(NDN_COUNTER_ID) };
static const enum ndn_reason events[] = { NDN_EVENTS(NDN_COUNTER_ID) };
static const enum ndn_reason drops[] = { NDN_DROPS(NDN_COUNTER_ID) };
static const enum ndn_reason send_drops[] = { NDN_SEND_DROPS(NDN_COUNTER_ID) };

const char *counter_name(enum ndn_reason reason)
{
	return reason < NDN_REASON_COUNT ? counter_names[reason] : NULL;
}

static json_t *counters_put(json_t *object, const struct ndn_counters *counters,
			    const enum ndn_reason *reasons, size_t count)
{
	for (size_t i = 0; i < count; i++)
		json_object_set_new(object, counter_name(reasons[i]),
				    json_integer((json_int_t)counters->value[reasons[i]]));
	return object;
}

json_t *stats_face_name(const struct tables *tables, uint32_t slot)
{
	/* A flood's one out-record has slot 0. */
	const char *name = slot && slot < tables->faces_count ? tables->faces[slot].name : "*";

	return json_stringn(name, strnlen(name, NDN_FACE_NAME_MAX - 1)) ?: json_string("?");
}

static json_t *traffic_json(const struct ndn_traffic *traffic)
{
	return json_pack("{sI sI sI sI}", "interests", traffic->packets[NDN_INTEREST], "data",
			 traffic->packets[NDN_DATA], "nacks", traffic->packets[NDN_NACK], "bytes",
			 traffic->bytes);
}

static json_t *faces_json(const struct kernel *kernel)
{
	json_t *faces = json_array();

	for (uint32_t slot = 1; slot < kernel->tables.faces_count; slot++) {
		struct ndn_face_counters traffic;

		if (kernel->tables.faces[slot].key.kind == NDN_FACE_FREE ||
		    kernel_face_counters(kernel, slot, &traffic))
			continue;
		json_array_append_new(faces, json_pack("{so so so}", "name",
						       stats_face_name(&kernel->tables, slot), "in",
						       traffic_json(&traffic.in), "out",
						       traffic_json(&traffic.out)));
	}
	return faces;
}

static json_t *summary_json(const struct tables *tables, const struct ndn_counters *counters)
{
	const struct ndn_policy *policy = &tables->settings->policy;
	struct table_sizes sizes = tables_sizes(tables);
	double hits = (double)counters->value[NDN_CS_HIT];
	double lookups = hits + (double)counters->value[NDN_CS_MISS];
	char scheme[SCHEME_TEXT_MAX], rescue[RESCUE_TEXT_MAX];

	return json_pack(
		"{ss ss sf sI si si si si si si sI sf}", "scheme", scheme_format(policy, scheme),
		"rescue", rescue_format(&tables->settings->rescue, rescue), "centrality",
		(double)policy->centrality / NDN_CENTRALITY_SCALE, "module",
		(json_int_t)policy->module, "cs_entries", inspect_cs_count(tables), "cs_capacity",
		sizes.cache, "pit_entries", inspect_pit_count(tables), "pit_capacity", sizes.pit,
		"sit_entries", inspect_sit_count(tables), "sit_capacity", sizes.sit, "table_bytes",
		(json_int_t)tables_bytes(tables), "hit_ratio", lookups ? hits / lookups : 0.0);
}

json_t *stats_collect(const struct kernel *kernel)
{
	struct ndn_counters counters;
	json_t *stats;

	if (kernel_counters(kernel, &counters))
		return NULL;
	stats = summary_json(&kernel->tables, &counters);
	counters_put(stats, &counters, outcomes, ARRAY_SIZE(outcomes));
	counters_put(stats, &counters, events, ARRAY_SIZE(events));
	json_object_set_new(stats, "drops",
			    counters_put(json_object(), &counters, drops, ARRAY_SIZE(drops)));
	json_object_set_new(
		stats, "send_drops",
		counters_put(json_object(), &counters, send_drops, ARRAY_SIZE(send_drops)));
	json_object_set_new(stats, "faces", faces_json(kernel));
	return stats;
}
