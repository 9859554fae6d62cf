// SPDX-License-Identifier: GPL-2.0-or-later
#include <inttypes.h>
#include <stdio.h>

#include "user/cli/cli.h"
#include "user/datapath/inspect.h"
#include "user/datapath/kernel.h"

static void packets_print(const struct tables *tables, struct span prefix, bool json)
{
	struct stored_packet packet;
	uint32_t cursor = 0;
	size_t rows = 0;

	if (!json)
		printf("%5s %10s  %s\n", "BYTES", "FRESH-MS", "NAME");
	while (inspect_cs_next(tables, &cursor, &packet)) {
		char uri[NAME_URI_MAX];

		if (!name_starts_with(name_span(&packet.name), prefix))
			continue;
		name_to_uri(name_span(&packet.name), uri, sizeof(uri));
		if (json)
			cli_print_row(json_pack("{ss si sI}", "name", uri, "bytes", packet.bytes,
						"fresh_ms", packet.fresh_ms),
				      &rows);
		else
			printf("%5u %10" PRIu64 "  %s\n", packet.bytes, packet.fresh_ms, uri);
	}
	if (json)
		cli_end_rows(rows);
}

static int prefix_and_router(const struct cli_args *args, struct name_buf *prefix,
			     struct kernel *kernel)
{
	if (name_from_uri(prefix, args->argc ? args->argv[0] : "/"))
		return CLI_MISUSE;
	return kernel_open(kernel, args->state);
}

static int cs_list_run(const struct cli_args *args)
{
	struct name_buf prefix;
	struct kernel kernel;
	int err = prefix_and_router(args, &prefix, &kernel);

	if (err)
		return err;
	packets_print(&kernel.tables, name_span(&prefix), args->json);
	kernel_close(&kernel);
	return 0;
}

static int cs_erase_run(const struct cli_args *args)
{
	struct name_buf prefix;
	struct kernel kernel;
	uint32_t erased;
	int err = prefix_and_router(args, &prefix, &kernel);

	if (err)
		return err;
	erased = inspect_cs_erase(&kernel.tables, name_span(&prefix), UINT32_MAX);
	kernel_close(&kernel);
	if (args->json)
		return cli_print_json(json_pack("{si}", "erased", erased));
	printf("erased %u packet%s\n", erased, erased == 1 ? "" : "s");
	return 0;
}

static const struct cli_command cs_list = {
	.name = "cs list",
	.usage = "[PREFIX]",
	.summary = "List the packets in the Content Store",
	.group = CLI_ROUTER,
	.max_args = 1,
	.json = true,
	.run = cs_list_run,
};
CLI_COMMAND(cs_list);

static const struct cli_command cs_erase = {
	.name = "cs erase",
	.usage = "PREFIX",
	.summary = "Erase the stored packets under a prefix",
	.group = CLI_ROUTER,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.run = cs_erase_run,
};
CLI_COMMAND(cs_erase);
