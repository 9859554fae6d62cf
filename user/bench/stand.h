/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A test stand: a forwarder in its testbed, between consumers and a producer. */
#ifndef NDNXDP_BENCH_STAND_H
#define NDNXDP_BENCH_STAND_H

#include "user/bench/child.h"
#include "user/bench/generator.h"
#include "user/datapath/kernel.h"
#include "user/util/util.h"

#define STAND_LANES_MAX 2
#define STAND_OPTIONS_MAX 8
#define STAND_CONFIG_FILE "router.yaml"

/* What a whole run has in common. */
struct bench_options {
	int cpus[STAND_LANES_MAX]; /* The second is negative if there is only one. */
	double seconds;		   /* For each forwarder in a comparison. */
	uint64_t packets;	   /* Of the stress and the soak; 0 for their default. */
	const char *forwarder;	   /* A shell command, or NULL. */
	const char *const *run_options;
	unsigned int run_option_count;
};

struct stand;

struct stand_kind {
	int (*start)(struct stand *stand);
	bool gro;	  /* It has no native XDP program. */
	bool self_served; /* It makes its own Data. */
};

/* The floor or a bare store; this program's router; NFD; the user's command. */
extern const struct stand_kind stand_reference, stand_router, stand_nfd, stand_command;

/* Zeros give the usual workload and a router as "ndnxdp run" starts it. */
struct stand_setup {
	const struct stand_kind *kind;
	const char *options[STAND_OPTIONS_MAX]; /* For "ndnxdp run". */
	const char *prefix;
	uint32_t content_len;
	uint32_t mtu;
	int family;	    /* UDP faces of this family. */
	bool two_lanes;	    /* A second consumer, on the second CPU. */
	bool generic;	    /* Generic XDP, which leaves all to TC. */
	bool neighbours;    /* Both ends are routers of a topology, */
	bool users;	    /* unless this makes the consumer a user. */
	const char *config; /* The text of a configuration file. */
	bool checked;
	uint32_t routes;   /* The caller adds these, in place of the one for the prefix. */
	uint32_t list_len; /* A reference stores this many packets, and lists their ids. */
	struct pattern_mark interest_mark, data_mark;
};

struct stand {
	const struct bench_options *options;
	struct stand_setup setup;
	struct pattern pattern;
	struct testbed bed;
	struct generator lanes[STAND_LANES_MAX]; /* Consumers. The first is also the producer. */
	unsigned int lane_count;		 /* In use. */
	struct child child;
	struct kernel kernel; /* Open for a router. */
	bool has_kernel;
	bool filled;	   /* Its store. */
	uint64_t start_ns; /* How long the router took to start. */
	struct reference_bpf *reference;
	int reference_links[STAND_LANES_MAX];
};

/* The generator's counts, and the router's if there is one. */
struct stand_counts {
	struct bench_counts load;
	struct ndn_counters router;
	__u64 agent_packets; /* Those among the router's that its own agent sent. */
};

/* Functions that return an error other than -EINTR have reported it. */

/* Close a stand even if opening failed. Closing a zeroed one does nothing. */
int stand_open(struct stand *stand, const struct bench_options *options,
	       const struct stand_setup *setup);
void stand_close(struct stand *stand);

/* Waits until an Interest gets its answer. */
int stand_settle(struct stand *stand);

void stand_demand(struct stand *stand, enum bench_order order, uint32_t names);

/* Starts a round on every lane's CPU. */
int stand_launch(struct stand *stand, const struct generator_round *round);

/* Waits until every Interest since "before" is accounted for, or nothing has moved for a time. */
int stand_drain(struct stand *stand, const struct stand_counts *before, unsigned int patience_ms);

/* Both of the above. */
int stand_round(struct stand *stand, const struct generator_round *round);

/* Runs rounds until every lane has sent this many more. */
int stand_send(struct stand *stand, uint64_t count);

/* The counts so far, less those in "before" unless that is NULL. */
struct stand_counts stand_count(const struct stand *stand, const struct stand_counts *before);

/* All drops, with the name of the most frequent reason in *worst unless that is NULL. */
uint64_t stand_drops(const struct stand_counts *counts, const char **worst);

/* How many Interests the router's counters say will get no Data. */
uint64_t stand_unanswerable(const struct stand *stand, const struct stand_counts *counts);

/* The share of the router's packets so far that its busiest CPU left to others. */
double stand_other_cpus(const struct stand *stand);

/* Runs an ndnxdp command against the router. The words end with NULL. */
int stand_tell(const struct stand *stand, const char *const *words);
#define STAND_TELL(stand, ...) stand_tell(stand, (const char *const[]){ __VA_ARGS__, NULL })

void stand_reference_release(struct stand *stand);

#endif
