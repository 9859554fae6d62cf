// SPDX-License-Identifier: GPL-2.0-or-later
/* This program's router as a stand's forwarder, started and set up by its ordinary commands. */
#include <arpa/inet.h>
#include <limits.h>
#include <stdio.h>

#include "user/bench/stand.h"
#include "user/cli/cli.h"
#include "user/lab/folder.h"

#define WORDS_MAX (16 + STAND_OPTIONS_MAX + CLI_LIST_MAX)
#define KEY_FILE "key"
#define TOPOLOGY_FILE "topology.conf"

static const char topology[] = "[nodes]\n"
			       "consumer: users=1\n"
			       "router: _\n"
			       "producer: prefix=" PATTERN_PREFIX "\n"
			       "[links]\n"
			       "consumer:router\n"
			       "router:producer\n";

struct words {
	char program[PATH_MAX];
	const char *argv[WORDS_MAX];
	unsigned int count;
};

static void words_add(struct words *words, const char *const *more)
{
	while (*more)
		words->argv[words->count++] = *more++;
}

#define WORDS_ADD(words, ...) words_add(words, (const char *const[]){ __VA_ARGS__, NULL })

static int words_start(struct words *words)
{
	*words = (struct words){ .argv = { words->program }, .count = 1 };
	return lab_own_program(words->program);
}

int stand_tell(const struct stand *stand, const char *const *more)
{
	struct words words;
	int err = words_start(&words);

	words_add(&words, more);
	return err ?: child_run(&stand->bed, words.argv);
}

static int router_spawn(struct stand *stand)
{
	const struct stand_setup *setup = &stand->setup;
	const struct testbed *bed = &stand->bed;
	const char *topology_path = TESTBED_FILE(bed, TOPOLOGY_FILE);
	const char *config_path = TESTBED_FILE(bed, STAND_CONFIG_FILE);
	const char *key_path = TESTBED_FILE(bed, KEY_FILE);
	struct words words;
	int err = words_start(&words) ?: child_file(bed, TOPOLOGY_FILE, topology) ?: child_file(bed, STAND_CONFIG_FILE, setup->config ?: "") ?: child_file(bed, KEY_FILE, "a key for this stand alone");

	WORDS_ADD(&words, "run");
	if (setup->neighbours)
		WORDS_ADD(&words, "--topology", topology_path, "--node=router", "up=producer",
			  setup->users ? "down" : "down=consumer");
	else
		WORDS_ADD(&words, "up", "down", setup->two_lanes ? "down2" : NULL);
	if (setup->config)
		WORDS_ADD(&words, "--config", config_path);
	if (setup->users)
		WORDS_ADD(&words, "--key-file", key_path);
	if (setup->generic)
		WORDS_ADD(&words, "--mode=generic");
	for (unsigned int i = 0; i < stand->options->run_option_count; i++)
		WORDS_ADD(&words, stand->options->run_options[i]);
	words_add(&words, setup->options);
	return err ?: child_start(&stand->child, bed, words.argv, CHILD_ANY_CPU);
}

static int udp_face_add(const struct stand *stand, enum testbed_port port, const char *name)
{
	struct ip_address peer = testbed_link(&stand->bed, port).local_ip;
	char address[INET6_ADDRSTRLEN], uri[INET6_ADDRSTRLEN + 16];

	inet_ntop(peer.family, peer.bytes, address, sizeof(address));
	snprintf(uri, sizeof(uri), peer.family == AF_INET ? "udp4://%s" : "udp6://[%s]", address);
	return STAND_TELL(stand, "face", "add", uri, "--name", name);
}

static int routes_add(const struct stand *stand)
{
	const struct stand_setup *setup = &stand->setup;

	if (setup->neighbours || setup->routes)
		return 0;
	if (!setup->family)
		return STAND_TELL(stand, "route", "add", setup->prefix, "up");
	return udp_face_add(stand, TESTBED_DOWN, "consumer") ?:
		udp_face_add(stand, TESTBED_UP, "producer") ?:
		STAND_TELL(stand, "route", "add", setup->prefix, "producer");
}

static int router_start(struct stand *stand)
{
	uint64_t start_ns = monotonic_ns();
	int err = router_spawn(stand) ?: child_await(&stand->child, "ndnxdp: ready");

	stand->start_ns = monotonic_ns() - start_ns;
	err = err ?: kernel_open(&stand->kernel, stand->bed.folder);
	stand->has_kernel = !err;
	return err ?: routes_add(stand);
}

const struct stand_kind stand_router = { .start = router_start };
