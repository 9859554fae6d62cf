/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A real agent in namespaces of this process's own, and clients of its socket. */
#ifndef NDNXDP_SELFTESTS_SUPPORT_SOCKET_CLIENT_H
#define NDNXDP_SELFTESTS_SUPPORT_SOCKET_CLIENT_H

#include <unistd.h>

#include "user/agent/state.h"
#include "user/ndn/message.h"
#include "user/ndn/mgmt.h"
#include "user/net/unix.h"
#include "user/util/util.h"

#include "selftests/support/testing.h"

#define S SPAN_LITERAL
#define PREFIX S("\010\001p")
#define NOBODY 65534
#define ADMIN 65533 /* An ordinary user in the agent's --admin-group. */
#define PIT_ENTRIES 4096
#define DEADLINE_S 20

/* Polls until a condition holds, and fails at the deadline. */
#define assert_eventually(condition)                                               \
	do {                                                                       \
		for (int polls = DEADLINE_S * 100; polls && !(condition); polls--) \
			usleep(10000);                                             \
		assert_true(condition);                                            \
	} while (0)

extern char agent_folder[PATH_MAX];

/* The first sets up a group of tests. The second fails if the agent leaked or left anything. */
int agent_begin(void **state);
void agent_end(void);

/* Between these the agent does not run. */
void agent_pause(void);
void agent_resume(void);

int client(uid_t user);
void put(int fd, struct span bytes);
void message_put(int fd, const struct message *message);

/* What these return lasts until their next call. */
struct message message_get(int fd);
struct mgmt_response response_get(int fd);
struct span fresh_name(struct span prefix);

struct message interest_for(struct span name);
struct mgmt_response command(int fd, const char *module, const char *verb,
			     struct mgmt_parameters parameters);

#define COMMAND(fd, module, verb, ...) \
	command(fd, module, verb, (struct mgmt_parameters){ __VA_ARGS__ })
#define REGISTER(fd, ...) COMMAND(fd, "rib", "register", __VA_ARGS__)

/* A root client that has registered a prefix. */
int producer(struct span prefix);

/* Takes an Interest from a consumer to a producer, and answers it. */
void request(int consumer, int source, struct span name, size_t size);

/* Checks that a new consumer gets an answer from the producer of PREFIX. */
void assert_served(int source);

/* Of the routes that the journal holds. */
uint64_t route_count(void);
int routes_await_none(void **state);

#endif
