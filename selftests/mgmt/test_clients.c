// SPDX-License-Identifier: GPL-2.0-or-later
/* Well-behaved and ill-behaved clients of a real agent. */
#include <errno.h>

#include "user/agent/router.h"

#include "selftests/support/socket_client.h"

static void a_prefix_lasts_as_long_as_its_connection(void **state)
{
	int source = client(0), consumer = client(0);
	struct mgmt_response response = REGISTER(source, .name = PREFIX);
	struct message interest = interest_for(PREFIX);

	assert_int_equal(response.status, MGMT_OK);
	assert_true(response.body.face_id.value >= FACE_ID_FIRST && response.body.origin.present);
	assert_true(response.body.cost.present && response.body.flags.value == RIB_CHILD_INHERIT);
	assert_served(source);
	close(source);
	assert_eventually(!route_count());
	interest.interest.name = S("\010\001p\010\004gone");
	message_put(consumer, &interest);
	assert_int_equal(message_get(consumer).link.nack_reason, NACK_NO_ROUTE);
	close(consumer);
}

static void the_old_signed_form_is_answered_with_its_token(void **state)
{
	uint8_t buffer[256];
	struct tlv_writer name = TLV_WRITER(buffer);
	struct message interest, reply;
	int fd = client(0);

	mgmt_command_encode(&name,
			    &(struct mgmt_command){ S("rib"), S("register"), { .name = PREFIX } });
	for (int i = 0; i < 4; i++)
		tlv_put_nni(&name, TLV_GENERIC_COMPONENT, i);
	interest = interest_for(tlv_written(&name));
	interest.link.pit_token = S("token!");
	message_put(fd, &interest);
	reply = message_get(fd);
	assert_true(span_equal(reply.data.name, tlv_written(&name)));
	assert_true(span_equal(reply.link.pit_token, S("token!")));
	assert_served(fd);
	close(fd);
}

static void routes_are_unregistered_and_expire(void **state)
{
	int fd = producer(PREFIX);

	for (int i = 0; i < 2; i++) {
		assert_int_equal(
			command(fd, "rib", "unregister", (struct mgmt_parameters){ .name = PREFIX })
				.status,
			MGMT_OK);
		assert_int_equal(route_count(), 0);
	}
	assert_int_equal(
		REGISTER(fd, .name = PREFIX, .expiration_ms = MGMT_NUMBER(UINT64_MAX)).status,
		MGMT_OK);
	assert_int_equal(route_count(), 1);
	assert_int_equal(REGISTER(fd, .name = PREFIX, .expiration_ms = MGMT_NUMBER(20))
				 .body.expiration_ms.value,
			 20);
	assert_eventually(!route_count());
	message_put(fd, (struct message[]){ interest_for(fresh_name(PREFIX)) });
	assert_int_equal(message_get(fd).kind, MESSAGE_NACK);
	close(fd);
}

static void bad_commands_get_their_status(void **state)
{
	struct name_buf deep = { 0 };
	int fd = client(0);

	for (int i = 0; i <= NDN_PREFIX_COMPONENTS_MAX; i++)
		name_append(&deep, TLV_GENERIC_COMPONENT, S("x"));
	assert_int_equal(REGISTER(fd, .cost = MGMT_NUMBER(1)).status, MGMT_MALFORMED);
	assert_int_equal(REGISTER(fd, .name = name_span(&deep)).status, MGMT_PREFIX_TOO_LONG);
	assert_int_equal(REGISTER(fd, .name = PREFIX, .face_id = MGMT_NUMBER(9)).status,
			 MGMT_NO_FACE);
	assert_int_equal(command(fd, "rib", "dance", (struct mgmt_parameters){ 0 }).status,
			 MGMT_UNKNOWN_COMMAND);
	assert_int_equal(route_count(), 0);
	close(fd);
}

static void an_ordinary_user_has_limits(void **state)
{
	int root = client(0), user = client(NOBODY);
	struct mgmt_number other = REGISTER(root, .name = PREFIX).body.face_id;
	unsigned int routes = 0;

	assert_int_equal(REGISTER(user, .name = PREFIX, .face_id = other).status, MGMT_REFUSED);
	while (routes < 1000 &&
	       REGISTER(user, .name = fresh_name(S("\010\001u"))).status == MGMT_OK)
		routes++;
	assert_int_equal(routes, 256);
	assert_int_equal(seteuid(NOBODY), 0);
	assert_int_equal(unix_connect(STATE_PATH(agent_folder, STATE_CONTROL)), -EACCES);
	assert_int_equal(seteuid(0), 0);
	close(user);
	close(root);
}

static void packets_may_arrive_a_byte_at_a_time(void **state)
{
	int source = producer(PREFIX), consumer = client(0);
	struct span interest = S("\005\010\007\006\010\001p\010\001b");

	for (size_t i = 0; i < interest.len - 1; i++) {
		put(consumer, (struct span){ interest.data + i, 1 });
		assert_served(source);
	}
	put(consumer, (struct span){ interest.data + interest.len - 1, 1 });
	assert_true(span_equal(message_get(source).interest.name, S("\010\001p\010\001b")));
	close(consumer);
	close(source);
}

static void rubbish_closes_only_its_own_connection(void **state)
{
	static const uint8_t oversized[12000] = { TLV_DATA, TLV_TWO_BYTES, 0x2e, 0xdc };
	const struct span rows[] = { S("GET / HTTP/1.1\r\n"),
				     S("\005\375\000\001x"),
				     { oversized, sizeof(oversized) } };
	int source = producer(PREFIX);

	for (size_t i = 0; i < sizeof(rows) / sizeof(rows[0]); i++) {
		int fd = client(0);

		put(fd, rows[i]);
		assert_true(!read(fd, &(char){ 0 }, 1) || errno == ECONNRESET);
		close(fd);
		assert_served(source);
	}
	close(source);
}

static void a_client_that_never_reads_is_owed_only_so_much(void **state)
{
	const size_t packets = 1500, size = 8000;
	int source = producer(PREFIX), stalled = client(0);
	static uint8_t sink[65536];
	size_t received = 0;
	ssize_t len;

	for (size_t i = 0; i < packets; i++)
		request(stalled, source, fresh_name(PREFIX), size);
	assert_served(source);
	/* Each exchange with the source is a round of the agent's loop, in which it writes more. */
	while ((len = recv(stalled, sink, sizeof(sink), MSG_DONTWAIT)) > 0) {
		received += len;
		assert_served(source);
	}
	assert_in_range(received, size, packets * size / 2);
	close(stalled);
	close(source);
}

static void a_flood_does_not_crowd_out_others(void **state)
{
	uint8_t buffer[60000];
	struct tlv_writer flood = TLV_WRITER(buffer);
	int source = producer(PREFIX), flooder = client(0);

	while (flood.len < sizeof(buffer) - 100)
		message_encode(&flood,
			       (struct message[]){ interest_for(fresh_name(S("\010\001q"))) });
	for (int i = 0; i < 20; i++) {
		put(flooder, tlv_written(&flood));
		assert_served(source);
	}
	close(flooder);
	close(source);
}

/* Sends Interests that the sink never answers, and returns how many of them reached it. */
static unsigned int pit_flood(int flooder, int sink)
{
	struct message message;
	unsigned int count = 0;

	for (int i = 0; i < 2 * PIT_ENTRIES; i++) {
		message = interest_for(fresh_name(S("\010\004sink")));
		message.interest.has_lifetime = true;
		message.interest.lifetime_ms = 600000;
		message_put(flooder, &message);
	}
	/* Its answer shows that the agent has been through the Interests. */
	COMMAND(flooder, "faces", "update");
	message_put(sink, (struct message[]){ interest_for(fresh_name(S("\010\004none"))) });
	while (message_get(sink).kind == MESSAGE_INTEREST)
		count++;
	return count;
}

static void a_user_holds_only_a_share_of_the_pit(void **state)
{
	int source = producer(PREFIX), sink = producer(S("\010\004sink"));
	int first = client(NOBODY), second = client(NOBODY);
	bool readmitted = false;

	assert_in_range(pit_flood(first, sink), PIT_ENTRIES / 4, PIT_ENTRIES / 2);
	assert_int_equal(pit_flood(second, sink), 0);
	for (int i = 0; i < 100; i++)
		assert_served(source);
	close(first);
	assert_eventually((readmitted = readmitted || pit_flood(second, sink)));
	assert_served(source);
	close(second);
	close(sink);
	close(source);
}

static void a_queue_that_stays_long_earns_congestion_marks(void **state)
{
	int source = producer(PREFIX), slow = client(0);
	unsigned int marks = 0;

	COMMAND(slow, "faces", "update", .marking_interval_ns = MGMT_NUMBER(1));
	request(slow, source, fresh_name(PREFIX), 8000);
	assert_int_equal(message_get(slow).link.congestion_mark, 0);
	for (int i = 0; i < 200; i++)
		request(slow, source, fresh_name(PREFIX), 8000);
	for (int i = 0; i < 200; i++)
		marks += message_get(slow).link.congestion_mark;
	assert_in_range(marks, 1, 199);
	close(slow);
	close(source);
}

static void link_headers_give_way_to_the_largest_data(void **state)
{
	static const uint8_t content[NDN_PACKET_MAX];
	int source = producer(PREFIX), consumer = client(0);
	struct message interest = interest_for(S("\010\001p\010\003big")),
		       data = { .kind = MESSAGE_DATA };

	interest.link.pit_token = S("token!");
	message_put(consumer, &interest);
	data.data = (struct data){ .name = message_get(source).interest.name,
				   .content = { content, 8743 } };
	message_put(source, &data);
	assert_int_equal(message_get(consumer).packet.len, NDN_PACKET_MAX);
	close(consumer);
	close(source);
}

static void the_agent_ends_cleanly_with_clients_connected(void **state)
{
	int fd = producer(PREFIX);

	agent_end();
	close(fd);
}

#define CASE(function) cmocka_unit_test_setup(function, routes_await_none)

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(a_prefix_lasts_as_long_as_its_connection),
		CASE(the_old_signed_form_is_answered_with_its_token),
		CASE(routes_are_unregistered_and_expire),
		CASE(bad_commands_get_their_status),
		CASE(an_ordinary_user_has_limits),
		CASE(packets_may_arrive_a_byte_at_a_time),
		CASE(rubbish_closes_only_its_own_connection),
		CASE(a_client_that_never_reads_is_owed_only_so_much),
		CASE(a_flood_does_not_crowd_out_others),
		CASE(a_user_holds_only_a_share_of_the_pit),
		CASE(a_queue_that_stays_long_earns_congestion_marks),
		CASE(link_headers_give_way_to_the_largest_data),
		CASE(the_agent_ends_cleanly_with_clients_connected),
	};

	if (geteuid()) {
		puts("ok - test_clients # SKIP needs root");
		return 0;
	}
	return cmocka_run_group_tests(tests, agent_begin, NULL);
}
