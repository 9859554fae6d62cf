// SPDX-License-Identifier: GPL-2.0-or-later
/* The management protocol of a real agent: commands, credentials, datasets and events. */
#include "user/agent/router.h"

#include "selftests/support/socket_client.h"

#define NFD "\010\011localhost\010\003nfd"
#define EVENTS NFD "\010\005faces\010\006events"
#define MULTICAST S(NFD "\010\010strategy\010\011multicast")
#define PEER S("udp4://192.0.2.1:6363") /* The namespace has no route to it. */
#define N MGMT_NUMBER

static struct message discover(int fd, struct span name)
{
	struct message interest = interest_for(name);

	interest.interest.can_be_prefix = interest.interest.must_be_fresh = true;
	message_put(fd, &interest);
	return message_get(fd);
}

/* The content lasts until the next call. "between" runs after the first segment. */
static struct span dataset(int fd, struct span name, void (*between)(void))
{
	static uint8_t content[1 << 20];
	struct tlv_writer w = TLV_WRITER(content);
	struct message reply = discover(fd, name);
	struct name_buf versioned, next;
	uint64_t segment, last;

	assert_int_equal(reply.kind, MESSAGE_DATA);
	assert_true(name_take_last_number(&reply.data.name, TLV_SEGMENT_COMPONENT, &segment));
	assert_true(name_take_number(&reply.data.final_block, TLV_SEGMENT_COMPONENT, &last));
	name_set(&versioned, reply.data.name);
	if (between)
		between();
	for (segment = 0; segment <= last; segment++) {
		next = versioned;
		name_append_number(&next, TLV_SEGMENT_COMPONENT, segment);
		message_put(fd, (struct message[]){ interest_for(name_span(&next)) });
		reply = message_get(fd);
		assert_true(reply.kind == MESSAGE_DATA &&
			    span_equal(reply.data.name, name_span(&next)));
		tlv_put_raw(&w, reply.data.content);
	}
	return tlv_written(&w);
}

static struct span field(struct span fields, uint32_t type)
{
	struct span value;

	assert_int_equal(tlv_search(fields, type, &value), 0);
	return value;
}

static uint64_t number(struct span fields, uint32_t type)
{
	uint64_t value;

	assert_int_equal(tlv_to_nni(field(fields, type), &value), 0);
	return value;
}

static unsigned int records_under(struct span content, struct span prefix)
{
	struct tlv_element record;
	unsigned int count = 0;

	while (!tlv_take(&content, &record))
		count += name_starts_with(field(record.value, TLV_NAME), prefix);
	assert_int_equal(content.len, 0);
	return count;
}

static struct span record_of(struct span content, struct span name)
{
	struct tlv_element record;

	do
		assert_int_equal(tlv_take(&content, &record), 0);
	while (!span_equal(field(record.value, TLV_NAME), name));
	return record.value;
}

static uint64_t own_id(int fd)
{
	return COMMAND(fd, "faces", "update").body.face_id.value;
}

static struct span face_query(int fd, struct span uri)
{
	uint8_t buffer[256];
	struct tlv_writer name = TLV_WRITER(buffer);
	size_t component, filter;

	tlv_put_raw(&name, S(NFD "\010\005faces\010\005query"));
	component = tlv_open(&name, TLV_GENERIC_COMPONENT, 0);
	filter = tlv_open(&name, MGMT_FACE_FILTER, 0);
	tlv_put(&name, MGMT_URI, uri);
	tlv_close(&name, filter);
	tlv_close(&name, component);
	return dataset(fd, tlv_written(&name), NULL);
}

static void a_face_is_created_updated_found_and_destroyed(void **state)
{
	int fd = client(0);
	struct mgmt_response response = COMMAND(fd, "faces", "create", .uri = PEER, .mtu = N(1400));
	struct mgmt_number id = response.body.face_id;

	assert_int_equal(response.status, MGMT_OK);
	assert_true(span_equal(response.body.uri, PEER) && response.body.local_uri.len);
	assert_int_equal(response.body.mtu.value, 1400);
	response = COMMAND(fd, "faces", "create", .uri = PEER);
	assert_int_equal(response.status, MGMT_CONFLICT);
	assert_int_equal(response.body.face_id.value, id.value);
	response = COMMAND(fd, "faces", "update", .face_id = id, .mtu = N(UINT64_MAX),
			   .persistency = N(FACE_PERMANENT));
	assert_true(response.status == MGMT_OK && !response.body.uri.data);
	assert_int_equal(response.body.mtu.value, NDN_PACKET_MAX);
	assert_int_equal(number(field(face_query(fd, PEER), MGMT_RECORD), MGMT_PERSISTENCY),
			 FACE_PERMANENT);
	assert_int_equal(
		COMMAND(fd, "faces", "update", .face_id = id, .flags = N(1), .mask = N(1)).status,
		MGMT_CONFLICT);
	for (int i = 0; i < 2; i++)
		assert_int_equal(COMMAND(fd, "faces", "destroy", .face_id = id).status, MGMT_OK);
	assert_int_equal(face_query(fd, PEER).len, 0);
	close(fd);
}

static void commands_get_nfds_status_codes(void **state)
{
	const struct {
		const char *module, *verb;
		struct mgmt_parameters parameters;
		enum mgmt_status status;
	} rows[] = {
		{ "faces", "create", { .mtu = N(1400) }, MGMT_MALFORMED },
		{ "faces", "create", { .uri = S("ws://192.0.2.1") }, MGMT_UNSUPPORTED },
		{ "faces", "create", { .uri = S("fd://3") }, MGMT_UNSUPPORTED },
		{ "faces", "create", { .uri = S("udp4://192.0.2.1\0:1") }, MGMT_UNSUPPORTED },
		{ "faces", "create", { .uri = PEER, .mtu = N(63) }, MGMT_UNSUPPORTED },
		{ "faces",
		  "create",
		  { .uri = PEER, .persistency = N(FACE_ON_DEMAND) },
		  MGMT_UNSUPPORTED },
		{ "faces", "update", { .face_id = N(99999) }, MGMT_NOT_FOUND },
		{ "faces", "update", { .persistency = N(FACE_PERMANENT) }, MGMT_CONFLICT },
		{ "faces", "update", { .mtu = N(1400) }, MGMT_CONFLICT },
		{ "faces", "destroy", { .face_id = N(0) }, MGMT_MALFORMED },
		{ "faces", "destroy", { .face_id = N(1) }, MGMT_REFUSED },
		{ "rib",
		  "register",
		  { .name = PREFIX, .origin = N(RIB_ORIGIN_AGENT) },
		  MGMT_REFUSED },
		{ "rib", "announce", { .name = PREFIX }, MGMT_MALFORMED },
		{ "strategy-choice", "set", { .name = PREFIX }, MGMT_MALFORMED },
		{ "strategy-choice",
		  "set",
		  { .name = PREFIX, .strategy = S(NFD) },
		  MGMT_NOT_FOUND },
		{ "strategy-choice", "unset", { .name = S("") }, MGMT_MALFORMED },
		{ "cs", "erase", { .name = PREFIX, .count = N(0) }, MGMT_MALFORMED },
	};
	int fd = client(0);

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		uint64_t status =
			command(fd, rows[i].module, rows[i].verb, rows[i].parameters).status;

		if (status != rows[i].status)
			fail_msg("row %zu got %lu", i, (unsigned long)status);
	}
	close(fd);
}

static void credentials_decide_who_may_do_what(void **state)
{
	int victim = client(0), user = client(NOBODY), admin = client(ADMIN);
	const struct mgmt_number other = N(own_id(victim));
	const struct {
		const char *module, *verb;
		struct mgmt_parameters parameters;
	} rows[] = {
		{ "rib", "register", { .name = PREFIX, .face_id = other } },
		{ "rib", "unregister", { .name = PREFIX, .face_id = other } },
		{ "fib", "add-nexthop", { .name = PREFIX } },
		{ "fib", "remove-nexthop", { .name = PREFIX } },
		{ "strategy-choice", "set", { .name = PREFIX, .strategy = MULTICAST } },
		{ "strategy-choice", "unset", { .name = PREFIX } },
		{ "cs", "config", { .name = { 0 } } },
		{ "cs", "erase", { .name = PREFIX } },
		{ "faces", "create", { .uri = S("udp4://192.0.2.2:6363") } },
		{ "faces", "update", { .face_id = other } },
		{ "faces", "destroy", { .face_id = other } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		assert_int_equal(
			command(user, rows[i].module, rows[i].verb, rows[i].parameters).status,
			MGMT_REFUSED);
		assert_int_equal(
			command(admin, rows[i].module, rows[i].verb, rows[i].parameters).status,
			MGMT_OK);
	}
	assert_int_equal(read(victim, &(char){ 0 }, 1), 0);
	assert_true(dataset(user, S(NFD "\010\005faces\010\004list"), NULL).len);
	assert_int_equal(COMMAND(user, "faces", "destroy", .face_id = N(own_id(user))).status,
			 MGMT_OK);
	assert_int_equal(read(user, &(char){ 0 }, 1), 0);
	close(admin);
	close(user);
	close(victim);
}

static void an_unsigned_command_is_refused_even_from_root(void **state)
{
	uint8_t buffer[256];
	struct tlv_writer name = TLV_WRITER(buffer);
	int fd = client(0);

	mgmt_command_encode(&name,
			    &(struct mgmt_command){ S("rib"), S("register"), { .name = PREFIX } });
	message_put(fd, (struct message[]){ interest_for(tlv_written(&name)) });
	assert_int_equal(response_get(fd).status, MGMT_REFUSED);
	close(fd);
}

static void a_prefix_announcement_makes_a_route(void **state)
{
	uint8_t announcement[256], name_bytes[64], buffer[512];
	struct tlv_writer inner = TLV_WRITER(announcement), name = TLV_WRITER(name_bytes),
			  w = TLV_WRITER(buffer);
	struct mgmt_response response;
	int fd = client(NOBODY);

	data_encode(&inner,
		    &(struct data){ .name = S("\010\001p\040\002PA\066\001\001\062\001\000"),
				    .content_type = 5,
				    .content = S("\155\002\352\140") });
	tlv_put_raw(&name, S(NFD "\010\003rib\010\010announce"));
	interest_encode_signed(
		&w,
		&(struct interest){ .name = tlv_written(&name), .parameters = tlv_written(&inner) },
		1);
	put(fd, tlv_written(&w));
	response = response_get(fd);
	assert_int_equal(response.status, MGMT_OK);
	assert_int_equal(response.body.origin.value, RIB_ORIGIN_ANNOUNCEMENT);
	assert_int_equal(response.body.expiration_ms.value, 60000);
	assert_served(fd);
	close(fd);
}

static void routes_add_and_list_again(void)
{
	int fd = producer(fresh_name(PREFIX));

	for (int i = 0; i < 100; i++)
		discover(fd, S(NFD "\010\003rib\010\004list"));
	close(fd);
}

static void a_long_dataset_is_one_snapshot(void **state)
{
	int fd = client(0);

	for (int i = 0; i < 1000; i++)
		REGISTER(fd, .name = fresh_name(PREFIX));
	assert_int_equal(records_under(dataset(fd, S(NFD "\010\003fib\010\004list"), NULL), PREFIX),
			 1000);
	assert_int_equal(records_under(dataset(fd, S(NFD "\010\003rib\010\004list"),
					       routes_add_and_list_again),
				       PREFIX),
			 1000);
	assert_int_equal(discover(fd, S(NFD "\010\003rib\010\004list\066\001\001")).kind,
			 MESSAGE_NACK);
	close(fd);
}

static void the_fib_shows_inherited_hops_cheapest_first(void **state)
{
	const struct span longer = S("\010\001p\010\001q");
	int first = client(0), second = client(0);
	uint64_t id = REGISTER(first, .name = PREFIX, .cost = N(5)).body.face_id.value;
	struct span hop;

	REGISTER(second, .name = longer, .cost = N(9));
	hop = field(record_of(dataset(first, S(NFD "\010\003fib\010\004list"), NULL), longer),
		    MGMT_HOP);
	assert_int_equal(number(hop, MGMT_FACE_ID), id);
	assert_int_equal(number(hop, MGMT_COST), 5);
	close(second);
	close(first);
}

static void the_multicast_strategy_reaches_every_producer(void **state)
{
	int first = producer(PREFIX), second = producer(PREFIX), consumer = client(0);
	struct span choices;

	COMMAND(consumer, "strategy-choice", "set", .name = PREFIX, .strategy = MULTICAST);
	choices = dataset(consumer, S(NFD "\010\017strategy-choice\010\004list"), NULL);
	assert_true(name_starts_with(
		field(field(record_of(choices, PREFIX), MGMT_STRATEGY), TLV_NAME), MULTICAST));
	record_of(choices, S(""));
	message_put(consumer, (struct message[]){ interest_for(fresh_name(PREFIX)) });
	assert_int_equal(message_get(first).kind, MESSAGE_INTEREST);
	assert_int_equal(message_get(second).kind, MESSAGE_INTEREST);
	COMMAND(consumer, "strategy-choice", "unset", .name = PREFIX);
	close(consumer);
	close(second);
	close(first);
}

static void the_store_is_switched_and_erased(void **state)
{
	const struct span name = S("\010\001p\010\002cs"), info = S(NFD "\010\002cs\010\004info");
	int source = producer(PREFIX), consumer = client(0);

	COMMAND(consumer, "cs", "erase", .name = S(""));
	assert_int_equal(COMMAND(consumer, "cs", "config", .flags = N(0), .mask = N(MGMT_CS_ADMIT))
				 .body.flags.value,
			 MGMT_CS_SERVE);
	request(consumer, source, name, 10);
	message_get(consumer);
	assert_int_equal(number(field(dataset(consumer, info, NULL), MGMT_RECORD), 135), 0);
	COMMAND(consumer, "cs", "config", .flags = N(MGMT_CS_ADMIT),
		.mask = N(MGMT_CS_ADMIT | MGMT_CS_SERVE));
	for (int i = 0; i < 2; i++) {
		request(consumer, source, name, 10);
		message_get(consumer);
	}
	COMMAND(consumer, "cs", "config", .flags = N(MGMT_CS_SERVE), .mask = N(MGMT_CS_SERVE));
	assert_int_equal(discover(consumer, S(NFD "\010\006status\010\007general")).kind,
			 MESSAGE_DATA);
	assert_int_equal(COMMAND(consumer, "cs", "erase", .name = PREFIX).body.count.value, 1);
	close(consumer);
	close(source);
}

static void local_fields_name_and_choose_faces(void **state)
{
	int source = producer(PREFIX), consumer = client(NOBODY), unrouted = client(0);
	uint64_t consumer_id = own_id(consumer), unrouted_id = own_id(unrouted);
	struct message interest = interest_for(fresh_name(PREFIX));

	COMMAND(source, "faces", "update", .flags = N(1), .mask = N(1));
	message_put(consumer, &interest);
	assert_int_equal(message_get(source).link.incoming_face, consumer_id);
	assert_int_equal(
		COMMAND(consumer, "faces", "update", .flags = N(1), .mask = N(1)).body.flags.value &
			MGMT_FACE_LOCAL_FIELDS,
		1);
	interest = interest_for(fresh_name(PREFIX));
	interest.link.next_hop_face = unrouted_id;
	message_put(consumer, &interest);
	assert_true(span_equal(message_get(unrouted).interest.name, interest.interest.name));
	close(unrouted);
	close(consumer);
	close(source);
}

/* Follows the events until one of this kind is about this face. */
static void event_await(int fd, struct message *event, unsigned int kind, uint64_t id)
{
	for (;;) {
		struct span fields = field(event->data.content, MGMT_FACE_EVENT);
		struct name_buf next;
		uint64_t sequence;

		if (number(fields, MGMT_FACE_EVENT_KIND) == kind &&
		    number(fields, MGMT_FACE_ID) == id)
			return;
		assert_true(name_take_last_number(&event->data.name, TLV_SEQUENCE_COMPONENT,
						  &sequence));
		name_set(&next, S(EVENTS));
		name_append_number(&next, TLV_SEQUENCE_COMPONENT, sequence + 1);
		message_put(fd, (struct message[]){ interest_for(name_span(&next)) });
		*event = message_get(fd);
		assert_true(span_equal(event->data.name, name_span(&next)));
	}
}

static void a_subscriber_hears_of_faces_in_order(void **state)
{
	struct message first = interest_for(S(EVENTS)), event;
	int subscriber = client(NOBODY), other;
	uint64_t id;

	first.interest.can_be_prefix = first.interest.must_be_fresh = true;
	message_put(subscriber, &first);
	other = client(0);
	id = own_id(other);
	event = message_get(subscriber);
	event_await(subscriber, &event, 1, id);
	close(other);
	event_await(subscriber, &event, 2, id);
	close(subscriber);
}

static void the_agent_ends_cleanly_with_a_subscriber_waiting(void **state)
{
	int fd = client(0);

	for (int i = 0; i < 20; i++)
		message_put(fd, (struct message[]){
					interest_for(S(EVENTS "\072\004\177\000\000\000")) });
	own_id(fd);
	agent_end();
	close(fd);
}

#define CASE(function) cmocka_unit_test_setup(function, routes_await_none)

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(a_face_is_created_updated_found_and_destroyed),
		CASE(commands_get_nfds_status_codes),
		CASE(credentials_decide_who_may_do_what),
		CASE(an_unsigned_command_is_refused_even_from_root),
		CASE(a_prefix_announcement_makes_a_route),
		CASE(a_long_dataset_is_one_snapshot),
		CASE(the_fib_shows_inherited_hops_cheapest_first),
		CASE(the_multicast_strategy_reaches_every_producer),
		CASE(a_subscriber_hears_of_faces_in_order),
		CASE(the_store_is_switched_and_erased),
		CASE(local_fields_name_and_choose_faces),
		CASE(the_agent_ends_cleanly_with_a_subscriber_waiting),
	};

	if (geteuid()) {
		puts("ok - test_protocol # SKIP needs root");
		return 0;
	}
	return cmocka_run_group_tests(tests, agent_begin, NULL);
}
