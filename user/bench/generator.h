/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One consumer and one producer, as BPF programs on interfaces of the current namespace. */
#ifndef NDNXDP_BENCH_GENERATOR_H
#define NDNXDP_BENCH_GENERATOR_H

#include "user/bench/pattern.h"

/* Preamble, frame check sequence and the gap between frames. */
#define GENERATOR_WIRE_OVERHEAD 24

enum generator_role {
	GENERATOR_CONSUMER,
	GENERATOR_PRODUCER,
	GENERATOR_PKTGEN, /* Rewrites what pktgen sends. The consumer counts the replies. */
	GENERATOR_ROLES
};

struct generator_setup {
	const struct pattern *pattern;
	uint32_t ifindex[GENERATOR_ROLES];	  /* 0 leaves a role out. */
	const struct pattern_link *producer_link; /* If it is not the pattern's. */
	uint32_t routes;			  /* Spreads the names over this many prefixes. */
	uint32_t list_len;
	bool checked;
};

struct generator_hook {
	uint32_t ifindex, priority, handle;
	int xdp_link;
	bool own_qdisc;
};

struct generator {
	struct generator_bpf *bpf;
	volatile struct bench_state *state;
	__u64 *list;
	uint32_t list_len;
	uint32_t interest_len; /* Of its frame. */
	uint32_t packet_len;   /* Of one Data. */
	uint32_t wire_len;     /* The same with all that it takes on an Ethernet. */
	uint32_t launch_len;   /* Of the frames that start a round. */
	uint32_t window;       /* The most that may be in flight. */
	struct generator_hook hooks[GENERATOR_ROLES];
};

/* A round ends with its count, or when both its time and its samples are there. */
struct generator_round {
	uint64_t count;
	uint64_t duration_ns;
	uint32_t min_samples;
	uint32_t window; /* 0 for the largest. */
	bool latency;
};

/* Functions that return an error have reported it. Close a generator even if opening failed. */
int generator_open(struct generator *generator, const struct generator_setup *setup);
void generator_close(struct generator *generator);

void generator_demand(struct generator *generator, enum bench_order order, uint32_t names);

/* Sends the first Interests. On veth, the whole loop then runs on the calling CPU. */
int generator_launch(struct generator *generator, const struct generator_round *round);

/* Lets the Interests in flight be the last. */
void generator_halt(struct generator *generator);

/* Adds the generator's counts to a sum. */
void generator_count(const struct generator *generator, struct bench_counts *sum);

#endif
