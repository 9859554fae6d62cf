// SPDX-License-Identifier: GPL-2.0-or-later
/* The cs module. */
#include <sys/param.h>

#include "user/datapath/inspect.h"
#include "user/mgmt/dispatch.h"

enum {
	INFO_HITS = 129,
	INFO_MISSES = 130,
	INFO_ENTRIES = 135,
};

static uint64_t flags_of(const struct tables *tables)
{
	uint32_t disabled = tables->settings->cs_disabled;

	return (disabled & NDN_CS_NO_ADMIT ? 0 : MGMT_CS_ADMIT) |
	       (disabled & NDN_CS_NO_SERVE ? 0 : MGMT_CS_SERVE);
}

enum mgmt_status mgmt_cs_config(const struct mgmt_request *request, struct mgmt_response *response)
{
	const struct mgmt_parameters *asked = &request->parameters;
	struct tables *tables = &request->agent->kernel.tables;
	uint64_t mask = asked->flags.present ? asked->mask.value : 0;
	uint64_t flags = (flags_of(tables) & ~mask) | (asked->flags.value & mask);

	if (asked->capacity.present && asked->capacity.value != tables_sizes(tables).cache)
		return mgmt_refuse(
			response, MGMT_UNSUPPORTED,
			"the capacity is fixed while the agent runs; restart it with another --cache");
	tables->settings->cs_disabled = (flags & MGMT_CS_ADMIT ? 0 : NDN_CS_NO_ADMIT) |
					(flags & MGMT_CS_SERVE ? 0 : NDN_CS_NO_SERVE);
	response->body.capacity = MGMT_NUMBER(tables_sizes(tables).cache);
	response->body.flags = MGMT_NUMBER(flags_of(tables));
	return MGMT_OK;
}

enum mgmt_status mgmt_cs_erase(const struct mgmt_request *request, struct mgmt_response *response)
{
	const struct mgmt_parameters *asked = &request->parameters;
	uint32_t limit = asked->count.present ? MIN(asked->count.value, UINT32_MAX) : UINT32_MAX;

	if (!asked->name.data || !limit)
		return mgmt_refuse(response, MGMT_MALFORMED,
				   "a Name is needed, and a Count cannot be 0");
	response->body.name = asked->name;
	response->body.count =
		MGMT_NUMBER(inspect_cs_erase(&request->agent->kernel.tables, asked->name, limit));
	return MGMT_OK;
}

void mgmt_cs_info(const struct mgmt_request *request, FILE *out)
{
	const struct kernel *kernel = &request->agent->kernel;
	struct ndn_counters counters = { 0 };
	uint8_t buffer[64];
	struct tlv_writer w = TLV_WRITER(buffer);
	size_t opened = tlv_open(&w, MGMT_RECORD, 0);

	kernel_counters(kernel, &counters);
	tlv_put_nni(&w, MGMT_CAPACITY, tables_sizes(&kernel->tables).cache);
	tlv_put_nni(&w, MGMT_FLAGS, flags_of(&kernel->tables));
	tlv_put_nni(&w, INFO_ENTRIES, inspect_cs_count(&kernel->tables));
	tlv_put_nni(&w, INFO_HITS, counters.value[NDN_CS_HIT]);
	tlv_put_nni(&w, INFO_MISSES, counters.value[NDN_CS_MISS]);
	tlv_close(&w, opened);
	mgmt_write(out, &w);
}
