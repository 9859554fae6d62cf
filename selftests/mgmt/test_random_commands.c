// SPDX-License-Identifier: GPL-2.0-or-later
/* A sanitized agent carries out commands whose parameters are drawn at random from edge values. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "selftests/support/socket_client.h"

#define COMMANDS 4000
#define PICK(values) ((values)[random() % ARRAY_SIZE(values)])

static const struct {
	const char *module, *verb;
} verbs[] = {
	{ "rib", "register" },
	{ "rib", "unregister" },
	{ "fib", "add-nexthop" },
	{ "fib", "remove-nexthop" },
	{ "faces", "create" },
	{ "faces", "update" },
	{ "faces", "destroy" },
	{ "strategy-choice", "set" },
	{ "strategy-choice", "unset" },
	{ "cs", "config" },
	{ "cs", "erase" },
};

static struct mgmt_number number_draw(int one_in)
{
	static const uint64_t values[] = { 0,	       1,	   2,	      3,	 64,
					   255,	       256,	   1400,      65535,	 65536,
					   UINT32_MAX, 1ULL << 32, INT64_MAX, UINT64_MAX };

	return (struct mgmt_number){ .present = !(random() % one_in), .value = PICK(values) };
}

/* The agent's namespace has no route, so nothing leaves it. */
static struct mgmt_parameters parameters_draw(uint64_t face_id)
{
	const struct span none = { 0 };
	const struct span names[] = { none,
				      S(""),
				      S("\010\001a"),
				      S("\010\001a\010\000"),
				      S("\010\011localhost"),
				      S("\062\001\000") };
	const struct span strategies[] = {
		none, S(""), S("\010\011localhost\010\003nfd\010\010strategy\010\011multicast")
	};
	const struct span uris[] = { none,
				     S(""),
				     S("udp4://192.0.2.1:6363"),
				     S("udp4://192.0.2.2:0"),
				     S("udp6://[2001:db8::1]:1"),
				     S("dev://none"),
				     S("ether://[02:00:00:00:00:01]"),
				     S("unix:///none") };

	return (struct mgmt_parameters){
		.name = PICK(names),
		.strategy = PICK(strategies),
		.uri = PICK(uris),
		.local_uri = random() % 4 ? none : PICK(uris),
		.face_id = random() % 2 ? MGMT_NUMBER(face_id) : number_draw(2),
		.origin = number_draw(3),
		.cost = number_draw(3),
		.capacity = number_draw(4),
		.count = number_draw(4),
		.flags = number_draw(4),
		.mask = number_draw(4),
		.expiration_ms = number_draw(3),
		.persistency = number_draw(4),
		.marking_interval_ns = number_draw(4),
		.congestion_threshold = number_draw(4),
		.mtu = number_draw(3),
	};
}

static void every_command_gets_a_status_and_the_agent_serves_on(void **state)
{
	int fd = client(0), source;
	uint64_t own = COMMAND(fd, "faces", "update").body.face_id.value, created = own;
	unsigned int done[ARRAY_SIZE(verbs)] = { 0 };

	srandom(1);
	for (int i = 0; i < COMMANDS; i++) {
		size_t v = random() % ARRAY_SIZE(verbs);
		struct mgmt_parameters parameters = parameters_draw(created);
		struct mgmt_response response;

		/* Without its own face the test could not go on. */
		if (!strcmp(verbs[v].verb, "destroy") && (parameters.face_id.value ?: own) == own)
			continue;
		response = command(fd, verbs[v].module, verbs[v].verb, parameters);
		assert_true(response.status == MGMT_OK || response.status / 100 == 4 ||
			    response.status / 100 == 5);
		done[v] += response.status == MGMT_OK;
		if (response.status == MGMT_OK && !strcmp(verbs[v].verb, "create"))
			created = response.body.face_id.value;
	}
	for (size_t v = 0; v < ARRAY_SIZE(verbs); v++)
		assert_in_range(done[v], 1, COMMANDS);
	source = producer(PREFIX);
	assert_served(source);
	agent_end();
	close(source);
	close(fd);
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(
		every_command_gets_a_status_and_the_agent_serves_on) };

	if (geteuid()) {
		puts("ok - test_random_commands # SKIP needs root");
		return 0;
	}
	return cmocka_run_group_tests(tests, agent_begin, NULL);
}
