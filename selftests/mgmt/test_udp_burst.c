// SPDX-License-Identifier: GPL-2.0-or-later
/* Data that has queued in the agent's UDP socket tells the consumer to slow down. */
#include <arpa/inet.h>
#include <net/if.h>

#include <stdio.h>
#include <sys/ioctl.h>

#include "selftests/support/socket_client.h"

#define CONTENT_LEN 4000
#define BURST 20 /* Enough to pass the 64 KiB at which the agent marks. */

/* Opens a socket on this namespace's loopback, and routes PREFIX to it. */
static int peer_open(int admin)
{
	struct sockaddr_in address = { AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	struct timeval patience = { DEADLINE_S };
	int fd = socket(AF_INET, SOCK_DGRAM, 0);
	socklen_t len = sizeof(address);
	struct mgmt_number id;
	char uri[64];

	assert_int_equal(
		ioctl(fd, SIOCSIFFLAGS, &(struct ifreq){ .ifr_name = "lo", .ifr_flags = IFF_UP }),
		0);
	assert_int_equal(bind(fd, &address, len) ?: getsockname(fd, &address, &len), 0);
	assert_int_equal(setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience)), 0);
	snprintf(uri, sizeof(uri), "udp4://127.0.0.1:%u", ntohs(address.sin_port));
	id = COMMAND(admin, "faces", "create", .uri = span_of_text(uri)).body.face_id;
	assert_int_equal(REGISTER(admin, .name = PREFIX, .face_id = id).status, MGMT_OK);
	return fd;
}

static void answer(int peer, const struct sockaddr_in *to, const struct name_buf *name)
{
	static const uint8_t content[CONTENT_LEN];
	uint8_t bytes[NDN_PACKET_MAX];
	struct tlv_writer w = TLV_WRITER(bytes);

	data_encode(&w,
		    &(struct data){ .name = name_span(name), .content = { content, CONTENT_LEN } });
	assert_int_equal(sendto(peer, bytes, w.len, 0, to, sizeof(*to)), w.len);
}

/* Answers so many Interests while the agent is stopped. Returns how many Data arrive marked. */
static unsigned int marks_in_burst(int consumer, int peer, unsigned int count)
{
	static struct name_buf names[BURST];
	struct sockaddr_in agent;
	socklen_t len = sizeof(agent);
	unsigned int marks = 0;

	for (unsigned int i = 0; i < count; i++) {
		name_set(&names[i], fresh_name(PREFIX));
		message_put(consumer, (struct message[]){ interest_for(name_span(&names[i])) });
		assert_true(recvfrom(peer, (char[256]){ 0 }, 256, 0, &agent, &len) > 0);
	}
	agent_pause();
	for (unsigned int i = 0; i < count; i++)
		answer(peer, &agent, &names[i]);
	agent_resume();
	for (unsigned int i = 0; i < count; i++) {
		struct message reply = message_get(consumer);

		assert_int_equal(reply.data.content.len, CONTENT_LEN);
		marks += reply.link.congestion_mark != 0;
	}
	return marks;
}

static void only_a_long_burst_is_marked(void **state)
{
	int consumer = client(0), peer = peer_open(consumer);

	assert_int_equal(marks_in_burst(consumer, peer, BURST / 4), 0);
	assert_in_range(marks_in_burst(consumer, peer, BURST), 1, BURST / 4);
	agent_end();
	close(peer);
	close(consumer);
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(only_a_long_burst_is_marked) };

	if (geteuid()) {
		puts("ok - test_udp_burst # SKIP needs root");
		return 0;
	}
	return cmocka_run_group_tests(tests, agent_begin, NULL);
}
