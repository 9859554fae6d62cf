// SPDX-License-Identifier: GPL-2.0-or-later
#include "selftests/support/socket_client.h"

#include <fcntl.h>
#include <grp.h>
#include <sched.h>
#include <signal.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "user/agent/agent.h"
#include "user/agent/config_settings.h"

#define ADMIN_GROUP 1 /* "daemon" on Debian. */

char agent_folder[PATH_MAX];
static pid_t agent_pid;
static uint32_t serial;

int client(uid_t user)
{
	const struct timeval timeout = { .tv_sec = DEADLINE_S };
	int fd;

	assert_int_equal(setegid(user == ADMIN ? ADMIN_GROUP : user), 0);
	assert_int_equal(seteuid(user), 0);
	fd = unix_connect(STATE_PATH(agent_folder, STATE_APP_SOCKET));
	assert_int_equal(seteuid(0) || setegid(0), 0);
	assert_true(fd >= 0);
	fcntl(fd, F_SETFL, 0);
	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof(timeout));
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout));
	return fd;
}

void put(int fd, struct span bytes)
{
	assert_int_equal(write(fd, bytes.data, bytes.len), bytes.len);
}

void message_put(int fd, const struct message *message)
{
	uint8_t buffer[NDN_FRAME_MAX];
	struct tlv_writer w = TLV_WRITER(buffer);

	message_encode(&w, message);
	put(fd, tlv_written(&w));
}

static void take(int fd, uint8_t *bytes, size_t len)
{
	assert_int_equal(recv(fd, bytes, len, MSG_WAITALL), len);
}

struct message message_get(int fd)
{
	static uint8_t buffer[NDN_FRAME_MAX];
	struct message message;
	size_t header = 2, len;

	take(fd, buffer, header);
	len = buffer[1];
	if (len == TLV_TWO_BYTES) {
		take(fd, buffer + header, 2);
		len = buffer[2] << 8 | buffer[3];
		header += 2;
	}
	assert_true(header + len <= NDN_PACKET_MAX);
	take(fd, buffer + header, len);
	assert_int_equal(message_decode((struct span){ buffer, header + len }, &message), 0);
	return message;
}

struct message interest_for(struct span name)
{
	return (struct message){ .kind = MESSAGE_INTEREST,
				 .interest = {
					 .name = name, .has_nonce = true, .nonce = ++serial } };
}

struct span fresh_name(struct span prefix)
{
	static struct name_buf name;

	name_set(&name, prefix);
	name_append_number(&name, TLV_SEQUENCE_COMPONENT, ++serial);
	return name_span(&name);
}

struct mgmt_response response_get(int fd)
{
	struct message reply = message_get(fd);
	struct mgmt_response response;

	assert_int_equal(reply.kind, MESSAGE_DATA);
	assert_true(data_digest_valid(&reply.data));
	assert_int_equal(mgmt_response_decode(reply.data.content, &response), 0);
	return response;
}

struct mgmt_response command(int fd, const char *module, const char *verb,
			     struct mgmt_parameters parameters)
{
	uint8_t name_buffer[NDN_PACKET_MAX], buffer[NDN_PACKET_MAX];
	struct tlv_writer name = TLV_WRITER(name_buffer), w = TLV_WRITER(buffer);

	mgmt_command_encode(&name, &(struct mgmt_command){ span_of_text(module), span_of_text(verb),
							   parameters });
	interest_encode_signed(&w, &(struct interest){ .name = tlv_written(&name) }, ++serial);
	put(fd, tlv_written(&w));
	return response_get(fd);
}

int producer(struct span prefix)
{
	int fd = client(0);

	assert_int_equal(REGISTER(fd, .name = prefix).status, MGMT_OK);
	return fd;
}

void request(int consumer, int source, struct span name, size_t size)
{
	static const uint8_t content[NDN_PACKET_MAX];
	struct message message = interest_for(name);

	message_put(consumer, &message);
	assert_true(span_equal(message_get(source).interest.name, name));
	message_put(source,
		    &(struct message){ .kind = MESSAGE_DATA,
				       .data = { .name = name, .content = { content, size } } });
}

void assert_served(int source)
{
	int consumer = client(0);

	request(consumer, source, fresh_name(PREFIX), 8000);
	assert_int_equal(message_get(consumer).data.content.len, 8000);
	close(consumer);
}

uint64_t route_count(void)
{
	struct router router;
	uint64_t count;

	assert_int_equal(router_init(&router) ?: journal_read(agent_folder, &router, 0, NULL), 0);
	count = router.rib.route_count;
	router_release(&router);
	return count;
}

int routes_await_none(void **state)
{
	assert_eventually(!route_count());
	return 0;
}

static bool agent_answers(void)
{
	int fd = unix_connect(STATE_PATH(agent_folder, STATE_APP_SOCKET));

	return fd >= 0 && !close(fd);
}

static void flag_give(struct config_source *source, const char *name, const char *value)
{
	source->flags[setting_find(name) - settings] = (struct cli_list){ { value }, 1 };
}

int agent_begin(void **state)
{
	static struct config_source source = { .state = agent_folder };
	static char socket[PATH_MAX];

	snprintf(agent_folder, sizeof(agent_folder), "%s/ndnxdp-test.XXXXXX",
		 getenv("TMPDIR") ?: "/tmp");
	if (unshare(CLONE_NEWNET | CLONE_NEWNS) || mount("", "/", "", MS_REC | MS_PRIVATE, NULL) ||
	    !mkdtemp(agent_folder) || chmod(agent_folder, 0755) || !getgrgid(ADMIN_GROUP))
		return -1;
	flag_give(&source, "socket",
		  memcpy(socket, STATE_PATH(agent_folder, STATE_APP_SOCKET), sizeof(socket)));
	flag_give(&source, "cache", "100");
	flag_give(&source, "pit", "4096");
	flag_give(&source, "fib", "4096");
	flag_give(&source, "admin-group", getgrgid(ADMIN_GROUP)->gr_name);
	fflush(stdout);
	agent_pid = fork();
	if (!agent_pid)
		exit(prctl(PR_SET_PDEATHSIG, SIGKILL) || agent_run(&source));
	assert_eventually(agent_answers());
	return 0;
}

void agent_pause(void)
{
	assert_int_equal(kill(agent_pid, SIGSTOP), 0);
	assert_int_equal(waitpid(agent_pid, NULL, WUNTRACED), agent_pid);
}

void agent_resume(void)
{
	assert_int_equal(kill(agent_pid, SIGCONT), 0);
}

void agent_end(void)
{
	int status;

	assert_int_equal(agent_stop(agent_folder), 0);
	assert_int_equal(waitpid(agent_pid, &status, 0), agent_pid);
	assert_int_equal(status, 0);
	assert_int_equal(rmdir(agent_folder), 0);
}
