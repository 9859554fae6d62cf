// SPDX-License-Identifier: GPL-2.0-or-later
/* Well-behaved and ill-behaved clients of a real agent, in namespaces of this process's own. */
#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "user/agent/agent.h"
#include "user/agent/state.h"
#include "user/ndn/message.h"
#include "user/ndn/mgmt.h"
#include "user/net/unix.h"

#include "selftests/support/testing.h"

#define S SPAN_LITERAL
#define PREFIX S("\010\001p")
#define NOBODY 65534
#define DEADLINE_S 20

/* Polls until a condition holds, and fails at the deadline. */
#define assert_eventually(condition)                                               \
	do {                                                                       \
		for (int polls = DEADLINE_S * 100; polls && !(condition); polls--) \
			usleep(10000);                                             \
		assert_true(condition);                                            \
	} while (0)

static char folder[PATH_MAX];
static pid_t agent_pid;
static uint32_t serial;

static int client(uid_t user)
{
	const struct timeval timeout = { .tv_sec = DEADLINE_S };
	int fd;

	assert_int_equal(seteuid(user), 0);
	fd = unix_connect(STATE_PATH(folder, STATE_APP_SOCKET));
	assert_int_equal(seteuid(0), 0);
	assert_true(fd >= 0);
	fcntl(fd, F_SETFL, 0);
	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof(timeout));
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout));
	return fd;
}

static void put(int fd, struct span bytes)
{
	assert_int_equal(write(fd, bytes.data, bytes.len), bytes.len);
}

static void message_put(int fd, const struct message *message)
{
	uint8_t buffer[NDN_FRAME_MAX];
	struct tlv_writer w = TLV_WRITER(buffer);

	message_encode(&w, message);
	put(fd, tlv_written(&w));
}

/* The message lasts until the next call. */
static struct message message_get(int fd)
{
	static uint8_t buffer[NDN_FRAME_MAX];
	ssize_t len = recv(fd, buffer, sizeof(buffer), MSG_PEEK);
	struct span input = { buffer, len > 0 ? len : 0 };
	struct tlv_element element;
	struct message message;

	assert_int_equal(tlv_take(&input, &element), 0);
	assert_int_equal(read(fd, buffer, element.whole.len), element.whole.len);
	assert_int_equal(message_decode(element.whole, &message), 0);
	return message;
}

static struct message interest_for(struct span name)
{
	return (struct message){ .kind = MESSAGE_INTEREST,
				 .interest = {
					 .name = name, .has_nonce = true, .nonce = ++serial } };
}

static struct span fresh_name(struct span prefix)
{
	static struct name_buf name;

	name_set(&name, prefix);
	name_append_number(&name, TLV_SEQUENCE_COMPONENT, ++serial);
	return name_span(&name);
}

static struct mgmt_response response_get(int fd)
{
	struct message reply = message_get(fd);
	struct mgmt_response response;

	assert_int_equal(reply.kind, MESSAGE_DATA);
	assert_true(data_digest_valid(&reply.data));
	assert_int_equal(mgmt_response_decode(reply.data.content, &response), 0);
	return response;
}

static struct mgmt_response command(int fd, const char *verb, struct mgmt_parameters parameters)
{
	uint8_t name_buffer[NDN_PACKET_MAX], buffer[NDN_PACKET_MAX];
	struct tlv_writer name = TLV_WRITER(name_buffer), w = TLV_WRITER(buffer);

	mgmt_command_encode(&name,
			    &(struct mgmt_command){ S("rib"), span_of_text(verb), parameters });
	interest_encode_signed(&w, &(struct interest){ .name = tlv_written(&name) }, ++serial);
	put(fd, tlv_written(&w));
	return response_get(fd);
}

#define REGISTER(fd, ...) command(fd, "register", (struct mgmt_parameters){ __VA_ARGS__ })

static int producer(struct span prefix)
{
	int fd = client(0);

	assert_int_equal(REGISTER(fd, .name = prefix).status, MGMT_OK);
	return fd;
}

/* Takes an Interest from a consumer to a producer, and answers it. */
static void request(int consumer, int source, struct span name, size_t size)
{
	static const uint8_t content[NDN_PACKET_MAX];
	struct message message = interest_for(name);

	message_put(consumer, &message);
	assert_true(span_equal(message_get(source).interest.name, name));
	message_put(source,
		    &(struct message){ .kind = MESSAGE_DATA,
				       .data = { .name = name, .content = { content, size } } });
}

static void assert_served(int source)
{
	int consumer = client(0);

	request(consumer, source, fresh_name(PREFIX), 8000);
	assert_int_equal(message_get(consumer).data.content.len, 8000);
	close(consumer);
}

static uint64_t route_count(void)
{
	struct router router;
	uint64_t count;

	assert_int_equal(router_init(&router) ?: journal_read(folder, &router, 0, NULL), 0);
	count = router.rib.route_count;
	router_release(&router);
	return count;
}

static void a_prefix_lasts_as_long_as_its_connection(void **state)
{
	int source = client(0), consumer = client(0);
	struct mgmt_response response = REGISTER(source, .name = PREFIX);
	struct message interest = interest_for(PREFIX);

	(void)state;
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

	(void)state;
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

	(void)state;
	for (int i = 0; i < 2; i++) {
		assert_int_equal(
			command(fd, "unregister", (struct mgmt_parameters){ .name = PREFIX })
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

	(void)state;
	for (int i = 0; i <= NDN_PREFIX_COMPONENTS_MAX; i++)
		name_append(&deep, TLV_GENERIC_COMPONENT, S("x"));
	assert_int_equal(REGISTER(fd, .cost = MGMT_NUMBER(1)).status, MGMT_MALFORMED);
	assert_int_equal(REGISTER(fd, .name = name_span(&deep)).status, MGMT_PREFIX_TOO_LONG);
	assert_int_equal(REGISTER(fd, .name = PREFIX, .face_id = MGMT_NUMBER(9)).status,
			 MGMT_NO_FACE);
	assert_int_equal(command(fd, "dance", (struct mgmt_parameters){ 0 }).status,
			 MGMT_UNKNOWN_COMMAND);
	assert_int_equal(route_count(), 0);
	close(fd);
}

static void an_ordinary_user_has_limits(void **state)
{
	int root = client(0), user = client(NOBODY);
	struct mgmt_number other = REGISTER(root, .name = PREFIX).body.face_id;
	unsigned int routes = 0;

	(void)state;
	assert_int_equal(REGISTER(user, .name = PREFIX, .face_id = other).status, MGMT_REFUSED);
	while (routes < 1000 &&
	       REGISTER(user, .name = fresh_name(S("\010\001u"))).status == MGMT_OK)
		routes++;
	assert_int_equal(routes, 256);
	assert_int_equal(seteuid(NOBODY), 0);
	assert_int_equal(unix_connect(STATE_PATH(folder, STATE_CONTROL)), -EACCES);
	assert_int_equal(seteuid(0), 0);
	close(user);
	close(root);
}

static void packets_may_arrive_a_byte_at_a_time(void **state)
{
	int source = producer(PREFIX), consumer = client(0);
	struct span interest = S("\005\010\007\006\010\001p\010\001b");

	(void)state;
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

	(void)state;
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

	(void)state;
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

	(void)state;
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

static bool agent_answers(void)
{
	int fd = unix_connect(STATE_PATH(folder, STATE_APP_SOCKET));

	return fd >= 0 && !close(fd);
}

static int agent_begin(void **state)
{
	const struct agent_config config = { .state = folder, .cache = 100 };

	(void)state;
	snprintf(folder, sizeof(folder), "%s/ndnxdp-test.XXXXXX", getenv("TMPDIR") ?: "/tmp");
	if (unshare(CLONE_NEWNET | CLONE_NEWNS) || mount("", "/", "", MS_REC | MS_PRIVATE, NULL) ||
	    !mkdtemp(folder) || chmod(folder, 0755))
		return -1;
	fflush(stdout);
	agent_pid = fork();
	if (!agent_pid)
		exit(prctl(PR_SET_PDEATHSIG, SIGKILL) || agent_run(&config));
	assert_eventually(agent_answers());
	return 0;
}

static int routes_await_none(void **state)
{
	(void)state;
	assert_eventually(!route_count());
	return 0;
}

/* Its exit status also tells of leaks. */
static void the_agent_ends_cleanly_with_clients_connected(void **state)
{
	int fd = producer(PREFIX), status;

	(void)state;
	assert_int_equal(agent_stop(folder), 0);
	assert_int_equal(waitpid(agent_pid, &status, 0), agent_pid);
	assert_int_equal(status, 0);
	assert_int_equal(rmdir(folder), 0);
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
		CASE(the_agent_ends_cleanly_with_clients_connected),
	};

	if (geteuid()) {
		puts("ok - test_app_socket # SKIP needs root");
		return 0;
	}
	return cmocka_run_group_tests(tests, agent_begin, NULL);
}
