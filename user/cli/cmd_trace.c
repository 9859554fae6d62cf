// SPDX-License-Identifier: GPL-2.0-or-later
#include <bpf/bpf.h>
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <unistd.h>

#include "user/agent/listing.h"
#include "user/agent/state.h"
#include "user/cli/cli.h"
#include "user/trace/capture.h"
#include "user/trace/event.h"
#include "user/util/log.h"

#define NS_PER_S 1000000000
#define SETTINGS_MAP "ndn_settings"

static const char *prefix = "/", *face, *pcap_path;
static uint64_t count;
static bool quiet;
static volatile sig_atomic_t interrupted;

struct session {
	const struct cli_args *args;
	struct kernel kernel;
	struct capture capture;
	uint64_t epoch_ns; /* Unix time at 0 of the data path's clock. */
	uint64_t packets;
	uint64_t seen_ns; /* When the tables were last known to be the router's. */
};

static void on_signal(__attribute__((unused)) int number)
{
	interrupted = true;
}

static bool is_complete(const struct session *session)
{
	return interrupted || (count && session->packets == count);
}

static void line_print(const struct session *session, const struct trace_event *event,
		       struct timespec time)
{
	json_t *row;

	if (!session->args->json) {
		event_print(stdout, &session->kernel.tables, event, time);
		return;
	}
	row = event_json(&session->kernel.tables, event, time);
	json_dumpf(row, stdout, JSON_COMPACT | JSON_REAL_PRECISION(16));
	putchar('\n');
	json_decref(row);
}

/* It stops at an arrival, so that a capture also has what the last packet led to. */
static int on_event(void *context, const struct trace_event *event)
{
	struct session *session = context;
	uint64_t time_ns = session->epoch_ns + event->record->time_ns;
	struct timespec time = { (time_t)(time_ns / NS_PER_S), (long)(time_ns % NS_PER_S) };

	if (!event->record->sent && is_complete(session))
		return -ECANCELED;
	session->packets += !event->record->sent;
	if (pcap_path && event->frame.len)
		capture_write(&session->capture, event->frame, time);
	if (!quiet && event_has_line(event))
		line_print(session, event, time);
	return 0;
}

static uint32_t map_id(int fd)
{
	struct bpf_map_info info = { 0 };

	bpf_obj_get_info_by_fd(fd, &info, &(uint32_t){ sizeof(info) });
	return info.id;
}

/* Tables that the router has left would just stay silent. Renewing pins takes a moment. */
static int router_check(struct session *session)
{
	int fd = bpf_obj_get(STATE_PATH(session->args->state, KERNEL_PIN_FOLDER "/" SETTINGS_MAP));

	if (map_id(fd) == map_id(kernel_map_fd(&session->kernel, SETTINGS_MAP)))
		session->seen_ns = monotonic_ns();
	if (fd >= 0)
		close(fd);
	if (monotonic_ns() - session->seen_ns < NS_PER_S / 2)
		return 0;
	return fail(-ESTALE, "the router has stopped or has new tables; start the trace again");
}

static uint64_t records_lost(const struct session *session)
{
	struct ndn_counters counters;

	return kernel_counters(&session->kernel, &counters) ? 0 : counters.value[NDN_TRACE_LOST];
}

static int session_follow(struct session *session, struct trace *trace)
{
	uint64_t lost = records_lost(session);
	int err = 0;

	signal(SIGINT, on_signal);
	signal(SIGTERM, on_signal);
	log_info("tracing %s on %s", prefix, face ?: "all faces");
	while (!err && !is_complete(session)) {
		err = trace_poll(trace);
		if (err && err != -ECANCELED)
			return fail(err, "cannot read the trace: %s", strerror(-err));
		err = capture_flush(&session->capture) ?: router_check(session);
		if (!err && fflush(stdout))
			err = fail(-EIO, "cannot write the output: %s", strerror(errno));
	}
	lost = records_lost(session) - lost;
	log_info("%" PRIu64 " packets traced, %" PRIu64 " frames missed%s", session->packets, lost,
		 lost ? "; narrow it with --prefix or --face" : "");
	return err;
}

static int session_run(struct session *session, struct span name, uint16_t slot)
{
	struct trace *trace =
		trace_open(&session->kernel, session->args->state, name, slot, on_event, session);
	struct timespec now;
	int err;

	if (!trace)
		return -EIO;
	clock_gettime(CLOCK_REALTIME, &now);
	session->seen_ns = monotonic_ns();
	session->epoch_ns = (uint64_t)now.tv_sec * NS_PER_S + now.tv_nsec - session->seen_ns;
	err = pcap_path ? capture_open(&session->capture, pcap_path) : 0;
	err = err ?: session_follow(session, trace);
	capture_close(&session->capture);
	trace_close(trace);
	return err;
}

/* Returns the face's slot, or an error that it has reported. */
static int face_slot(const char *state)
{
	struct router router;
	int err = listing_load(state, &router, false);
	const struct face *found = err ? NULL : router_face_find(&router, face);
	int slot = found ? found->slot : -ENOENT;

	router_release(&router);
	return slot;
}

static int trace_run(const struct cli_args *args)
{
	struct session session = { .args = args };
	struct name_buf name;
	int slot, err;

	if (name_from_uri(&name, prefix))
		return CLI_MISUSE;
	if (pcap_path && !strcmp(pcap_path, "-")) {
		if (isatty(STDOUT_FILENO))
			return fail(CLI_MISUSE,
				    "--pcap - writes binary; pipe it to tcpdump or Wireshark");
		quiet = true;
	}
	err = kernel_open(&session.kernel, args->state);
	if (err)
		return err;
	slot = face ? face_slot(args->state) : 0;
	err = slot < 0 ? slot : session_run(&session, name_span(&name), slot);
	kernel_close(&session.kernel);
	return err;
}

static const struct cli_option options[] = {
	{ "prefix", "PREFIX", "only packets under this name", .text = &prefix },
	{ "face", "FACE", "only packets that arrive on this face or leave by it", .text = &face },
	{ "count", "N", "end after so many packets have arrived", .number = &count, .min = 1 },
	{ "pcap", "FILE", "also write the frames, arriving and leaving; - is the standard output",
	  .text = &pcap_path },
	{ "quiet", NULL, "print no lines", .flag = &quiet },
	{ 0 },
};

static const struct cli_command trace = {
	.name = "trace",
	.summary = "Show each packet and what the router did with it",
	.details =
		"tcpdump cannot see what XDP handles. Each line, or with --json each object, has:\n"
		"  TIME PATH TYPE NAME IN > OUT,... DECISION (REASON)",
	.group = CLI_ROUTER,
	.json = true,
	.options = options,
	.run = trace_run,
};
CLI_COMMAND(trace);
