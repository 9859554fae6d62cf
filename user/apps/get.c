// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/apps/get.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

#include "user/apps/discover.h"
#include "user/apps/fetch.h"
#include "user/apps/keep.h"
#include "user/apps/sink.h"
#include "user/util/log.h"
#include "user/util/progress.h"

struct download {
	struct discovery found;
	struct fetch fetch;
	struct sink sink;
	struct keeper keeper; /* Zeroed unless a copy is kept. */
	struct progress progress;
	uint64_t start_ns, bytes;
	bool unchecked; /* Some packet is signed with a key. */
};

static double seconds_taken(const struct download *download)
{
	return (monotonic_ns() - download->start_ns + 1) / 1e9;
}

static double megabits_per_second(const struct download *download)
{
	return download->bytes * 8 / 1e6 / seconds_taken(download);
}

static int store(const struct fetch *fetch, const struct data *data, struct span wire)
{
	struct download *download = fetch->context;

	(void)wire;
	download->bytes += data->content.len;
	download->unchecked |= data->signature_type != SIGNATURE_DIGEST_SHA256;
	progress_show(&download->progress, fetch->delivered, fetch->segments,
		      "%.1f MB  %.1f Mbit/s", download->bytes / 1e6, megabits_per_second(download));
	if (download->keeper.packets && keeper_add(&download->keeper, data))
		return -EIO;
	return sink_write(&download->sink, data->content);
}

static int transfer(struct download *download, struct uplink *uplink,
		    const struct get_options *options)
{
	download->start_ns = monotonic_ns();
	download->fetch = (struct fetch){
		.object = name_span(&download->found.object),
		.timeout_ms = options->timeout_ms,
		.window_max = options->window_max,
		.deliver = store,
		.context = download,
	};
	if (options->keep && keeper_open(&download->keeper, uplink, download->fetch.object))
		return -EIO;
	if (download->found.single) {
		download->fetch.segments = 1;
		return store(&download->fetch, &download->found.packet, (struct span){ 0 });
	}
	if (!options->quiet && !isatty(fileno(download->sink.file)))
		progress_start(&download->progress);
	return fetch_run(&download->fetch, uplink);
}

static void summarise(const struct download *download)
{
	const struct fetch *fetch = &download->fetch;

	log_info("got %s: %" PRIu64 " bytes in %" PRIu64 " segment%s, %.2f s, %.1f Mbit/s, %" PRIu64
		 " retransmitted",
		 NAME_URI(fetch->object), download->bytes, fetch->segments,
		 fetch->segments == 1 ? "" : "s", seconds_taken(download),
		 megabits_per_second(download), fetch->retransmissions);
	if (download->unchecked)
		log_info("its signatures are not plain SHA-256 digests, and were not checked");
}

int get_object(struct uplink *uplink, struct span name, const struct get_options *options)
{
	struct download download = { 0 };
	int err = sink_open(&download.sink, options->output);

	if (err)
		return err;
	/* Only a draft needs tidying. A write to a full pipe must stay interruptible. */
	if (download.sink.draft[0])
		err = uplink_catch_signals(uplink);
	if (!err)
		err = discover(uplink, name, options->timeout_ms, options->fresh_only,
			       &download.found);
	if (!err && download.found.stale)
		log_info(
			"no fresh answer; asked without MustBeFresh and found %s, which may be stale",
			NAME_URI(name_span(&download.found.object)));
	if (!err)
		err = transfer(&download, uplink, options);
	progress_clear(&download.progress);
	err = sink_close(&download.sink, err);
	if (err == -EINTR)
		log_error("interrupted; %s is as it was", options->output);
	if (!err && !options->quiet)
		summarise(&download);
	if (!err && options->keep)
		err = keeper_run(&download.keeper, uplink, options->quiet);
	keeper_close(&download.keeper);
	return err;
}
