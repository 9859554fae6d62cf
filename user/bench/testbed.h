/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A forwarder's own network namespace and folder, and veth pairs from there to this process.
 * No namespace has a name, so the kernel removes them all however the process ends.
 */
#ifndef NDNXDP_BENCH_TESTBED_H
#define NDNXDP_BENCH_TESTBED_H

#include <net/if.h>

#include "user/agent/state.h"
#include "user/bench/pattern.h"

#define TESTBED_PORTS_MAX 3
#define TESTBED_PATH_MAX 96

/* The interfaces that the forwarder sees. A second consumer has a port of its own. */
enum testbed_port {
	TESTBED_UP,
	TESTBED_DOWN,
	TESTBED_DOWN2,
};

extern const char *const testbed_port_names[TESTBED_PORTS_MAX];

struct testbed_setup {
	unsigned int ports;
	uint32_t mtu;
	int family; /* Of the addresses for UDP, or 0. */
	bool gro;   /* Lets a forwarder that has no native XDP program receive XDP frames. */
};

struct testbed {
	int netns;
	uint32_t first_ifindex;
	struct testbed_setup setup;
	char folder[TESTBED_PATH_MAX];
};

/* Functions that return an error have reported it. */

/* Moves this process into namespaces of its own, for good. */
int testbeds_begin(void);
void testbeds_end(void);

/* Close a testbed even if opening failed. */
int testbed_open(struct testbed *bed, const struct testbed_setup *setup);
void testbed_close(struct testbed *bed);

/* The path of a file in the folder, in a buffer that lasts to the end of the enclosing block. */
#define TESTBED_FILE(bed, name) STATE_PATH((bed)->folder, name)

/* This process's end of a port, and the link as seen from there. */
uint32_t testbed_outer_ifindex(const struct testbed *bed, enum testbed_port port);
struct pattern_link testbed_link(const struct testbed *bed, enum testbed_port port);

/* Attaches an XDP program to the forwarder's end, and returns the descriptor of its BPF link. */
int testbed_attach(const struct testbed *bed, enum testbed_port port, int program);

/* Takes the carrier off a port, or gives it back. */
int testbed_set_carrier(const struct testbed *bed, enum testbed_port port, bool on);

/* Has a kernel thread on this CPU serve this process's end, whichever CPU sends to it. */
int testbed_set_thread(const struct testbed *bed, enum testbed_port port, int cpu);

#endif
