// SPDX-License-Identifier: GPL-2.0-or-later
/* The consumers against the producer, over a socket pair whose far end misbehaves to order. */
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "user/apps/get.h"
#include "user/apps/object.h"
#include "user/apps/ping.h"
#include "user/apps/source.h"
#include "user/apps/window.h"
#include "user/util/log.h"

#undef fail /* cmocka has one of its own. */
#include "selftests/support/testing.h"

#define PREFIX SPAN_LITERAL("\010\001p")
#define SEGMENT_SIZE 100
#define SEGMENTS 300
#define VICTIM 150
#define PATIENT_MS 30000
#define BRIEF_MS 1000

enum fault {
	NONE,
	LOSE,
	DUPLICATE,
	DAMAGE,
	MARK,
	CONGESTED,
	LOOPED,
	NO_ROUTE,
	OTHER_END,
	HANG_UP,
};

struct row {
	const char *what;
	const char *error; /* Part of the message, if the fetch is to fail. */
	enum fault once;   /* For the first Interest of the victim and of the last segment. */
	enum fault always; /* For the victim. */
	enum fault metadata, fresh, all;
	bool end_unannounced, fresh_only;
};

static const struct row rows[] = {
	{ "a clean transfer", .error = NULL },
	{ "lost packets are asked for again", .once = LOSE },
	{ "duplicates are written once", .once = DUPLICATE },
	{ "a damaged packet is asked for again", .once = DAMAGE },
	{ "congestion marks do no harm", .once = MARK },
	{ "a Congestion Nack is retried", .once = CONGESTED },
	{ "a Duplicate Nack is retried", .once = LOOPED },
	{ "a route that returns is used", .once = NO_ROUTE },
	{ "only the last segment names the end", .end_unannounced = true },
	{ "metadata is refused", .metadata = NO_ROUTE },
	{ "metadata goes unanswered", .metadata = LOSE },
	{ "only stale copies are left", .fresh = NO_ROUTE },
	{ "only stale segments are left", .fresh = NO_ROUTE, .metadata = NO_ROUTE },
	{ "stale copies are not wanted", "no route", .fresh = NO_ROUTE, .fresh_only = true },
	{ "there is no route", "no route", .all = NO_ROUTE },
	{ "nothing answers", "no answer in 1 s", .all = LOSE },
	{ "a segment never comes", "seg=150: no answer", .always = LOSE },
	{ "a segment stays damaged", "seg=150: its digest is wrong", .always = DAMAGE },
	{ "segments disagree on the end", "FinalBlockId", .always = OTHER_END },
	{ "the forwarder hangs up", "lost the connection", .always = HANG_UP },
};

static struct {
	const struct row *row;
	char folder[32], input[64], output[64];
	uint8_t content[SEGMENTS * SEGMENT_SIZE - 1];
	bool asked[SEGMENTS];
	struct source source;
	struct uplink *near, *far;
	pthread_t thread;
} rig;

static enum fault fault_for(const struct interest *interest)
{
	const struct row *row = rig.row;
	uint64_t segment;
	struct span keyword;

	if (row->all)
		return row->all;
	if (object_segment_of(interest->name, rig.source.producer.object, &segment) &&
	    segment < SEGMENTS) {
		bool first = !rig.asked[segment];

		rig.asked[segment] = true;
		if (segment == VICTIM && row->always)
			return row->always;
		return first && (segment == VICTIM || segment == SEGMENTS - 1) ? row->once : NONE;
	}
	if (row->metadata && !tlv_search(interest->name, TLV_KEYWORD_COMPONENT, &keyword))
		return row->metadata;
	return interest->must_be_fresh ? row->fresh : NONE;
}

static int write_altered(void *store, uint64_t segment, struct tlv_writer *w)
{
	enum fault fault = *(enum fault *)store;
	uint8_t wire[NDN_PACKET_MAX];
	struct tlv_writer original = TLV_WRITER(wire);
	struct data data;
	int err = rig.source.producer.write_segment(&rig.source, segment, &original)
			  ?: data_decode(tlv_written(&original), &data);

	if (err)
		return err;
	if (fault == DAMAGE)
		wire[data.content.data - wire] ^= 1;
	else
		data.signature = (struct span){ 0 };
	if (fault == OTHER_END)
		data.final_block = SPAN_LITERAL("\x32\x01\xf0");
	if (rig.row->end_unannounced && segment < SEGMENTS - 1)
		data.final_block = (struct span){ 0 };
	data_encode(w, &data);
	return 0;
}

static int misbehave(struct uplink *uplink, const struct message *interest, void *context)
{
	static const unsigned int reasons[HANG_UP] = {
		[CONGESTED] = NACK_CONGESTION, [LOOPED] = NACK_DUPLICATE, [NO_ROUTE] = NACK_NO_ROUTE
	};
	enum fault fault = fault_for(&interest->interest);
	struct producer producer = rig.source.producer;
	struct message copy = *interest;

	(void)context;
	if (fault == LOSE || fault == HANG_UP)
		return fault == LOSE ? 0 : -EPIPE;
	if (reasons[fault]) {
		copy.kind = MESSAGE_NACK;
		copy.link.nack_reason = reasons[fault];
		uplink_send(uplink, &copy);
		return 0;
	}
	producer.write_segment = write_altered;
	producer.store = &fault;
	copy.link.congestion_mark = fault == MARK;
	if (fault == DUPLICATE)
		producer_answer(uplink, &copy, &producer);
	return producer_answer(uplink, &copy, &producer);
}

static void *far_end(void *unused)
{
	producer_run(rig.far);
	uplink_close(rig.far);
	return unused;
}

static void write_file(const char *path, const void *bytes, size_t len)
{
	FILE *file = fopen(path, "w");

	assert_int_equal(fwrite(bytes, 1, len, file), len);
	assert_int_equal(fclose(file), 0);
}

static void assert_file(const char *path, const void *bytes, size_t len)
{
	uint8_t found[sizeof(rig.content) + 1];
	FILE *file = fopen(path, "r");

	assert_int_equal(fread(found, 1, sizeof(found), file), len);
	assert_memory_equal(found, bytes, len);
	fclose(file);
}

static int rig_start(void **state)
{
	int ends[2];

	rig = (typeof(rig)){ .row = *state ?: &rows[0], .folder = "/tmp/ndnxdp-test.XXXXXX" };
	assert_non_null(mkdtemp(rig.folder));
	snprintf(rig.input, sizeof(rig.input), "%s/input", rig.folder);
	snprintf(rig.output, sizeof(rig.output), "%s/output", rig.folder);
	for (size_t i = 0; i < sizeof(rig.content); i++)
		rig.content[i] = i % 251 + i / 251;
	write_file(rig.input, rig.content, sizeof(rig.content));
	write_file(rig.output, "old", 3);
	assert_int_equal(source_open(&rig.source, PREFIX, rig.input,
				     &(struct source_options){ SEGMENT_SIZE, 1000 }),
			 0);
	assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
	assert_int_equal(uplink_adopt(&rig.near, ends[0]) ?: uplink_adopt(&rig.far, ends[1]), 0);
	uplink_set_handler(rig.far, misbehave, NULL);
	return pthread_create(&rig.thread, NULL, far_end, NULL);
}

/* Removing the folder fails if a draft was left in it. */
static int rig_stop(void **state)
{
	(void)state;
	uplink_close(rig.near);
	pthread_join(rig.thread, NULL);
	source_close(&rig.source);
	return unlink(rig.input) || unlink(rig.output) || rmdir(rig.folder) ? -1 : 0;
}

static void fetch_as_the_row_says(void **state)
{
	const struct row *row = *state;
	bool times_out = row->all == LOSE || row->always == LOSE || row->always == DAMAGE;
	const struct get_options options = { rig.output, times_out ? BRIEF_MS : PATIENT_MS, 64,
					     row->fresh_only, true };
	int err = get_object(rig.near, PREFIX, &options);

	if (row->error) {
		assert_true(err < 0);
		assert_non_null(strstr(log_last_error(), row->error));
		assert_file(rig.output, "old", 3);
	} else {
		assert_int_equal(err, 0);
		assert_file(rig.output, rig.content, sizeof(rig.content));
	}
}

static enum message_kind ask(const char *uri, bool can_be_prefix, struct message *reply)
{
	struct message request = { .link.pit_token = SPAN_LITERAL("token") };
	struct name_buf name;

	assert_int_equal(name_from_uri(&name, uri), 0);
	request.interest = (struct interest){ name_span(&name), .can_be_prefix = can_be_prefix };
	uplink_send(rig.near, &request);
	assert_int_equal(uplink_receive(rig.near, monotonic_ns() + PATIENT_MS * NS_PER_MS, reply),
			 0);
	assert_true(span_equal(reply->link.pit_token, request.link.pit_token));
	return reply->kind;
}

static void the_producer_answers_only_what_matches(void **state)
{
	struct message reply;
	struct name_buf name;

	(void)state;
	assert_int_equal(ask("/p", true, &reply), MESSAGE_DATA);
	assert_int_equal(ask("/p", false, &reply), MESSAGE_NACK);
	assert_int_equal(ask("/p/32=metadata", true, &reply), MESSAGE_DATA);
	assert_int_equal(ask("/p/32=metadata", false, &reply), MESSAGE_NACK);
	assert_int_equal(ask("/p/ping/client/1", false, &reply), MESSAGE_DATA);
	assert_int_equal(ask("/p/v=1/seg=0", false, &reply), MESSAGE_NACK);
	assert_int_equal(ask("/q", true, &reply), MESSAGE_NACK);
	object_segment_name(&name, rig.source.producer.object, SEGMENTS);
	assert_int_equal(ask(NAME_URI(name_span(&name)), false, &reply), MESSAGE_NACK);
}

static void default_packets_fit_and_a_changed_file_is_not_served(void **state)
{
	uint8_t wire[NDN_PACKET_MAX];
	struct tlv_writer w = TLV_WRITER(wire);
	struct source source;

	(void)state;
	assert_int_equal(source_open(&source, PREFIX, rig.input, &(struct source_options){ 0 }), 0);
	assert_int_equal(source.producer.write_segment(&source, 0, &w), 0);
	assert_in_range(w.len, SOURCE_PACKET_DEFAULT - 8, SOURCE_PACKET_DEFAULT);
	write_file(rig.input, rig.content, sizeof(rig.content) - 1);
	assert_int_equal(source.producer.write_segment(&source, 0, &w), -ESTALE);
	source_close(&source);
}

static void ping_counts_each_outcome(void **state)
{
	const struct row *row = *state;
	const struct ping_options options = { 5, 1, row->all == LOSE ? 10 : PATIENT_MS, true };
	struct ping_result result;

	assert_int_equal(ping_run(rig.near, PREFIX, &options, &result), 0);
	assert_int_equal(result.received, row->all == DUPLICATE ? 5 : 0);
	assert_int_equal(result.nacks, row->all == NO_ROUTE ? 5 : 0);
	assert_int_equal(result.timeouts, row->all == LOSE ? 5 : 0);
}

static void the_window_halves_once_for_each_event(void **state)
{
	struct window window;

	(void)state;
	window_init(&window, 64);
	for (int i = 0; i < 100; i++)
		window_grow(&window);
	assert_int_equal(window.size, 64);
	window_shrink(&window, 10, 100);
	window_shrink(&window, 20, 110);
	assert_int_equal(window.size, 32);
	for (int i = 0; i < 40; i++)
		window_grow(&window);
	assert_int_equal(window.size, 33);
	window_shrink(&window, 120, 200);
	assert_int_equal(window.size, 16);
	window_measure(&window, 10 * NS_PER_MS);
	assert_int_equal(window_timeout_ns(&window, 0), 210 * NS_PER_MS);
	assert_int_equal(window_timeout_ns(&window, 1), 420 * NS_PER_MS);
	assert_int_equal(window_timeout_ns(&window, 5000), 2000 * NS_PER_MS);
}

static void assert_sockets(const char *socket, bool state_given, const char *first,
			   const char *second)
{
	struct uplink_paths paths;

	assert_int_equal(uplink_locate(&paths, socket, "/state", state_given), 0);
	assert_int_equal(paths.count, second ? 2 : 1);
	assert_string_equal(paths.path[0], first);
	assert_string_equal(paths.path[paths.count - 1], second ?: first);
}

static void the_socket_is_chosen_in_order(void **state)
{
	struct uplink_paths paths;

	(void)state;
	setenv("NDN_CLIENT_TRANSPORT", "unix:///inherited", true);
	assert_sockets("/named", true, "/named", NULL);
	assert_sockets(NULL, true, "/state/ndn.sock", NULL);
	assert_sockets(NULL, false, "/inherited", NULL);
	setenv("NDN_CLIENT_TRANSPORT", "tcp://localhost", true);
	assert_int_equal(uplink_locate(&paths, NULL, "/state", false), -EINVAL);
	unsetenv("NDN_CLIENT_TRANSPORT");
	assert_sockets(NULL, false, "/state/ndn.sock", UPLINK_NFD_SOCKET);
}

#define RIGGED(what, test, row) \
	((struct CMUnitTest){ what, test, rig_start, rig_stop, (void *)(row) })

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup_teardown(the_producer_answers_only_what_matches, rig_start,
						rig_stop),
		cmocka_unit_test_setup_teardown(
			default_packets_fit_and_a_changed_file_is_not_served, rig_start, rig_stop),
		RIGGED("ping counts an answer once", ping_counts_each_outcome,
		       &(struct row){ .all = DUPLICATE }),
		RIGGED("ping counts Nacks", ping_counts_each_outcome,
		       &(struct row){ .all = NO_ROUTE }),
		RIGGED("ping counts timeouts", ping_counts_each_outcome,
		       &(struct row){ .all = LOSE }),
		cmocka_unit_test(the_window_halves_once_for_each_event),
		cmocka_unit_test(the_socket_is_chosen_in_order),
	};
	struct CMUnitTest fetches[ARRAY_SIZE(rows)];

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		fetches[i] = RIGGED(rows[i].what, fetch_as_the_row_says, &rows[i]);
	return cmocka_run_group_tests(tests, NULL, NULL) +
	       cmocka_run_group_tests(fetches, NULL, NULL);
}
