// SPDX-License-Identifier: GPL-2.0-or-later
#include <inttypes.h>
#include <stdio.h>

#include "user/cli/cli.h"
#include "user/cli/face_names.h"
#include "user/datapath/inspect.h"
#include "user/datapath/kernel.h"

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

static int pit_list_run(const struct cli_args *args)
{
	struct pending_interest interest;
	struct kernel kernel;
	uint32_t cursor = 0;
	size_t rows = 0;
	int err = kernel_open(&kernel, args->state);

	if (err)
		return err;
	while (inspect_pit_next(&kernel.tables, &cursor, &interest)) {
		if (args->json)
			cli_print_row(interest_json(&kernel.tables, &interest), &rows);
		else
			interest_print(&kernel.tables, &interest);
	}
	if (args->json)
		cli_end_rows(rows);
	kernel_close(&kernel);
	return 0;
}

static const struct cli_command pit_list = {
	.name = "pit list",
	.summary = "List the pending Interests",
	.group = CLI_ROUTER,
	.json = true,
	.run = pit_list_run,
};
CLI_COMMAND(pit_list);
