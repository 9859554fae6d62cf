// SPDX-License-Identifier: GPL-2.0-or-later
#include <inttypes.h>
#include <stdio.h>

#include "user/cli/face_names.h"
#include "user/cli/table_list.h"
#include "user/datapath/inspect.h"

static json_t *interest_json(const struct tables *tables, const struct pending_interest *interest)
{
	return json_pack("{ss sb sb sb sI so so}", "name", NAME_URI(name_span(&interest->name)),
			 "name_cut", interest->name_cut, "can_be_prefix",
			 interest->selectors & NDN_CAN_BE_PREFIX, "must_be_fresh",
			 interest->selectors & NDN_MUST_BE_FRESH, "expires_ms",
			 interest->expires_ms, "downstreams",
			 face_names_json(tables, interest->downstreams, interest->downstream_count),
			 "upstreams",
			 face_names_json(tables, interest->upstreams, interest->upstream_count));
}

static void interest_print(const struct tables *tables, const struct pending_interest *interest)
{
	printf("%s%s%s%s", NAME_URI(name_span(&interest->name)), interest->name_cut ? " (cut)" : "",
	       interest->selectors & NDN_CAN_BE_PREFIX ? " CanBePrefix" : "",
	       interest->selectors & NDN_MUST_BE_FRESH ? " MustBeFresh" : "");
	face_names_print(tables, " from ", interest->downstreams, interest->downstream_count);
	face_names_print(tables, " to ", interest->upstreams, interest->upstream_count);
	printf(" for %" PRIu64 " ms\n", interest->expires_ms);
}

static bool interest_next(const struct tables *tables, uint32_t *cursor, json_t **row)
{
	struct pending_interest interest;

	if (!inspect_pit_next(tables, cursor, &interest))
		return false;
	if (row)
		*row = interest_json(tables, &interest);
	else
		interest_print(tables, &interest);
	return true;
}

static int pit_list_run(const struct cli_args *args)
{
	return table_list(args, interest_next);
}

static const struct cli_command pit_list = {
	.name = "pit list",
	.summary = "List the pending Interests",
	.group = CLI_ROUTER,
	.json = true,
	.run = pit_list_run,
};
CLI_COMMAND(pit_list);
