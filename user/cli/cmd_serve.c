// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <inttypes.h>

#include "user/apps/object.h"
#include "user/apps/source.h"
#include "user/cli/cli.h"
#include "user/util/log.h"

static const char *socket_path;
static struct source_options wanted = { .freshness_ms = 10000 };

static const struct cli_option options[] = {
	{ "size", "BYTES", "content in a segment (default: what fits a 1500-byte link)",
	  .number = &wanted.segment_size, .min = 1, .max = NDN_PACKET_MAX },
	{ "freshness", "MS", "how long a cached segment counts as fresh (default 10000)",
	  .number = &wanted.freshness_ms },
	UPLINK_SOCKET_OPTION(socket_path),
	{ 0 },
};

static int serve(struct source *source, struct uplink *uplink)
{
	struct producer *producer = &source->producer;
	int err = uplink_catch_signals(uplink) ?: producer_start(producer, uplink);

	if (err)
		return err == -EINTR ? 0 : err;
	log_info("serving %s: %jd bytes in %" PRIu64 " segment%s", NAME_URI(producer->object),
		 (intmax_t)source->status.st_size, producer->segments,
		 producer->segments == 1 ? "" : "s");
	err = producer_run(uplink);
	if (!err)
		log_info("answered %" PRIu64 " Interests and refused %" PRIu64, producer->answered,
			 producer->refused);
	return err;
}

static int do_serve(const struct cli_args *args)
{
	struct uplink *uplink;
	struct name_buf prefix;
	struct source source;
	int err;

	if (object_name_parse(&prefix, args->argv[0]))
		return CLI_MISUSE;
	err = source_open(&source, name_span(&prefix), args->argv[1], &wanted);
	if (err)
		return err;
	err = uplink_open(&uplink, socket_path, args->state, args->state_given);
	if (!err) {
		err = serve(&source, uplink);
		uplink_close(uplink);
	}
	source_close(&source);
	return err;
}

static const struct cli_command serve_command = {
	.name = "serve",
	.usage = "PREFIX FILE",
	.summary = "Publish a file under a name",
	.details =
		"Answers Interests for PREFIX/v=VERSION/seg=N, version discovery and pings until it is\n"
		"interrupted. The version is the time, unless PREFIX ends in one. FILE - is standard input.",
	.group = CLI_APPLICATIONS,
	.min_args = 2,
	.max_args = 2,
	.options = options,
	.run = do_serve,
};
CLI_COMMAND(serve_command);
