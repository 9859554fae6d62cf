/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Two identical routers: the host build, and the real object driven by BPF_PROG_TEST_RUN in a
 * private network namespace. Every frame goes to both, and they must agree on every byte that
 * they send and on every counter. Without root there is only the first.
 */
#ifndef NDNXDP_SELFTESTS_SUPPORT_RIG_H
#define NDNXDP_SELFTESTS_SUPPORT_RIG_H

#include "selftests/support/frames.h"
#include "selftests/support/testing.h"
#include "user/datapath/host.h"
#include "user/datapath/kernel.h"
#include "user/ndn/message.h"

/* The faces, by slot. The id of each is 1000 more. */
enum rig_face {
	LAN = 1, /* A multi-access port. */
	WEST,	 /* Ports to neighbour routers. */
	EAST,
	JUMBO, /* The same with an MTU of 9000. */
	ALICE, /* Ethernet unicast faces on LAN's interface. */
	BOB,
	UP, /* The same on WEST's. */
	BACKUP,
	UDP4, /* Over LAN's interface. */
	UDP6, /* Over EAST's. */
	APP,  /* Local. */
	APP2,
	CROWD, /* This and the following are more faces like ALICE. */
	RIG_FACES = CROWD + 200
};

#define RIG_PORTS 5 /* The last is the host port. */
#define RIG_SENT_MAX 256
#define RIG_START_NS 1000000000000ULL

struct rig_frames {
	unsigned int count;
	struct test_frame frames[RIG_SENT_MAX];
};

struct rig {
	struct host_router host;
	struct kernel kernel;
	bool has_kernel;
	bool tc_only; /* As where no device can take frames from XDP. */
	bool by_xdp;  /* XDP dealt with the last frame. */
	struct table_sizes sizes;
	struct face_spec faces[RIG_FACES];
	uint32_t ifindexes[RIG_PORTS];
	int taps[RIG_PORTS];
	struct ndn_counters counted_before; /* By the kernel, up to the last reset. */
	struct rig_frames sent;		    /* In answer to the last frame. */
};

extern struct rig rig;

/* Runs a statement for the tables of each router. */
#define RIG_EACH(tables, statement)                                                       \
	for (int side = 0; side <= rig.has_kernel; side++) {                              \
		struct tables *(tables) = side ? rig_kernel_tables() : rig_host_tables(); \
		statement;                                                                \
	}

struct tables *rig_host_tables(void);
struct tables *rig_kernel_tables(void);

void rig_open(const struct table_sizes *sizes);
void rig_close(void);

/* A test that reports a skip if the kernel's side is missing. */
void rig_test_has_kernel(void **state);

/* Empties the tables, and sets up the faces and the routes that rig.c lists. */
void rig_reset(bool tc_only);

void rig_face_update(enum rig_face face);
void rig_route(const char *prefix, struct ndn_route route);
void rig_scheme(const char *scheme, uint64_t centrality);
void rig_rescue(const char *rescue,
		uint32_t floods_per_second); /* The SIT covers /east and /lost. */
void rig_wait_ms(uint64_t ms);

enum ndn_reason rig_inject(const struct test_frame *frame);
void rig_frame(struct test_frame *frame, enum rig_face face, enum frame_direction direction,
	       const char *text);
enum ndn_reason rig_send(enum rig_face face, const char *text);

/* Whether this packet is among those that were just sent. */
bool rig_has_sent(enum rig_face face, const char *text);

/* The first of them, which must have left by an Ethernet or local face. */
struct message rig_first_sent(void);

/* rig_send() for a text with one %d. */
enum ndn_reason rig_send_numbered(enum rig_face face, const char *format, int number);

#endif
